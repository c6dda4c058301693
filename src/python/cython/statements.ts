/** Lowers Cython's statements to Python's. What exists only in C, such as a struct, becomes `pass`. */
import { lowerFunction, lowerVariables } from "./declarations.ts";
import { lowerExpression, UNKNOWN } from "./expressions.ts";
import { type CythonLine, indexOf, type Position, type Token } from "./lines.ts";

/** A logical line of Python, at the place of the Cython that it stands for. */
export interface PythonLine extends Position {
  text: string;
  block: PythonLine[];
  /** For a `def` or a `class`. */
  defines?: { kind: "function" | "class"; name: string };
  isString?: boolean;
}

export interface Lowering {
  /** The lines of the file that an `include` names, lowered in this scope. */
  include(line: CythonLine, file: string, scope: Scope): PythonLine[];
  /** Collects the dotted names that are declared with `cdef`, which Python code cannot reach. */
  cOnly: Set<string>;
}

/** `prefix` is such as `Node.` in a class. */
export type Scope = { kind: "module" | "class"; prefix: string } | { kind: "function" };

const MODIFIERS = new Set(["cdef", "cpdef", "public", "readonly", "api", "inline", "static", "packed"]);
const C_TYPES = new Set(["extern", "struct", "union", "enum", "cppclass", "fused"]);
const RENAMED = new Map([
  ["cimport", "import"],
  ["IF", "if"],
  ["ELIF", "elif"],
  ["ELSE", "else"],
]);
const ACCESSORS = new Map([
  ["__set__", "setter"],
  ["__del__", "deleter"],
]);

export function lowerBlock(lines: CythonLine[], scope: Scope, lowering: Lowering): PythonLine[] {
  return lines.flatMap((line) => lowerLine(line, scope, lowering));
}

function lowerLine(line: CythonLine, scope: Scope, lowering: Lowering): PythonLine[] {
  const { tokens } = line;
  const [first, second, third] = tokens.map(({ text }) => text);
  const kindAfter = tokens[1]?.kind;
  if (first === "cdef" || first === "cpdef") return lowerCdef(line, scope, lowering);
  if (first === "def" || (first === "async" && second === "def")) {
    const prefix = first === "async" ? "async " : "";
    const lowered = functionOf(line, tokens.slice(prefix ? 2 : 1), lowering);
    if (lowered) return [{ ...lowered, text: prefix + lowered.text }];
  }
  if (first === "class") return [classOf(line, tokens, scope, lowering)];
  if (first === "property" && kindAfter === "name" && third === ":") return lowerProperty(line, scope, lowering);
  if (first === "include" && kindAfter === "string") return lowering.include(line, second?.slice(1, -1) ?? "", scope);
  if (first === "DEF" && kindAfter === "name") return variablesOf(line, tokens.slice(1), false, scope, lowering);
  // `@cython.final` and its like instruct the compiler, and leave the definition as it is.
  if (first === "@" && second === "cython") return [];
  if (first === "ctypedef" || (first === "cimport" && second === "cython")) return [simple(line, "pass")];
  const isString = tokens.every(({ kind }) => kind === "string");
  return [{ ...simple(line, plainText(tokens)), isString, block: lowerBlock(line.block, scope, lowering) }];
}

/** A statement that declares nothing. */
function plainText(tokens: Token[]): string {
  const [first, second, third] = tokens.map(({ text }) => text);
  // `for i from 0 <= i < n:`
  if (first === "for" && third === "from")
    return `for ${second} in ${UNKNOWN}${lowerExpression(tokens.slice(indexOf(tokens, ":")))}`;
  // Python 2's `raise KeyError, key`.
  const comma = indexOf(tokens, ",");
  if (first === "raise" && comma < tokens.length)
    return `${lowerExpression(tokens.slice(0, comma))}(${lowerExpression(tokens.slice(comma + 1))})`;
  const keywordAt = first === "from" ? indexOf(tokens, "cimport") : 0;
  return lowerExpression(
    tokens.map((token, at) => {
      const text = at === keywordAt && RENAMED.get(token.text);
      return text ? { ...token, kind: "keyword", text } : token;
    }),
  );
}

