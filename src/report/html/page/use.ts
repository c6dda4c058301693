import type { CodeLine, FixPreview, Use } from "../data.ts";
import { type Child, element } from "./dom.ts";
import { withCodeSpans } from "./text.ts";

/** One finding: its place, its code and its fix. `message` is given when its API's findings differ in it. */
export function useView({ path, position, isPossible, suppressed, code, fix }: Use, message?: string): HTMLElement {
  const indent = commonIndent(code.map(([, before, marked, after]) => before + (marked ?? "") + after));
  return element(
    "div",
    "use",
    element(
      "div",
      "place",
      element("span", "path", path, element("span", "faint", position)),
      isPossible && element("span", "badge other", "Possible"),
      suppressed && element("span", "faint", ...withCodeSpans(`Not counted, because ${suppressed}.`)),
    ),
    message && element("p", "message", ...withCodeSpans(message)),
    code.length > 0 && element("div", "code", ...code.map((line) => codeLine(line, indent))),
    fix && fixView(fix, indent),
  );
}

function commonIndent(lines: string[]): number {
  return Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
}

function outdented(text: string, indent: number): string {
  return text.replace(/^ +/, (spaces) => spaces.slice(indent));
}

function line(className: string, gutter: string, ...content: Child[]): HTMLElement {
  return element("div", `line ${className}`, element("span", "gutter", gutter), element("span", "", ...content));
}

function codeLine([number, before, marked, after]: CodeLine, indent: number): HTMLElement {
  const mark = marked !== null && element("mark", "", marked);
  return line(mark ? "" : "context", String(number), outdented(before, indent), mark, after);
}

function fixView({ title, safe, diff }: FixPreview, indent: number): HTMLElement {
  const lines = diff.map(([sign, text]) => line(sign === "+" ? "added" : "removed", sign, outdented(text, indent)));
  return element(
    "div",
    "fix",
    element(
      "div",
      "place",
      element("span", "", ...withCodeSpans(title)),
      element("span", `badge ${safe ? "safe" : "other"}`, safe ? "--fix" : "--fix --unsafe-fixes"),
    ),
    lines.length > 0 && element("div", "code", ...lines),
  );
}
