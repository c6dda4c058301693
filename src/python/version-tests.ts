import type { Truth } from "../model/use.ts";

/** The source of the value that a module-level name was given, where that is known. */
export type DefinitionOf = (name: string) => string | undefined;

/** A tuple or a number. `undefined` parts are those that the version checked against leaves open. */
type Operand = (number | undefined)[];

const COMPARISON = /(<=|>=|==|!=|<|>)/;
const NAME = /^[A-Za-z_][\w.]*$/;
const VERSION_INFO = /^(?:\w+\.)?version_info(?:\[(0?:)?(\d)\]|\.(major|minor))?$/;
const MAX_DEPTH = 8;

/** The truth of an `if` test that depends on the Python version alone. It works on text, so that no parse is needed. */
export function versionTruth(test: string, version: string, definitionOf: DefinitionOf, depth = 0): Truth {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (part: string): Truth => versionTruth(part, version, definitionOf, depth + 1);
  const text = unwrapped(test.replace(/#.*|\\\r?\n/g, " "));
  for (const [word, decisive] of [
    ["or", true],
    ["and", false],
  ] as const) {
    const parts = splitOutsideBrackets(text, new RegExp(`\\b${word}\\b`, "y"));
    if (parts.length === 1) continue;
    const truths = parts.map(inner);
    return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
  }
  if (/^not\b/.test(text)) {
    const truth = inner(text.slice(3));
    return truth === undefined ? undefined : !truth;
  }
  if (!NAME.test(text)) return comparisonTruth(text, version, definitionOf);
  const definition = definitionOf(text);
  return definition === undefined ? undefined : inner(definition);
}

function comparisonTruth(text: string, version: string, definitionOf: DefinitionOf): Truth {
  const parts = text.replace(/\s+/g, "").split(COMPARISON);
  const spelled = parts.map((part) => (NAME.test(part) && !VERSION_INFO.test(part) && definitionOf(part)) || part);
  if (parts.length < 3 || !spelled.some((part) => /version_info|hexversion/.test(part))) return undefined;
  let result: Truth = true;
  for (let index = 1; index < parts.length; index += 2) {
    const left = operandOf(spelled[index - 1] ?? "", version);
    const right = operandOf(spelled[index + 1] ?? "", version);
    const truth = left && right && compare(left, parts[index] ?? "", right);
    if (truth === false) return false;
    if (truth === undefined) result = undefined;
  }
  return result;
}

function operandOf(source: string, version: string): Operand | undefined {
  const text = unwrapped(source).replace(/\s+/g, "");
  const [major = 3, minor = 0] = version.split(".").map(Number);
  if (/^\d+(,\d+)*,?$/.test(text)) return text.split(",").filter(Boolean).map(Number);
  if (/^0x[\da-f]{7,8}$/i.test(text)) return [Number(text) >>> 24, (Number(text) >>> 16) & 255, Number(text) & 0xffff];
  const whole = [major, minor, undefined, undefined];
  if (text === "sys.hexversion") return whole;
  const match = VERSION_INFO.exec(text);
  if (!match || /^(?!_?sys\.)\w+\./.test(text.replace(/^version_info/, ""))) return undefined;
  const [, slice, index, field] = match;
  if (field) return [field === "major" ? major : minor];
  if (index === undefined) return whole;
  return slice ? whole.slice(0, Number(index)) : [whole[Number(index)]];
}

function compare(left: Operand, operator: string, right: Operand): Truth {
  let order = left.length - right.length;
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    // Every release is at or after the `.0` of its series.
    const a = left[index] ?? (right[index] === 0 ? 1 : undefined);
    const b = right[index] ?? (left[index] === 0 ? 1 : undefined);
    if (a === undefined || b === undefined) return undefined;
    if (a === b) continue;
    order = a - b;
    break;
  }
  return operator === "!=" ? order !== 0 : operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}

function unwrapped(source: string): string {
  const text = source.trim();
  const isWrapped = text.startsWith("(") && splitOutsideBrackets(text, /[^(]/y).length === 1;
  return isWrapped && text.endsWith(")") ? unwrapped(text.slice(1, -1)) : text;
}

/** `separator` must be sticky. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  let quote = "";
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    separator.lastIndex = at;
    if (quote) quote = character === quote && text.charAt(at - 1) !== "\\" ? "" : quote;
    else if (depth === 0 && separator.test(text)) {
      parts.push(text.slice(start, at));
      start = separator.lastIndex;
      at = start - 1;
    } else if (character === '"' || character === "'") quote = character;
    else if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
  }
  return [...parts, text.slice(start)];
}