function lowerCdef(line: CythonLine, scope: Scope, lowering: Lowering): PythonLine[] {
  const count = line.tokens.findIndex(({ text }) => !MODIFIERS.has(text));
  const [modifiers, tokens] = [line.tokens.slice(0, count), line.tokens.slice(count)];
  const has = (modifier: string): boolean => modifiers.some(({ text }) => text === modifier);
  const [first = "", second] = tokens.map(({ text }) => text);
  // `cdef readonly:` applies to each line of its block.
  if (first === ":") {
    const members = tokens.length > 1 ? [{ ...line, tokens: tokens.slice(1) }] : line.block;
    return members.flatMap((each) =>
      lowerCdef({ ...each, margin: line.margin, tokens: [...modifiers, ...each.tokens] }, scope, lowering),
    );
  }
  if (first === "enum" && has("cpdef") && tokens[1]?.kind === "name") return [simple(line, `${second} = ${UNKNOWN}`)];
  if (C_TYPES.has(first) || tokens[0]?.kind === "string") return [simple(line, "pass")];
  if (first === "class")
    return [indexOf(tokens, ":") < tokens.length ? classOf(line, tokens, scope, lowering) : simple(line, "pass")];
  const lowered = functionOf(line, tokens, lowering);
  if (!lowered)
    return variablesOf(line, tokens, scope.kind === "class" && (has("public") || has("readonly")), scope, lowering);
  if (!has("cpdef") && scope.kind !== "function") lowering.cOnly.add(scope.prefix + lowered.defines?.name);
  return [lowered];
}

function functionOf(line: CythonLine, header: Token[], lowering: Lowering): PythonLine | undefined {
  const declared = lowerFunction(header);
  if (!declared) return undefined;
  const block = lowerBlock(line.block, { kind: "function" }, lowering);
  return { ...simple(line, declared.text), block, defines: { kind: "function", name: declared.name } };
}

function variablesOf(
  line: CythonLine,
  tokens: Token[],
  isVisible: boolean,
  scope: Scope,
  lowering: Lowering,
): PythonLine[] {
  const variables = lowerVariables(tokens, isVisible);
  if (!isVisible && scope.kind !== "function")
    for (const { name } of variables) lowering.cOnly.add(scope.prefix + name);
  return [simple(line, variables.map(({ text }) => text).join("; ") || "pass")];
}

/** `class Node(Base) [object CNode, type CNodeType]:` */
function classOf(line: CythonLine, tokens: Token[], outer: Scope, lowering: Lowering): PythonLine {
  const name = tokens[1]?.text ?? "";
  const colon = indexOf(tokens, ":");
  const header = [...tokens.slice(0, Math.min(colon, indexOf(tokens, "["))), ...tokens.slice(colon)];
  const scope: Scope = outer.kind === "function" ? outer : { kind: "class", prefix: `${outer.prefix}${name}.` };
  const block = withConstructor(lowerBlock(line.block, scope, lowering));
  return { ...simple(line, lowerExpression(header)), block, defines: { kind: "class", name } };
}

/** `__cinit__` gets the arguments of a call of the class, unless it takes only `self`. */
function withConstructor(members: PythonLine[]): PythonLine[] {
  if (members.some(({ defines }) => defines?.name === "__init__")) return members;
  return members.map((each) =>
    each.defines?.name === "__cinit__" && each.text.includes(",") ? renamed(each, "__init__") : each,
  );
}

/** `property size:` holds a docstring, and the methods `__get__`, `__set__` and `__del__`. */
function lowerProperty(line: CythonLine, scope: Scope, lowering: Lowering): PythonLine[] {
  const name = line.tokens[1]?.text ?? "";
  const members = lowerBlock(line.block, scope, lowering);
  const method = (each: PythonLine): PythonLine => ({ ...renamed(each, name), margin: line.margin });
  const getter = members.find(({ defines }) => defines?.name === "__get__");
  if (!getter) return [simple(line, `${name} = ${UNKNOWN}`)];
  const margin = getter.block[0]?.margin;
  const docstring = margin && members[0]?.isString ? [{ ...members[0], margin }] : [];
  const others = members.flatMap((each) => {
    const role = ACCESSORS.get(each.defines?.name ?? "");
    return role ? [simple({ ...each, margin: line.margin }, `@${name}.${role}`), method(each)] : [];
  });
  return [simple(line, "@property"), method({ ...getter, block: [...docstring, ...getter.block] }), ...others];
}

function renamed(method: PythonLine, name: string): PythonLine {
  return {
    ...method,
    text: method.text.replace(method.defines?.name ?? "", name),
    defines: { kind: "function", name },
  };
}

export function simple({ path, line, margin }: Position, text: string): PythonLine {
  return { path, line, margin, text, block: [] };
}
