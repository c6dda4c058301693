import { memo } from "../../model/maps.ts";
import { type CythonModule, lowerModule } from "../cython/module.ts";
import { SourceFile } from "../syntax/source-file.ts";
import type { Modules } from "./modules.ts";

/** The text and the tree of every file. Each is parsed once, when it is first asked for. */
export class Sources {
  private readonly files = new Map<string, SourceFile>();
  private readonly lowered = new Map<string, CythonModule>();

  constructor(readonly modules: Modules) {}

  get pythonVersion(): string {
    return this.modules.paths.pythonVersion;
  }

  /** Always Python: a Cython module is lowered to it. */
  text(path: string): string {
    return this.cython(path)?.text ?? this.modules.files.text(path);
  }

  cython(path: string | null): CythonModule | undefined {
    return path?.endsWith(".pyx") ? memo(this.lowered, path, () => lowerModule(this.modules.files, path)) : undefined;
  }

  file(path: string): SourceFile {
    return memo(this.files, path, () => new SourceFile(path, this.text(path)));
  }
}
