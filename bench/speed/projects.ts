import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const ONLY_DEPRECATIONS = { typeCheckingMode: "off", reportDeprecated: "error" };

/** A new project that Pyright checks for deprecations alone. Its parent folder is its own, for scratch files. */
function emptyProject(scratch: string): string {
  const root = join(mkdtempSync(join(scratch, "case-")), "project");
  mkdirSync(root);
  writeFileSync(join(root, "pyrightconfig.json"), JSON.stringify(ONLY_DEPRECATIONS));
  return root;
}

export function pythonFilesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.flatMap((name) => (/\.pyi?$/.test(name) ? join(folder, name) : [])).sort();
}

export function linesIn(folder: string): number {
  return pythonFilesIn(folder).reduce((sum, path) => sum + readFileSync(path, "latin1").split("\n").length - 1, 0);
}

/** Each copy after the first is a package of another name, which imports itself by that name. */
export function projectOf(scratch: string, folder: string, copies = 1): string {
  const root = emptyProject(scratch);
  const name = basename(folder);
  for (let copy = 0; copy < copies; copy++) {
    const renamed = copy === 0 ? name : `${name}${copy}`;
    cpSync(folder, join(root, renamed), { recursive: true, filter: (path) => basename(path) !== "__pycache__" });
    for (const path of copy === 0 ? [] : pythonFilesIn(join(root, renamed)))
      writeFileSync(path, readFileSync(path, "latin1").replace(new RegExp(`\\b${name}\\b`, "g"), renamed), "latin1");
  }
  return root;
}

/** The module of median size among those whose name no import statement holds. */
export function leafOf(root: string): string {
  const files = pythonFilesIn(root);
  const imports = files.flatMap(
    (path) => readFileSync(path, "latin1").match(/^\s*(?:import|from) [^(\n]*(?:\([^)]*)?/gm) ?? [],
  );
  const imported = new Set(imports.flatMap((line) => line.split(/\W+/)));
  const leaves = files.filter((path) => !path.includes("__") && !imported.has(basename(path, ".py")));
  const bySize = (leaves.length > 0 ? leaves : files).sort((a, b) => statSync(a).size - statSync(b).size);
  const leaf = bySize[bySize.length >> 1];
  if (!leaf) throw new Error(`${root} holds no Python files.`);
  return leaf;
}

/** A project of one file, which uses the installed copy of the package that it comes from. */
export function oneFileProject(scratch: string, leaf: string): string {
  const root = emptyProject(scratch);
  cpSync(leaf, join(root, "main.py"));
  return root;
}
