/** The file of allowed exceptions: on each line an optional kind of drift, then a glob over names or ids. */
import picomatch from "picomatch";
import { InputError } from "../../model/errors.ts";
import { unknownName } from "../../model/unknown-name.ts";
import { readNamedFile } from "../../registry/named-file.ts";
import { DRIFT_KINDS, type Drift, type DriftKind } from "./drift.ts";

export interface Exception {
  kind: DriftKind | null;
  glob: string;
  path: string;
  line: number;
}

export function readExceptions(path: string): Exception[] {
  return readNamedFile(path)
    .split("\n")
    .flatMap((text, index) => {
      const words = text
        .replace(/(?:^|\s)#.*/, "")
        .trim()
        .split(/\s+/);
      const glob = words.pop();
      if (!glob) return [];
      // A report has a colon after the kind and the name, and people paste from it.
      const typed = words[0]?.replace(/:$/, "").toLowerCase();
      const kind = DRIFT_KINDS.find((each) => each === typed) ?? null;
      if (words.length === (kind ? 1 : 0)) return [{ kind, glob: glob.replace(/:$/, ""), path, line: index + 1 }];
      const cause =
        typed && words.length === 1
          ? unknownName("kind", typed, DRIFT_KINDS)
          : 'expected "NAME" or "KIND NAME". Give each name its own line, and put # before a comment.';
      throw new InputError(`${path}:${index + 1}: ${cause}`);
    });
}

/** Separates the allowed drift from the rest. An exception that allows nothing is drift itself. */
export function applyExceptions(
  all: Drift[],
  exceptions: Exception[],
  ranExamples: boolean,
): { drift: Drift[]; allowed: Drift[] } {
  const allowed = new Set<Drift>();
  const unused = exceptions.flatMap(({ kind, glob, path, line }): Drift[] => {
    const matches = picomatch(glob, { dot: true, bash: true });
    const own = all.filter(
      (each) => (kind ?? each.kind) === each.kind && (matches(each.name) || (each.id !== null && matches(each.id))),
    );
    for (const each of own) allowed.add(each);
    if (own.length > 0 || (kind === "example" && !ranExamples)) return [];
    return [
      {
        kind: "unused-exception",
        name: glob,
        id: null,
        message: "This exception allows nothing. Delete it.",
        path,
        line,
      },
    ];
  });
  return { drift: [...all.filter((each) => !allowed.has(each)), ...unused], allowed: [...allowed] };
}
