import { distance } from "fastest-levenshtein";
import { Catalog } from "../catalog/catalog.ts";
import { Registries } from "../catalog/registries.ts";
import { isWhole, PYTHON, type StagedDeprecation } from "../catalog/staged.ts";
import { parametersOf } from "../model/condition.ts";
import { lastPart, qualifiedName } from "../model/deprecation.ts";
import { ancestryOf, classesOf, selfTargetsOf } from "../python/index/classes.ts";
import { Modules } from "../python/index/modules.ts";
import { exists, type Referent } from "../python/index/referent.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import { Sources } from "../python/index/sources.ts";
import type { ClassNode } from "../python/syntax/nodes.ts";
import { Kind } from "../python/syntax/nodes.ts";
import { sourceFileOf } from "../python/syntax/source-file.ts";
import { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { DiskStore } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";

export interface Explanation {
  /** Without the parameter, if one was asked about. */
  name: string;
  deprecations: StagedDeprecation[];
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
    store: workspace.settings.cache ? new WarningCache(new DiskStore()).open : undefined,
  });
  const [, name = asked, inBrackets] = /^(.+?)\(\s*(\w*)[^()]*\)$/.exec(asked) ?? [];
  const whole = explainName(catalog, name);
  if (inBrackets) return aboutParameter(whole, inBrackets);
  const [, owner, last] = /^(.+)\.(\w+)$/.exec(name) ?? [];
  if (whole.isFound || whole.deprecations.length > 0 || !owner || !last) return whole;
  const outer = aboutParameter(explainName(catalog, owner), last);
  return outer.deprecations.some((deprecation) => concerns(deprecation, last)) ? outer : whole;
}

function concerns({ when }: StagedDeprecation, parameter: string): boolean {
  return parametersOf(when).includes(parameter);
}

function aboutParameter(whole: Explanation, parameter: string): Explanation {
  return {
    ...whole,
    deprecations: whole.deprecations.filter((deprecation) => isWhole(deprecation) || concerns(deprecation, parameter)),
  };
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
  const deprecations = [...new Set([...listed, ...found])];
  const shown = deprecations.length > 0 ? deprecations : catalog.ofModule(name, undefined);
  const neighbours = [...registries.ownedBy(name.split(".").at(-2) ?? "", home), ...elsewhere];
  const isTypo = (other: string): boolean => distance(other.toLowerCase(), name.toLowerCase()) <= MOST_TYPOS;
  const { packages } = registries;
  const owner = home ? packages.of(home) : packages.named(shown[0]?.package ?? root);
  return {
    name,
    deprecations: shown,
    isFound: exists(referent) && (rest.length === 0 || hasMember(catalog, referent, rest)),
    similar: [...new Set([...namesOf(neighbours).filter(isTypo), ...namesOf(endingAlike)])],
    version: (shown[0]?.package === PYTHON ? packages.python : owner).version,
  };
}

function namesOf(deprecations: StagedDeprecation[]): string[] {
  return deprecations.map(({ target }) => qualifiedName(target));
}

function ofName(catalog: Catalog, referent: Referent): StagedDeprecation[] {
  const own = catalog.ofReferent(referent);
  if (referent.module) return [...own, ...catalog.ofModule(referent.module.name, referent.module)];
  const constructors = own.some(isWhole)
    ? []
    : ["__new__", "__init__"].flatMap((member) => ofMember(catalog, referent, [member]));
  return own.length + constructors.length > 0 ? [...own, ...constructors] : catalog.ofHomeModule(referent);
}

/** From the first class in the ancestry that deprecates or defines it. */
function ofMember(catalog: Catalog, owner: Referent, path: string[]): StagedDeprecation[] {
  const { modules } = catalog.sources;
  const own = owner.definitions.flatMap(({ module, name }) => catalog.ofDefinition(module, [name, ...path].join(".")));
  for (const cls of own.length > 0 ? [] : ancestorsOfClass(catalog, owner)) {
    const module = modules.ofFile(sourceFileOf(cls).path);
    const deprecations = catalog.ofDefinition(module, [scopeOwnedBy(cls).path, ...path].join("."));
    if (deprecations.length > 0 || defines(cls, path)) return deprecations;
  }
  return own;
}

function ancestorsOfClass({ namespaces }: Catalog, owner: Referent): ClassNode[] {
  return ancestryOf(namespaces, classesOf(namespaces, owner)).classes;
}

function hasMember(catalog: Catalog, owner: Referent, path: string[]): boolean {
  return ancestorsOfClass(catalog, owner).some((cls) => defines(cls, path));
}

function defines(cls: ClassNode, [name = "", ...rest]: string[]): boolean {
  const binders = scopeOwnedBy(cls).bindersOf(name);
  if (rest.length === 0) return binders.length > 0 || selfTargetsOf(cls, name).length > 0;
  return binders.some(({ parent }) => parent?.nodeType === Kind.Class && defines(parent, rest));
}
