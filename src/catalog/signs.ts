/** Scans a file's text for the names that it may deprecate. A name too many costs a little time and nothing else. */
import { lastPart } from "../model/deprecation.ts";
import type { Suspect } from "../warnings/candidates/site-keys.ts";

const SIGN = /[Dd]eprecat|DEPRECAT|(?<!User|Runtime|Resource)Warning\b/g;
const HEADER_OR_SIGN = new RegExp(String.raw`^([ \t]*)(?:@|(?:async )?(def|class) (\w+))|${SIGN.source}`, "gm");
const ASSIGNED_OR_QUOTED = /^[ \t]*([\w.]+) ?[:=]|["'](\w+)["']/gm;

/** The definitions that hold a sign of a deprecation or follow one, and what a statement with one may name. */
export function suspectsIn(file: string, text: string): Suspect[] {
  const suspects = new Map<string, Suspect>();
  const add = (path: string[], isPlaced = true): void => {
    const name = path.at(-1) ?? "";
    suspects.set(path.join("."), isPlaced ? { name, at: [file, path.join(".")] } : { name });
  };
  let open: { indent: number; isClass: boolean; name: string }[] = [];
  let isNextNamed = false;
  for (const { 1: margin, 2: keyword, 3: name, index } of text.search(SIGN) < 0 ? [] : text.matchAll(HEADER_OR_SIGN)) {
    const start = text.lastIndexOf("\n", index) + 1;
    const indent = margin?.length ?? text.slice(start, index + 1).search(/\S/);
    if (margin !== undefined) open = open.filter((each) => each.indent < indent);
    if (name) open.push({ indent, isClass: keyword === "class", name });
    if (margin !== undefined && !(name && isNextNamed)) continue;
    const around = name ? open : open.filter((each) => each.indent < indent);
    const depth = around.findIndex(({ isClass }) => !isClass);
    const classes = around.slice(0, depth < 0 ? undefined : depth).map((each) => each.name);
    const method = around[depth]?.name;
    if (method) add([...classes, method]);
    isNextNamed = !name && !method;
    if (method && !/^__(?:init|new|getattr)__$/.test(method)) continue;
    // A constructor goes by the name of its class.
    if (classes.length > 0) add(classes, false);
    const near = name ? "" : text.slice(text.lastIndexOf("\n", start - 100) + 1, index + 160);
    for (const [, assigned = "", quoted] of near.matchAll(ASSIGNED_OR_QUOTED)) {
      const isPlaced = method !== "__getattr__" && !/^(?!self\.)\w+\./.test(assigned);
      add([...classes, quoted ?? lastPart(assigned)], isPlaced);
    }
  }
  return [...suspects.values()];
}
