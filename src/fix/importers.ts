import { basename, dirname, join } from "node:path";
import type { FixContext } from "./context.ts";

/**
 * Whether another file may get a name from this module: one of the run, or one beside it. It reads text and not
 * syntax, so that `mock.patch("module.name")` counts too. A wrong yes only costs an alias.
 */
export function isWantedElsewhere({ catalog, file, neighbours }: FixContext, name: string): boolean {
  const { sources } = catalog;
  const folder = dirname(file.path);
  const stem = /^(\w+)\.pyi?$/.exec(basename(file.path))?.[1];
  if (!stem) return false;
  const beside = [...sources.modules.files.list(folder).keys()].map((each) => join(folder, each));
  const word = `(?<!\\w)${name}(?!\\w)`;
  const taken = new RegExp(
    `\\b${stem}\\.${word}|\\bfrom\\s+[\\w.]*\\b${stem}\\s+import\\s*(?:\\([^)]*|(?:.|\\\\\\r?\\n)*)${word}`,
  );
  const opened = new RegExp(`\\b${stem}\\s+(?:import\\s*\\*|as\\s)`);
  return [...new Set([...neighbours(), ...beside])].some((path) => {
    const text = path !== file.path && /\.(?:pyi?|ipynb)$/.test(path) ? sources.text(path) : "";
    return text.includes(name) && text.includes(stem) && (taken.test(text) || opened.test(text));
  });
}
