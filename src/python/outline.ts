import { append } from "../model/maps.ts";
import { type Block, normalised } from "./blocks.ts";
import { type Branch, type Statement, statementsOf } from "./branches.ts";
import { logicalLines } from "./logical-lines.ts";
import { type DefinitionOf, splitOutsideBrackets, versionTruth } from "./version-tests.ts";

/** `import a.b` binds `a` to the module `a`. A `name` of `*` is a star import. */
export interface Import {
  module: string;
  name: string | null;
}

export type Binding = { block: Block; branch: Branch; position: number } & (
  | ({ kind: "import" } & Import)
  | { kind: "def" | "class" | "deleted" }
  /** `value` is the source after the `=`, when the variable is the only target and it is short. */
  | { kind: "variable"; value: string | null }
);

export type ImportBinding = Extract<Binding, { kind: "import" }>;

/** The names that a module binds, read from its text without a parse. Branches that cannot run are left out. */
export interface Outline {
  bindings: Map<string, Binding[]>;
  stars: ImportBinding[];
  /** Imports inside functions and classes, by the name that they bind. */
  innerImports: Map<string, Import[]>;
  /** Every import, with the whole name of its module. */
  imports: Import[];
  /** `__all__`. It is incomplete when the module also computes some of it. */
  exported: { names: Set<string>; isComplete: boolean } | null;
}

