import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Every identifier in an interpreter's public C headers, to whether it is an exported function or variable without a
 * leading underscore. `undefined` where the headers are not installed.
 */
export function namesInHeaders(folder: string): Map<string, boolean> | undefined {
  if (!existsSync(join(folder, "Python.h"))) return undefined;
  const text = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".h") && /^(?:cpython[\\/])?[^\\/]+$/.test(name))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n")
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  const names = new Map([...text.matchAll(/[A-Za-z_]\w*/g)].map(([name]) => [name, false]));
  for (const [, name = ""] of text.matchAll(/PyAPI_(?:FUNC|DATA)\([^)]*\)\s*(Py\w+)/g)) names.set(name, true);
  for (const member of membersIn(text)) names.set(member, false);
  return names;
}

/** `Struct.word` for each word in the body of a struct, which goes by the name that a `typedef` gives it. */
function membersIn(text: string): string[] {
  const typedefs = new Map(Array.from(text.matchAll(/typedef struct (\w+) (\w+);/g), ([, tag, name]) => [tag, name]));
  // From 3.11, the fields of a code object are those of a macro.
  const macro = /#define _PyCode_DEF\(SIZE\)((?:.*\\\n)+)/.exec(text)?.[1] ?? "";
  const expanded = text.replace("struct PyCodeObject _PyCode_DEF(1);", () => `struct PyCodeObject ${macro}\n};`);
  return [...expanded.matchAll(/^(?:typedef )?struct ?(\w*)\s*\{([\s\S]*?)^\} ?(\w*);/gm)].flatMap(
    ([, tag, body = "", name]) => (body.match(/\w+/g) ?? []).map((word) => `${name || typedefs.get(tag)}.${word}`),
  );
}
