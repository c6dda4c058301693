/**
 * Scans of a module's text for the offsets at which a candidate may be used. They let most modules of a package go
 * unparsed. They err on the side of too many, and `sites.ts` checks each offset against the tree.
 */
import { patternFor } from "./names.ts";

export type Scan = (text: string) => number[];

const STEM = /arn|eprecat/g;
/** These speak of warnings and give none. */
const HARMLESS = /Warning$|^(?:catch_|filter|reset|show|format)?warnings?$/;
const WORD_CHARACTER = /\w/;
/** `name(`, `name.method(` and `name as`. */
const AFTER_USE = /[\s\\]*(?:\(|\.\s*\w+\s*\(|as\b)/y;
/** `@name`, `x = name`, `f(name)` and `class C(A, name[T])`. */
const BEFORE_VALUE = /[@=(,][\s\\]*[\w.]*$/;
const AFTER_VALUE = /[ \t]*(?:[.,;)[#\r\n]|$)/y;
const IN_COMMENT_OR_EXAMPLE = /^[^"']*#|^\s*(?:>>>|\.\.)/;
const SUPER_CALL = /\bsuper\s*\([\w,\s]*\)[\s\\]*\.\s*(\w+)/g;

export function isWarningName(name: string): boolean {
  return /[Ww]arn|[Dd]eprecat/.test(name) && !HARMLESS.test(name);
}

/** Each name that speaks of warnings, with its offset. */
function* warningNamesIn(text: string): Generator<[name: string, offset: number]> {
  let end = 0;
  for (const { index } of text.matchAll(STEM)) {
    if (index < end) continue;
    let start = index;
    while (WORD_CHARACTER.test(text.charAt(start - 1))) start--;
    for (end = index; WORD_CHARACTER.test(text.charAt(end)); ) end++;
    const name = text.slice(start, end);
    if (isWarningName(name)) yield [name, start];
  }
}

/** Finds the uses of names that speak of warnings, and their definitions. */
export const scanForWarningNames: Scan = (text) =>
  [...warningNamesIn(text)].flatMap(([name, offset]) => (mayBeUse(text, offset, offset + name.length) ? offset : []));

export function joinedScan(...scans: Scan[]): Scan {
  return (text) => scans.flatMap((scan) => scan(text));
}

export function scanForNames(names: string[]): Scan {
  if (names.length === 0) return () => [];
  const pattern = new RegExp(patternFor(names), "g");
  return (text) =>
    [...text.matchAll(pattern)].flatMap(({ 0: name, index }) =>
      mayBeUse(text, index, index + name.length) ? index : [],
    );
}

/** Finds the `super` of calls such as `super().where(...)`. */
export function scanForOverrides(methods: ReadonlySet<string>): Scan {
  if (methods.size === 0) return () => [];
  return (text) =>
    [...text.matchAll(SUPER_CALL)].flatMap(({ 1: name = "", index }) => (methods.has(name) ? index : []));
}

function mayBeUse(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(0, start - 200), start);
  const line = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  if (IN_COMMENT_OR_EXAMPLE.test(line)) return false;
  AFTER_USE.lastIndex = AFTER_VALUE.lastIndex = end;
  return AFTER_USE.test(text) || (AFTER_VALUE.test(text) && BEFORE_VALUE.test(before));
}
