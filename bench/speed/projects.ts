import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { Kind, moduleNameOf, type ParseNode, walk } from "../../src/python/syntax/nodes.ts";
import { parse } from "../../src/python/syntax/parse.ts";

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

function nodesIn(text: string): ParseNode[] {
  const nodes: ParseNode[] = [];
  walk(parse(text).tree, (node) => nodes.push(node));
  return nodes;
}

function functionsIn(text: string) {
  return nodesIn(text).filter((node) => node.nodeType === Kind.Function);
}

/** The modules that define a function, packages apart, with the number of import statements that name each. */
function importCounts(root: string): [path: string, count: number][] {
  const files = pythonFilesIn(root);
  const partsOf = (path: string): string[] => relative(root, path).slice(0, -".py".length).split(sep);
  const counts = new Map<string, number>();
  for (const path of files) {
    for (const node of nodesIn(readFileSync(path, "utf8"))) {
      if (node.nodeType !== Kind.ImportAs && node.nodeType !== Kind.ImportFrom) continue;
      const { leadingDots } = node.d.module.d;
      const above = leadingDots > 0 ? partsOf(path).slice(0, -leadingDots) : [];
      const module = [...above, moduleNameOf(node.d.module).slice(leadingDots)].filter(Boolean).join(".");
      const members = node.nodeType === Kind.ImportFrom ? node.d.imports.map(({ d }) => d.name.d.value) : [];
      for (const name of [module, ...members.map((member) => `${module}.${member}`)])
        counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const modules = files.filter((path) => !path.includes("__") && functionsIn(readFileSync(path, "utf8")).length > 0);
  if (modules.length === 0) throw new Error(`${root} holds no module with a function.`);
  return modules.map((path) => [path, counts.get(partsOf(path).join(".")) ?? 0]);
}

/** The leaf is the module of median size among the least imported. The hub is the most imported. */
export function leafAndHubOf(root: string): [leaf: string, hub: string] {
  const modules = importCounts(root).sort(([a, m], [b, n]) => m - n || statSync(a).size - statSync(b).size);
  const leaves = modules.filter(([, count]) => count === modules[0]?.[1]);
  return [leaves[leaves.length >> 1]?.[0] ?? "", modules.at(-1)?.[0] ?? ""];
}

/** Adds a line before the last statement of one of a module's functions, by default the middle one. */
export function withStatementInFunction(text: string, statement: string, place = 0.5): string {
  const functions = functionsIn(text);
  const at = functions[Math.floor(functions.length * place)]?.d.suite.d.statements.at(-1)?.start ?? 0;
  const margin = " ".repeat(at - text.lastIndexOf("\n", at) - 1);
  return `${text.slice(0, at)}${statement}\n${margin}${text.slice(at)}`;
}

/** A project of one file, which uses the installed copy of the package that it comes from. */
export function oneFileProject(scratch: string, leaf: string): string {
  const root = emptyProject(scratch);
  cpSync(leaf, join(root, "main.py"));
  return root;
}
