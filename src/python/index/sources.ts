import { memo } from "../../model/maps.ts";
import type { Source } from "../../workspace/files.ts";
import { type CythonModule, lowerModule } from "../cython/module.ts";
import { type Reads, SourceFile } from "../syntax/source-file.ts";
import type { Modules } from "./modules.ts";

/** A tree may serve several runs, so what is kept under a node must follow from its own file alone. */
const parsed = new WeakMap<Source, SourceFile>();

/**
 * The text and the tree of every file. Each is parsed once, when it is first asked for. It keeps track of what is read,
 * so that the cache can tell which edits matter to other files.
 */
export class Sources {
  private readonly files = new Map<string, SourceFile>();
  private readonly lowered = new Map<string, CythonModule>();
  private readonly readWhole = new Set<string>();
  private readonly matches = new Map<string, number[]>();
  private readonly verdicts = new Map<string, Map<RegExp, boolean>>();

  constructor(readonly modules: Modules) {}

  get pythonVersion(): string {
    return this.modules.paths.pythonVersion;
  }

  /** Any edit of the file then counts as a change for all that import it. `mentions` and `file` ask for less. */
  text(path: string): string {
    this.readWhole.add(path);
    return this.untrackedText(path);
  }

  /** For a caller that sees to the cache itself. It is always Python: a Cython module is lowered to it. */
  untrackedText(path: string): string {
    return this.cython(path)?.text ?? this.modules.files.text(path);
  }

  /** Whether a file has a match of a pattern. It parses nothing, and the cache compares this verdict alone. */
  mentions(path: string, pattern: RegExp): boolean {
    return memo(this.verdictsOf(path), pattern, () => this.untrackedText(path).search(pattern) >= 0);
  }

  cython(path: string | null): CythonModule | undefined {
    return path?.endsWith(".pyx") ? memo(this.lowered, path, () => lowerModule(this.modules.files, path)) : undefined;
  }

  file(path: string): SourceFile {
    return memo(this.files, path, () => {
      const lowered = this.cython(path);
      if (lowered) return new SourceFile(path, lowered.text);
      const source = this.modules.files.source(path);
      return memo(parsed, source, () => new SourceFile(path, source.text));
    });
  }

  isParsed(path: string): boolean {
    return this.files.has(path);
  }

  /** Those that were looked at in any way. */
  pathsRead(): string[] {
    return [...new Set([...this.files.keys(), ...this.readWhole, ...this.verdicts.keys(), ...this.matches.keys()])];
  }

  /** For a caller that has searched a file by itself, and would do so again for an edited one. */
  noteMatches(path: string, offsets: number[]): void {
    if (offsets.length > 0) this.matches.set(path, [...(this.matches.get(path) ?? []), ...offsets]);
  }

  /** `undefined` when all of the file was read. */
  readsOf(path: string): (Reads & { verdicts: ReadonlyMap<RegExp, boolean> }) | undefined {
    if (this.readWhole.has(path)) return undefined;
    const { patterns = [], offsets = [] } = this.files.get(path)?.reads() ?? {};
    return { patterns, offsets: [...offsets, ...(this.matches.get(path) ?? [])], verdicts: this.verdictsOf(path) };
  }

  private verdictsOf(path: string): Map<RegExp, boolean> {
    return memo(this.verdicts, path, () => new Map());
  }
}
