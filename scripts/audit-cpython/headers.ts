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
  return names;
}
