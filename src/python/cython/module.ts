/** Gives a Cython module, with the files that it includes, as one Python text that the parser and every reader take. */
import { dirname, join } from "node:path";
import type { Files } from "../../workspace/files.ts";
import { linesIn } from "./lines.ts";
import { flattened, repaired } from "./repair.ts";
import { type Lowering, lowerBlock, type PythonLine, type Scope, simple } from "./statements.ts";

export interface CythonModule {
  text: string;
  /** Where each line of the text was written. */
  origins: { path: string; line: number }[];
  /** The dotted names that are in the text for the sake of the code that uses them, and that Python cannot reach. */
  cOnly: ReadonlySet<string>;
}

const MAY_DEPRECATE = /deprecat|FutureWarning/i;
const MAY_INCLUDE = /^[ \t]*include[ \t]+["']([^"'\n]+)/gm;

/** Most Cython modules deprecate nothing. They are left unread, like any other compiled module. */
export function isWorthLowering(files: Files, path: string, seen: string[] = []): boolean {
  if (files.kindOf(path) !== "file" || seen.includes(path)) return false;
  const text = files.text(path);
  return (
    MAY_DEPRECATE.test(text) ||
    [...text.matchAll(MAY_INCLUDE)].some(([, name = ""]) =>
      isWorthLowering(files, join(dirname(path), name), [...seen, path]),
    )
  );
}

export function lowerModule(files: Files, path: string): CythonModule {
  const read = new Set<string>();
  const lowerFile = (file: string, margin: string, scope: Scope): PythonLine[] => {
    read.add(file);
    return lowerBlock(linesIn(file, files.text(file), margin), scope, lowering);
  };
  const lowering: Lowering = {
    cOnly: new Set(),
    include(line, name, scope) {
      const file = join(dirname(line.path), name);
      // A file that the build generates is often not shipped.
      const lines = read.has(file) || files.kindOf(file) !== "file" ? [] : lowerFile(file, line.margin, scope);
      return lines.length > 0 ? lines : [simple(line, "pass")];
    },
  };
  const lines = flattened(repaired(lowerFile(path, "", { kind: "module", prefix: "" })));
  return { ...laidOut(lines, path), cOnly: lowering.cOnly };
}

/** A line keeps its number, unless included lines have taken its place. */
function laidOut(lines: PythonLine[], main: string): Pick<CythonModule, "text" | "origins"> {
  const rows: string[] = [];
  const origins: CythonModule["origins"] = [];
  for (const { path, line, margin, text } of lines) {
    while (path === main && rows.length + 1 < line) origins.push({ path, line: rows.push("") });
    for (const [index, row] of (margin + text).split(/\r\n?|\n/).entries()) {
      rows.push(row);
      origins.push({ path, line: line + index });
    }
  }
  return { text: `${rows.join("\n")}\n`, origins };
}
