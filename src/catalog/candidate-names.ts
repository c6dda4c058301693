/**
 * The names that something within the project's reach may deprecate. Inference is asked only about members of these
 * names. They come from scans of text, where a name too many costs a little time and nothing else.
 */

import { lastPart } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import { type Module, unitOf } from "../python/index/modules.ts";
import { modulesIn } from "../python/index/package-modules.ts";
import type { Sources } from "../python/index/sources.ts";
import type { Catalog } from "./catalog.ts";
import type { WarningStore } from "./declared.ts";

const SIGN = /[Dd]eprecat|DEPRECAT|(?<!User|Runtime|Resource)Warning\b/g;
const HEADER_OR_SIGN = new RegExp(String.raw`^([ \t]*)(?:@|(?:async )?(def|class) (\w+))|${SIGN.source}`, "gm");
const ASSIGNED_OR_QUOTED = /(\w+)\s*[:=]|["'](\w+)["']/g;
const IMPORT = /^[ \t]*(?:from|import) ([A-Za-z_][\w.]*)/gm;
const TOP_LEVEL_IMPORT = /^(?:from|import) ([A-Za-z_]\w*)/gm;
/** `np = pytest.importorskip("numpy")`, whatever the function is called. */
export const LOADED_MODULE = /\b(\w+) = [\w.]+\(\s*["']([A-Za-z_][\w.]*)["']/g;

export interface Reach {
  /** The packages that the project imports, those of the standard library too. */
  packages: Module[];
  names: ReadonlySet<string>;
  /** Keeps what is found in a package's text between runs. */
  storeOf(unit: Module): ReturnType<WarningStore>;
}

/** What a package imports is within reach too, as Flask gives out the classes of Werkzeug. */
export function reachOf(catalog: Catalog, files: readonly string[], store?: WarningStore): Reach {
  const { sources } = catalog;
  const names = new Set<string>();
  const imported = new Set<string>();
  for (const path of files) {
    const text = sources.untrackedText(path);
    for (const name of namesNearSigns(text)) names.add(name);
    for (const [, name = ""] of text.matchAll(IMPORT)) imported.add(name);
    for (const [, , name = ""] of text.matchAll(LOADED_MODULE)) imported.add(name);
  }
  const packages = unitsNamed(sources, imported);
  const stores = new Map<Module, ReturnType<WarningStore>>();
  const storeOf: Reach["storeOf"] = (unit) =>
    memo(stores, unit, () => store?.(unit, sources, []) ?? { sources, recall: (_, answer) => answer() });
  const scan = (unit: Module): Scan => {
    const found = storeOf(unit).recall("candidate names", () => scanOf(storeOf(unit).sources, unit));
    for (const name of found.names) names.add(name);
    return found;
  };
  // A package's own helpers, whatever they are called, are known to the reader of its warnings.
  for (const unit of packages.filter(({ home }) => home === "installed"))
    for (const name of catalog.declared.readerOf(unit)?.candidateNames() ?? []) names.add(name);
  const theirs = packages.map(scan).flatMap(({ imports }) => imports);
  const indirect = unitsNamed(sources, theirs).filter((unit) => unit.home === "installed" && !packages.includes(unit));
  indirect.forEach(scan);
  for (const { target, stage } of catalog.registries.inDomain("py", [...packages, ...indirect]))
    if (stage !== "current") for (const part of target.name.split(".")) names.add(part || lastPart(target.module));
  return { packages, names, storeOf };
}

function unitsNamed({ modules }: Sources, names: Iterable<string>): Module[] {
  const units = [...new Set(names)].flatMap((name) => {
    const top = modules.resolve(name.split(".")[0] ?? "");
    const module = top?.isNamespace ? modules.resolve(name) : top;
    return module && module.home !== "project" && !module.isNamespace ? [unitOf(module)] : [];
  });
  return [...new Set(units)];
}

interface Scan {
  names: string[];
  imports: string[];
}

function scanOf(sources: Sources, unit: Module): Scan {
  const files = modulesIn(sources.modules, unit).flatMap(({ source, stub }) => [source ?? [], stub ?? []].flat());
  const texts = files.map((path) => sources.untrackedText(path));
  const imports = unit.home === "stdlib" ? [] : texts.flatMap((text) => [...text.matchAll(TOP_LEVEL_IMPORT)]);
  return {
    names: [...new Set(texts.flatMap(namesNearSigns))],
    imports: [...new Set(imports.map(([, name = ""]) => name))],
  };
}

/** The definitions that hold a sign of a deprecation or follow one, and what a statement with one may name. */
function namesNearSigns(text: string): string[] {
  const names: string[] = [];
  let open: { indent: number; isClass: boolean; name: string }[] = [];
  let isNextNamed = false;
  for (const { 1: margin, 2: keyword, 3: name, index } of text.search(SIGN) < 0 ? [] : text.matchAll(HEADER_OR_SIGN)) {
    const start = text.lastIndexOf("\n", index) + 1;
    const indent = margin?.length ?? text.slice(start, index + 1).search(/\S/);
    if (margin !== undefined) open = open.filter((each) => each.indent < indent);
    if (name) open.push({ indent, isClass: keyword === "class", name });
    if (margin !== undefined && !(name && isNextNamed)) continue;
    const around = name ? open : open.filter((each) => each.indent < indent);
    const method = around.find(({ isClass }) => !isClass)?.name;
    // A constructor goes by the name of its class, and may deprecate the attributes that it sets.
    const isWide = !method || /^__(?:init|new|getattr)__$/.test(method);
    names.push(...around.filter(({ isClass }) => isWide || !isClass).map((each) => each.name));
    isNextNamed = !name && !method;
    const near = isWide && !name ? text.slice(Math.max(0, start - 100), index + 160) : "";
    for (const [, assigned, quoted] of near.matchAll(ASSIGNED_OR_QUOTED)) names.push(assigned ?? quoted ?? "");
  }
  return names;
}
