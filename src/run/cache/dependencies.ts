import type { Catalog } from "../../catalog/catalog.ts";
import type { Checker } from "../../check/checker.ts";
import { lastPart } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import { digestOf } from "../../workspace/snapshot.ts";
import { isCSource } from "../../workspace/source-kinds.ts";
import { joinedView, viewAfterRun } from "./outward-view.ts";
import { type Basis, type CachedResults, type Dependencies, type Graph, keyOfUnit, LIBRARIES } from "./results.ts";

/** A dotted name in quotes, as `mock.patch` takes, and an import in a doctest. */
const MAY_NAME_MODULE = /["'][A-Za-z_]\w*[.:][\w.:]+["']|(?:>>>|\.\.\.) +(?:from|import) .*/g;
const AFTER_DOT = /\.\s*(?!\d)(\w+)/g;
const submodules = new WeakMap<Module, Map<string, Module>>();
const digests = new WeakMap<object, string>();

const byLastPart = (module: Module): [string, Module] => [lastPart(module.name), module];

function filesOf(module: Module): string[] {
  return [module.source, module.stub].flatMap((file) => file ?? []);
}

/** The project's modules that a file can get names from. Importing a module runs the packages above it too. */
function importsOf({ namespaces, sources }: Catalog, file: string): string[] {
  const { modules } = sources;
  const own = modules.ofFile(file);
  const reached = new Set<Module | undefined>([own]);
  for (const { module: name, name: member } of namespaces.importsOf(file)) {
    const module = modules.resolve(name, own) ?? modules.resolve(name.replace(/(?<=\w)\..*/, ""), own);
    reached.add(module);
    if (module && member === "*") for (const each of modules.submodules(module)) reached.add(each);
    else if (module && member) reached.add(modules.child(module, member));
  }
  // `package.sub` may reach a submodule that nothing imports. A word too many only adds a dependency.
  const isPackage = (module: Module | undefined): module is Module =>
    module?.home === "project" && module.folders.length > 0;
  for (const module of reached) reached.add(module?.parent ?? undefined);
  const text = own.home === "project" ? sources.untrackedText(file) : "";
  const quoted = text.match(MAY_NAME_MODULE)?.join(" ") ?? "";
  for (const name of new Set(quoted.match(/(?<![\w.])[A-Za-z_]\w*/g))) reached.add(modules.resolve(name, own));
  const words = new Set(quoted.match(/\w+/g));
  for (const { 1: word = "" } of text.matchAll(AFTER_DOT)) words.add(word);
  for (const module of reached) {
    if (!isPackage(module)) continue;
    const children = memo(submodules, module, () => new Map(modules.submodules(module).map(byLastPart)));
    for (const word of children.size < words.size ? children.keys() : words)
      if (words.has(word)) reached.add(children.get(word));
  }

  return [...reached]
    .flatMap((module) => (module?.home === "project" ? filesOf(module) : []))
    .filter((each) => each !== file);
}

/** What bears on a module's warnings besides the modules that it imports: its package's candidates, and the modules that patch others. */
function warningsDigest({ declared, sources: { modules } }: Catalog, module: Module): string {
  const found = declared.readerOf(module)?.candidates();
  if (!found) return "";
  return memo(digests, found, () => {
    const patching = found.patchingModules.flatMap((name) => modules.resolve(name, module)?.source ?? []);
    return digestOf(JSON.stringify([found, patching.map((file) => modules.files.digest(file))]));
  });
}

/** The files, other than those that changed, for which their package's warnings now declare something else. */
export function redeclaredFiles(catalog: Catalog, graph: Graph, changed: string[]): string[] {
  const { modules } = catalog.sources;
  const units = new Set(changed.filter((path) => !isCSource(path)).map((path) => unitOf(modules.ofFile(path))));
  return Object.entries(graph).flatMap(([path, { warnings }]) => {
    const module = warnings === undefined ? undefined : modules.ofFile(path);
    return module && units.has(unitOf(module)) && warningsDigest(catalog, module) !== warnings ? [path] : [];
  });
}

/** The old basis, with what this run has learnt. `results` are all that there are now. */
export function updatedBasis(
  checker: Checker,
  old: Basis,
  changed: string[],
  checked: string[],
  results: CachedResults["results"],
): Basis {
  const { catalog, inference } = checker;
  const consulted = [...checked, ...changed]
    .flatMap((path) => results[path]?.consulted?.files ?? [])
    .filter((path) => inference.words.files.has(path));
  const graph = updatedGraph(checker, old.graph, changed, [...checked, ...consulted]);
  const readers = [...catalog.declared.readers].filter(([{ home }]) => home === "project");
  const searches = Object.fromEntries(readers.map(([unit, reader]) => [keyOfUnit(unit), reader.candidates()]));
  const words = new Set(Object.values(results).flatMap(({ consulted }) => consulted?.words ?? []));
  return {
    ...old,
    graph,
    searches: { ...old.searches, ...searches },
    surveys: [...inference.surveys.known],
    mentions: inference.words.mentionsOfAll(words),
  };
}

export function joinedBasis(first: Basis, second: Basis): Basis {
  return {
    ...first,
    graph: joinedGraph(first.graph, second.graph),
    searches: { ...first.searches, ...second.searches },
    mentions: [...new Map([...first.mentions, ...second.mentions])],
  };
}

/** What two threads have learnt, of which the second started with nothing. */
function joinedGraph(first: Graph, second: Graph): Graph {
  const joined = Object.entries(second).map(([path, theirs]): [string, Dependencies] => {
    const ours = first[path];
    if (!ours) return [path, theirs];
    const imports = [...new Set([...ours.imports, ...theirs.imports])];
    const view = ours.view && theirs.view && joinedView(ours.view, theirs.view);
    return [path, { imports, warnings: theirs.warnings ?? ours.warnings, view }];
  });
  return { ...first, ...Object.fromEntries(joined) };
}

/** The old graph, with what this run has learnt of the project's files. */
function updatedGraph(checker: Checker, old: Graph, changed: string[], checked: string[]): Graph {
  const { catalog } = checker;
  const { sources, declared } = catalog;
  const graph = { ...old };
  const fromLibraries = new Set(old[LIBRARIES]?.imports);
  for (const path of checked.filter(isCSource)) graph[path] = { imports: [], view: null };
  const isOwn = (path: string): boolean => /\.pyi?$/.test(path) && sources.modules.ofFile(path).home === "project";
  const read = [...catalog.namespaces.indexedFiles(), ...sources.pathsRead().filter(isOwn)];
  for (const path of new Set([...changed, ...checked, ...read].filter((each) => !isCSource(each)))) {
    const module = sources.modules.ofFile(path);
    if (module.home === "installed") for (const each of importsOf(catalog, path)) fromLibraries.add(each);
    if (module.home !== "project") continue;
    const before = old[path];
    graph[path] = {
      imports: before && !changed.includes(path) ? before.imports : importsOf(catalog, path),
      warnings: declared.hasReadWarnings(module) ? warningsDigest(catalog, module) : before?.warnings,
      view: before?.view === null ? null : viewAfterRun(checker, path, before?.view, changed.includes(path)),
    };
  }
  return { ...graph, [LIBRARIES]: { imports: [...fromLibraries], view: null } };
}
