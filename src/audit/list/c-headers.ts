/** Reads the declarations that `Py_DEPRECATED(3.9)` marks in a C header. */
import { identifiersIn } from "../../check/c/tokens.ts";
import { ALWAYS } from "../../model/condition.ts";
import { type Deprecation, UNKNOWN_LIFECYCLE } from "../../model/deprecation.ts";
import { LineMap } from "../../model/line-map.ts";
import { isVersion } from "../../model/version.ts";

const MARK = /^_?Py_DEPRECATED(?:_EXTERNALLY)?$/;
/** A macro that wraps a type or gives an attribute, such as `PyAPI_FUNC(int)`, is followed by more of the declaration. */
const WRAPPER = /\b(?:__\w+|\w*[A-Z]{3}\w*)\s*\((?:[^()]|\([^()]*\))*\)(?=[\s*]*[\w(])/;

export function readCHeader(path: string, text: string): Deprecation[] {
  if (!text.includes("Py_DEPRECATED")) return [];
  const lines = new LineMap(text);
  return identifiersIn(text).flatMap(({ name, start }) => {
    const line = lines.lineAt(start);
    if (!MARK.test(name) || lines.textOf(line).trimStart().startsWith("#")) return [];
    const [mark, version = ""] = /^\w+\s*\(\s*([^()\s]*)\s*\)/.exec(text.slice(start, start + 80)) ?? [];
    const declared = mark && declaredBy(text.slice(lines.startOf(line), start), text.slice(start + mark.length));
    if (!declared) return [];
    return {
      target: { domain: "c", module: "", ...declared },
      when: ALWAYS,
      lifecycle: { ...UNKNOWN_LIFECYCLE, deprecatedIn: isVersion(version) ? version : null },
      advice: { message: null, reason: null, replacements: [], url: null },
      origin: { kind: "annotation", path, line },
    };
  });
}

/** The mark stands before its declaration or, in older headers, after it. */
function declaredBy(before: string, after: string): { name: string; kind: string } | undefined {
  const rest = after.slice(0, 2000).replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, " ");
  const whole = `${before.replace(/^.*[;{]|\/\*.*?\*\//g, "")} ${/^(?:typedef\b[^;{]*\{[^}]*\})?[^;{]*/.exec(rest.trimStart())?.[0]}`;
  const declaration = whole
    .replace(/\{[^}]*\}/, " ")
    .replace(WRAPPER, (wrapper, at: number) =>
      /\w[\s*]+$/.test(whole.slice(0, at).replace(/\b(?:extern|static|inline)\b/g, "")) ? wrapper : " ",
    );
  const pointer = /^[^(]*\(\s*\*\s*(\w+)\s*\)/.exec(declaration)?.[1];
  const called = /(\w+)\s*\(/.exec(declaration)?.[1];
  const name = pointer ?? called ?? /(\w+)\s*(?:[[=:,].*)?$/s.exec(declaration.trim())?.[1];
  if (name === undefined) return undefined;
  if (/\btypedef\b/.test(declaration)) return { name, kind: "type" };
  if (!pointer && called) return { name, kind: "function" };
  return { name, kind: /^\s/.test(before) && !/extern|DATA/.test(whole) ? "member" : "var" };
}
