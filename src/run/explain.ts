import { distance } from "fastest-levenshtein";
import { Catalog } from "../catalog/catalog.ts";
import { isWhole, type Known, PYTHON } from "../catalog/known.ts";
import { Registries } from "../catalog/registries.ts";
import { parametersOf } from "../model/condition.ts";
import { lastPart, qualifiedName } from "../model/deprecation.ts";
import { ancestryOf } from "../python/bases.ts";
import { Modules } from "../python/modules.ts";
import { exists, type Referent } from "../python/referent.ts";
import { Sources } from "../python/sources.ts";
import { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { Store } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";

export interface Explanation {
  /** Without the parameter, if one was asked about. */
  name: string;
  knowns: Known[];
  /** Whether the name is something that exists. */
  isFound: boolean;
  /** What may have been meant, for a name that is not found. */
  similar: string[];
  /** The installed version of the package that the name lies in, or that of Python. */
  version: string | null;
}

const MOST_TYPOS = 2;

/**
 * All that is known of a qualified name, a C name or an environment variable, what is not yet in force included.
 * A parameter is written `re.sub(count)` or `re.sub.count`.
 */
export function explain(workspace: Workspace, asked: string): Explanation {
  const modules = new Modules(new Files(), workspace);
  const { registries: files, descriptions } = workspace.settings;
  const registries = new Registries(modules, { files, removedBy: {}, descriptions });
  const catalog = new Catalog(new Sources(modules), registries, {
    wants: () => true,
    store: workspace.settings.cache ? new WarningCache(new Store()).open : undefined,
  });
  const [, name = asked, inBrackets] = /^(.+?)\(\s*(\w*)[^()]*\)$/.exec(asked) ?? [];
  const whole = explainName(catalog, name);
  if (inBrackets) return aboutParameter(whole, inBrackets);
  const [, owner, last] = /^(.+)\.(\w+)$/.exec(name) ?? [];
  if (whole.isFound || whole.knowns.length > 0 || !owner || !last) return whole;
  const outer = aboutParameter(explainName(catalog, owner), last);
  return outer.knowns.some((known) => concerns(known, last)) ? outer : whole;
}

function concerns({ when }: Known, parameter: string): boolean {
  return parametersOf(when).includes(parameter);
}

function aboutParameter(whole: Explanation, parameter: string): Explanation {
  return { ...whole, knowns: whole.knowns.filter((known) => isWhole(known) || concerns(known, parameter)) };
}

function explainName(catalog: Catalog, name: string): Explanation {
  const { namespaces, registries } = catalog;
  const { modules } = catalog.sources;
  const [root = ""] = name.split(".");
  const { referent, rest } = namespaces.qualified(
    !modules.resolve(root) && namespaces.builtin(root) ? `builtins.${name}` : name,
  );
  const home = registries.nearestModule(name);
  const endingAlike = registries.named(lastPart(name), home);
  const elsewhere = (["c", "envvar", "program", "none"] as const).flatMap((domain) => registries.inDomain(domain));
  const listed = [...endingAlike, ...elsewhere].filter(({ target }) => qualifiedName(target) === name);
  const found = rest.length > 0 ? ofMember(catalog, referent, rest) : ofName(catalog, referent);
  const knowns = [...new Set([...listed, ...found])];
  const shown = knowns.length > 0 ? knowns : catalog.ofModule(name, undefined);
  const neighbours = [...registries.ownedBy(name.split(".").at(-2) ?? "", home), ...elsewhere];
  const isTypo = (other: string): boolean => distance(other.toLowerCase(), name.toLowerCase()) <= MOST_TYPOS;
  const { packages } = registries;
  const owner = home ? packages.of(home) : packages.named(shown[0]?.package ?? root);
  return {
    name,
    knowns: shown,
    isFound: exists(referent) && (rest.length === 0 || hasMember(catalog, referent, rest)),
    similar: [...new Set([...namesOf(neighbours).filter(isTypo), ...namesOf(endingAlike)])],
    version: (shown[0]?.package === PYTHON ? packages.python : owner).version,
  };
}

function namesOf(knowns: Known[]): string[] {
  return knowns.map(({ target }) => qualifiedName(target));
}

function ofName(catalog: Catalog, referent: Referent): Known[] {
  const own = catalog.ofReferent(referent);
  if (referent.module) return [...own, ...catalog.ofModule(referent.module.name, referent.module)];
  const constructors = own.some(isWhole)
    ? []
    : ["__new__", "__init__"].flatMap((member) => ofMember(catalog, referent, [member]));
  return own.length + constructors.length > 0 ? [...own, ...constructors] : catalog.ofHomeModule(referent);
}

/** From the first class in the ancestry that deprecates or defines it. */
function ofMember(catalog: Catalog, owner: Referent, path: string[]): Known[] {
  for (const ancestor of ancestryOf(catalog.namespaces, owner)) {
    const knowns = ancestor.definitions.flatMap(({ module, name }) =>
      catalog.ofDefinition(module, [name, ...path].join(".")),
    );
    if (knowns.length > 0 || defines(catalog, ancestor, path)) return knowns;
  }
  return [];
}

function hasMember(catalog: Catalog, owner: Referent, path: string[]): boolean {
  return ancestryOf(catalog.namespaces, owner).some((ancestor) => defines(catalog, ancestor, path));
}

function defines({ sources }: Catalog, { definitions }: Referent, path: string[]): boolean {
  const binding = new RegExp(
    `(?:\\b(?:def|class)\\s+|self\\.|^\\s+)${path.at(-1)?.replace(/\W/g, ".")}\\s*[(:=[]`,
    "m",
  );
  return definitions.some(({ file, bindings }) =>
    bindings.some(({ block }) => binding.test(sources.text(file).slice(block.headerEnd, block.end))),
  );
}
