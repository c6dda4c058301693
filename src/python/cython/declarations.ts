/** Turns C declarations into annotated Python: `Node root = x` becomes `root: "Node" = x`. */
import { lowerExpression, UNKNOWN } from "./expressions.ts";
import { closingOf, indexOf, splitAtCommas, type Token } from "./lines.ts";

/** A declared name, and the Python that declares it. */
export interface Declaration {
  name: string;
  text: string;
}

/** The header of a function, from its result type on. `undefined` if the tokens declare something else. */
export function lowerFunction(tokens: Token[]): Declaration | undefined {
  // The result may be a C tuple, as in `(int, int) size():`.
  const open = tokens.findIndex(
    ({ text, depth }, at) => text === "(" && depth === 0 && tokens[at - 1]?.kind === "name",
  );
  const colon = indexOf(tokens, ":");
  const name = tokens[open - 1]?.text;
  if (!name || colon === tokens.length || open > indexOf(tokens, "=", ":")) return undefined;
  const close = closingOf(tokens, open);
  const parameters = splitAtCommas(tokens.slice(open + 1, close)).map(lowerParameter);
  // What else may stand before the colon is for C alone: `except -1 nogil`.
  const qualifiers = tokens.slice(close + 1, colon);
  const result =
    qualifiers[0]?.text === "->"
      ? lowerExpression(qualifiers.slice(1, indexOf(qualifiers, "except", "noexcept", "nogil")))
      : annotationFor(tokens.slice(0, open - 1));
  const rest = lowerExpression(tokens.slice(colon));
  return { name, text: `def ${name}(${parameters.join(", ")})${result ? ` -> ${result}` : ""}${rest}` };
}

/** `Node parent not None = None`, or any form that Python has. */
function lowerParameter(tokens: Token[]): string {
  const lineEnds = tokens[0]?.gap.replace(/[^\n]/g, "") ?? "";
  if (tokens[0]?.text === "...") return "*_";
  const { name, type } = declaratorOf(tokens.slice(0, indexOf(tokens, "=", ":", "not", "or")));
  if (!name || tokens[0]?.text.startsWith("*")) return lineEnds + lowerExpression(tokens);
  const rest = lowerExpression(tokens.slice(indexOf(tokens, "=", ":")));
  const annotation = rest.startsWith(":") ? undefined : annotationFor(type);
  return `${lineEnds}${name}${annotation ? `: ${annotation}` : ""}${rest}`;
}

/** `int a = 1, *b, c[4]`. A name that has neither a value nor a Python type is declared only if `mustBind`. */
export function lowerVariables(tokens: Token[], mustBind: boolean): Declaration[] {
  let shared: Token[] | undefined;
  return splitAtCommas(tokens).flatMap((part) => {
    const equals = indexOf(part, "=");
    const { name, type } = declaratorOf(part.slice(0, equals));
    shared ??= type;
    if (!name) return [];
    const value = lowerExpression(part.slice(equals));
    const annotation = annotationFor(type.length > 0 ? type : shared) ?? (mustBind && !value ? UNKNOWN : undefined);
    return { name, text: annotation || value ? `${name}${annotation ? `: ${annotation}` : ""} ${value}` : "pass" };
  });
}

/** The name is the last one outside brackets: `unsigned char[:] rows[4]`. */
function declaratorOf(tokens: Token[]): { name: string | undefined; type: Token[] } {
  const at = tokens.findLastIndex(({ kind, depth }) => kind === "name" && depth === tokens[0]?.depth);
  return { name: tokens[at]?.text, type: tokens.slice(0, Math.max(at, 0)) };
}

/** Only a plain or dotted name can be a Python class. It is quoted, as Cython lets a class be defined further down. */
function annotationFor(type: Token[]): string | undefined {
  const isDotted = type.every(({ kind, text }, at) => (at % 2 === 0 ? kind === "name" : text === "."));
  const name = type.map(({ text }) => text).join("");
  // To Cython, `object` is what `Any` is to a type checker.
  return isDotted && name && name !== "object" ? `"${name}"` : undefined;
}
