/** The expressions that give the version of a library: `lib.__version__`, `lib.VERSION`, `metadata.version("lib")`. */
import type { Catalog } from "../../catalog/catalog.ts";
import type { Package } from "../../catalog/packages.ts";
import { normalisedPackage } from "../../catalog/staged.ts";
import { likelyImportNames } from "../../model/package-name.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import { unitOf } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import type { Referent } from "../../python/index/referent.ts";
import { exactText, type Known, releaseOf, text } from "../../python/index/version-values.ts";
import { Kind, lastNameOf, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { topLevelsOf } from "../../workspace/distributions.ts";
import { knownCall } from "./known-functions.ts";

/** The attributes under which, by convention, a package publishes its version. */
const VERSION_ATTRIBUTE = /^(?:__)?(?:get_)?version(?:_info|_tuple)?(?:__)?$/i;
const VERSION_MODULE = /^_*(?:version|about|meta)_*$/;

/** Another version of one package, to suppose in place of the installed one. */
export interface Supposed {
  package: string;
  version: string;
}

export function libraryVersionAt(
  catalog: Catalog,
  node: ParseNode,
  evaluate: (node: ParseNode) => Known,
  supposed: Supposed | undefined,
): Known {
  const asked = distributionAskedAbout(catalog, node, evaluate);
  const published = asked ? undefined : publishedVersion(catalog, node);
  const found = asked ?? published?.package;
  if (!found) return undefined;
  const isSupposed = supposed && normalisedPackage(supposed.package) === normalisedPackage(found.name);
  const version = isSupposed ? supposed.version : found.version;
  if (version === null) return undefined;
  if (asked ? node.nodeType === Kind.Call : /^(?:__version__|get_version)$/.test(published?.name ?? ""))
    return text(version);
  // The library's own tuple is left to the evaluator, since it may go on: `(4, 2, 0, "final", 0)`.
  const own = expressionBehind(catalog.sources, node);
  const isLiteral = own.nodeType === Kind.Tuple && own.d.items[0]?.nodeType === Kind.Number;
  return (!isSupposed && isLiteral && evaluate(own)) || releaseOf(text(version));
}

/** A package that no distribution claims has the version that its code states. */
function publishedVersion(catalog: Catalog, node: ParseNode): { package: Package; name: string } | undefined {
  const { namespaces, registries, sources } = catalog;
  // `packaging.version.Version("2.0")` is not the version of `packaging`.
  if (node.nodeType === Kind.Call && node.d.args.length > 0 && lastNameOf(node.d.leftExpr) !== "getattr")
    return undefined;
  const referent = referentRead(namespaces, node);
  const [step] = referent?.steps.filter(({ name }) => VERSION_ATTRIBUTE.test(name)) ?? [];
  const module = step?.module;
  if (!step || !module || module.home === "stdlib" || referent?.module) return undefined;
  const unit = unitOf(module);
  if (module !== unit && !(module.parent === unit && VERSION_MODULE.test(module.name.slice(unit.name.length + 1))))
    return undefined;
  const { name, version } = registries.packages.of(module);
  const own = expressionBehind(sources, node);
  const parts = own.nodeType === Kind.Tuple ? own.d.items.slice(0, 3) : [];
  const stated =
    own.nodeType === Kind.StringList
      ? own.d.strings.map(({ d }) => d.value).join("")
      : parts.flatMap((part) => (part.nodeType === Kind.Number ? [part.d.value] : [])).join(".");
  return {
    package: { name, version: version ?? (stated || registries.packages.statedVersion(unit)) ?? null },
    name: step.name,
  };
}

/** Of `lib.VERSION`, `lib.get_version()` and `getattr(lib, "VERSION", None)` alike. */
export function referentRead(namespaces: Namespaces, node: ParseNode): Referent | undefined {
  if (node.nodeType !== Kind.Call) return namespaces.referentOf(node);
  if (lastNameOf(node.d.leftExpr) !== "getattr") return namespaces.referentOf(node.d.leftExpr);
  const [owner, name] = node.d.args.map(({ d }) => d.valueExpr);
  const module = owner && namespaces.referentOf(owner);
  return module && namespaces.attribute(module, stringOf(name) ?? "");
}

function distributionAskedAbout(
  { namespaces, registries, sources }: Catalog,
  node: ParseNode,
  evaluate: (node: ParseNode) => Known,
): Package | undefined {
  const isAttribute = node.nodeType === Kind.MemberAccess && /^(?:parsed_)?version$/.test(node.d.member.d.value);
  const call = knownCall(namespaces, isAttribute ? expressionBehind(sources, node.d.leftExpr) : node);
  const [argument] = call?.does === (isAttribute ? "get-distribution" : "get-version") ? call.node.d.args : [];
  const name = argument && exactText(evaluate(argument.d.valueExpr));
  if (!name) return undefined;
  const { files, paths } = sources.modules;
  const roots = [...paths.projectRoots, ...paths.searchPaths, ...paths.environment.sitePaths];
  return [...likelyImportNames(name), ...topLevelsOf(files, roots, name)]
    .map((module) => registries.packages.named(module))
    .find((each) => normalisedPackage(each.name) === normalisedPackage(name));
}
