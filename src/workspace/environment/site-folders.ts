/** What an environment can import: its site folders, and what their `.pth` files and editable installs add. */

import { basename, dirname, join, resolve } from "node:path";
import { Archives, fileAtOrAbove } from "../archive.ts";
import { isFolder, namesIn, realPath, textIfAny } from "../disk.ts";
import type { Environment } from "../workspace.ts";

type Imports = Pick<Environment, "sitePaths" | "editables">;

/** A Python string literal without a prefix, as `repr` writes it. */
const STRING = String.raw`('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")`;
const MAPPING_ITEM = new RegExp(String.raw`${STRING}\s*:\s*${STRING}`, "g");
const MAPPED_MODULE = new RegExp(String.raw`\.map_module\(\s*${STRING}\s*,\s*${STRING}`, "g");
const ADDED_SITE = new RegExp(String.raw`\bsite\.addsitedir\(\s*${STRING}\s*\)`, "g");

/** What Python would import from `PYTHONPATH` and then from these folders. Their code is read and never run. */
export function importsFrom(
  pythonPath: readonly string[],
  sites: readonly string[],
  onDamaged: (archive: string) => void,
): Imports {
  const archives = new Archives();
  const isArchive = (path: string): boolean => {
    const file = fileAtOrAbove(path);
    if (file && !archives.holding(file)) onDamaged(file);
    return file !== undefined && archives.holding(file) !== undefined;
  };
  const paths = new Map<string, string>();
  const editables = new Map<string, string>();
  const addPath = (path: string): boolean => {
    const isNew = !paths.has(realPath(path)) && (isFolder(path) || isArchive(path));
    if (isNew) paths.set(realPath(path), path);
    return isNew;
  };
  const addSite = (site: string): void => {
    if (!addPath(site)) return;
    for (const line of pathLines(site)) {
      if (!/^import[ \t]/.test(line)) addPath(resolve(site, line));
      for (const [, folder = ""] of line.matchAll(ADDED_SITE)) addSite(resolve(site, unquoted(folder)));
      for (const [name, location] of hookedModules(site, line)) {
        const root = name.includes(".") ? rootAbove(name, location) : undefined;
        if (root) addPath(root);
        else if (!editables.has(name)) editables.set(name, location);
      }
    }
  };
  for (const site of sites) addSite(site);
  const first = pythonPath.filter((path) => isFolder(path) || isArchive(path));
  return { sitePaths: [...new Set([...first, ...paths.values()])], editables: Object.fromEntries(editables) };
}

/** An egg-link holds a folder on its first line, as a `.pth` file would. */
function pathLines(site: string): string[] {
  const names = namesIn(site).filter((name) => !name.startsWith("."));
  const linesOf = (name: string) => textIfAny(join(site, name)).split(/\r\n?|\n/);
  return [
    ...names.filter((name) => name.endsWith(".pth")).flatMap(linesOf),
    ...names.filter((name) => name.endsWith(".egg-link")).flatMap((name) => linesOf(name).slice(0, 1)),
  ]
    .map((line) => line.trimEnd())
    .filter((line) => line && !line.startsWith("#"));
}

/** The modules that an editable install serves through an import hook: setuptools', or that of hatch and PDM. */
function hookedModules(site: string, line: string): [name: string, location: string][] {
  const hook = /^import[ \t]+(\w+)/.exec(line)?.[1];
  if (!hook?.startsWith("_")) return [];
  const code = textIfAny(join(site, `${hook}.py`));
  const mapping = /^MAPPING\b[^=\n]*=\s*(\{[\s\S]*?\})\s*$/m.exec(code)?.[1] ?? "";
  return [...mapping.matchAll(MAPPING_ITEM), ...code.matchAll(MAPPED_MODULE)].map(([, name = "", location = ""]) => {
    const path = resolve(site, unquoted(location));
    return [unquoted(name), basename(path) === "__init__.py" ? dirname(path) : path];
  });
}

/** A member of a namespace package is found through the folder that holds the namespace. */
function rootAbove(name: string, location: string): string | undefined {
  let folder = location.replace(/\.py$/, "");
  for (const part of name.split(".").reverse()) {
    if (basename(folder) !== part) return undefined;
    folder = dirname(folder);
  }
  return folder;
}

function unquoted(literal: string): string {
  return literal.slice(1, -1).replace(/\\(.)/g, "$1");
}