const NAMES = /[\p{L}_][\p{L}\p{N}_]*/gu;
const ASSIGNMENT = /(?:type\s+(?=\w))?([^\s=:.#'"@][^=:.#'"\n]*?)[ \t]*(:|[-+|]?=(?!=))/y;
const NOT_TARGETS = /^(?:match|case|assert|raise|return|lambda|print)\s|[\w\])][(]/;
const MAX_VALUE_LENGTH = 200;

/** `imported` gives the definitions of names that the module does not itself assign. */
export function readOutline(
  text: string,
  blocks: Block[],
  pythonVersion: string,
  imported: (outline: Outline, name: string) => string | undefined,
): Outline {
  const outline: Outline = { bindings: new Map(), stars: [], innerImports: new Map(), imports: [], exported: null };
  const definitionOf: DefinitionOf = (name) => assignedValue(outline, name) ?? imported(outline, name);
  for (const statement of statementsOf(text, blocks, (test) => versionTruth(test, pythonVersion, definitionOf))) {
    const { block, branch, start } = statement;
    if (branch === "never") continue;
    if (block.kind === "other") readSimpleStatement(outline, text, statement);
    else {
      append(outline.bindings, block.name, { kind: block.kind, block, branch, position: start });
      readInnerStatements(outline, text, block);
    }
  }
  return outline;
}

/** The source of a variable that the module assigns exactly once. */
export function assignedValue(outline: Outline, name: string): string | undefined {
  const [only, other] = outline.bindings.get(name) ?? [];
  return only?.kind === "variable" && !other ? (only.value ?? undefined) : undefined;
}

function readSimpleStatement(outline: Outline, text: string, { block, branch, start }: Statement): void {
  const code = text.slice(start, block.end);
  const at = { block, branch, position: start };
  if (/^(?:lazy\s+)?(?:import|from)\b/.test(code)) {
    for (const { bound, spelled, ...binding } of importsIn(code)) {
      outline.imports.push({ module: spelled, name: binding.name });
      if (binding.name === "*") outline.stars.push({ kind: "import", ...binding, ...at });
      else append(outline.bindings, bound, { kind: "import", ...binding, ...at });
    }
    return;
  }
  if (code.startsWith("__all__")) readExports(outline, code);
  if (/^del\s/.test(code) && !/[.[]/.test(code)) {
    for (const name of namesIn(code.slice(3).replace(/#.*/g, "")))
      append(outline.bindings, name, { kind: "deleted", ...at });
    return;
  }
  const { names, value } = targetsIn(code);
  for (const name of names) append(outline.bindings, name, { kind: "variable", value, ...at });
  if (/;\s*(?:import|from)\s/.test(code)) addInnerImports(outline, code);
}

/** The variables that a simple statement, or the header of a `for` or `with`, assigns. */
export function targetsIn(code: string): { names: string[]; value: string | null } {
  const loop = /^(?:async\s+)?for\s(.+?)\sin\b/s.exec(code);
  if (loop) return { names: namesIn(loop[1] ?? ""), value: null };
  if (/^(?:async\s+)?with\b/.test(code)) {
    return { names: [...code.matchAll(/\bas\s+(\w+)/g)].flatMap(([, name = ""]) => namesIn(name)), value: null };
  }
  const names: string[] = [];
  let end = 0;
  let operator = "=";
  while (operator === "=") {
    ASSIGNMENT.lastIndex = end;
    const [, targets, found = ""] = ASSIGNMENT.exec(code) ?? [];
    if (targets === undefined || NOT_TARGETS.test(targets) || (end > 0 && found !== "=")) break;
    // `x[0] = 1` assigns no variable, but `type X[T] = ...` does.
    if (code.startsWith("type ")) names.push(...namesIn(targets).slice(0, 1));
    else if (!/\w\[/.test(targets)) names.push(...namesIn(targets));
    operator = found;
    end =
      ASSIGNMENT.lastIndex +
      (/^[ \t]*/.exec(code.slice(ASSIGNMENT.lastIndex, ASSIGNMENT.lastIndex + 80))?.[0].length ?? 0);
  }
  if (names.length === 0 || code.length - end > MAX_VALUE_LENGTH || operator.length > 1) return { names, value: null };
  const rest = code.slice(end).replace(/#[^'"\n]*$/gm, "");
  const value = operator === ":" ? splitOutsideBrackets(rest, /=/y)[1] : rest;
  return { names, value: /^[^=]*,[^=]*=/.test(code) && operator !== ":" ? null : (value?.trim() ?? null) };
}

function readExports(outline: Outline, code: string): void {
  const bare = code.replace(/#.*/g, "");
  const names = [...bare.matchAll(/["']([^"'\s]+)["']/g)].map(([, name = ""]) => name);
  const isLiteral = /^__all__(?::[^=]+=|\s*\+?=|\.extend|\.append)[\s,()[\]+\\]*$/.test(
    bare.replace(/["'][^"'\s]+["']/g, ""),
  );
  outline.exported ??= { names: new Set(), isComplete: true };
  outline.exported.isComplete &&= isLiteral;
  for (const name of names) outline.exported.names.add(name);
}

function readInnerStatements(outline: Outline, text: string, block: Block): void {
  if (!/\b(?:import|global)\s/.test(text.slice(block.headerStart, block.end))) return;
  for (const { start, end } of logicalLines(text, block.headerStart, block.end)) {
    const code = text.slice(start, end);
    if (/^[a-zA-Z]?["']/.test(code)) continue;
    if (code.startsWith("global ")) {
      for (const name of namesIn(code.slice(6))) {
        append(outline.bindings, name, {
          kind: "variable",
          value: null,
          block,
          branch: "maybe",
          position: text.length,
        });
      }
    } else if (code.includes("import")) addInnerImports(outline, code);
  }
}

function addInnerImports(outline: Outline, line: string): void {
  const code = line.replace(/("""|''')[\s\S]*?\1|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*/g, " ");
  for (const { bound, spelled, ...binding } of importsIn(code)) {
    outline.imports.push({ module: spelled, name: binding.name });
    append(outline.innerImports, bound, binding);
  }
}

export function* importsIn(code: string): Generator<Import & { bound: string; spelled: string }> {
  for (const statement of normalised(code.replace(/#.*/g, "").replace(/[()\\\s]+/g, " ")).split(/[;:]/)) {
    const [, from, list] = /^ ?(?:lazy )?(?:from\b(.+?))?\bimport\b(.*)$/.exec(statement) ?? [];
    const module = from?.replaceAll(" ", "");
    for (const item of list?.split(",") ?? []) {
      const [spelling = "", alias] = item.split(" as ").map((part) => part.replaceAll(" ", ""));
      if (!spelling) continue;
      const first = spelling.split(".")[0] ?? "";
      if (module) yield { module, spelled: module, name: spelling, bound: alias ?? spelling };
      else yield { module: alias ? spelling : first, spelled: spelling, name: null, bound: alias ?? first };
    }
  }
}

function namesIn(code: string): string[] {
  return normalised(code).match(NAMES) ?? [];
}
