/** Whether what a fix writes exists in the oldest versions that the project supports. */
import { PYTHON } from "../../catalog/staged.ts";
import type { Match } from "../../check/context.ts";
import { runsOnlyFrom } from "../../check/suppress/guards.ts";
import { memo } from "../../model/maps.ts";
import { compareVersions, isVersion } from "../../model/version.ts";
import { Modules } from "../../python/index/modules.ts";
import { Namespaces } from "../../python/index/namespaces.ts";
import { exists } from "../../python/index/referent.ts";
import { Sources } from "../../python/index/sources.ts";
import { pythonRequirementOf } from "../../workspace/distributions.ts";
import { boundsOfSpecifier } from "../../workspace/requirements/specifiers.ts";
import type { FixContext } from "../context.ts";
import { isInBlockOf } from "../imports/bindings.ts";
import { importPathOf } from "../imports/paths.ts";
import type { Rewrite } from "../rewrite.ts";
import type { Successor } from "../successor.ts";

/** The first release of a package that is known to have a replacement. */
interface Introduction {
  package: string;
  /** `null` when nothing says, and the installed release has no version. */
  version: string | null;
  /** It is known to be older than the deprecation. */
  isEstablished: boolean;
}

/** The CPython registry is audited from this version on, and gives `replace.version` for all that is newer. */
const FIRST_AUDITED_PYTHON = "3.6";
const ALWAYS_THERE = "0";

/**
 * The bound that the project has to raise before a rewrite is safe, in words. `undefined` when there is none. A rewrite
 * that only passes the arguments differently has no successor.
 */
export function boundToRaise(
  context: FixContext,
  match: Match,
  rewrite: Rewrite,
  successor?: Successor,
): string | undefined {
  const { package: name, version, isEstablished } = introductionOf(context, match, successor);
  if (version === ALWAYS_THERE) return undefined;
  const bound = context.lowerBounds.inFile(context.source, name);
  const excluded = bound || isEstablished ? undefined : pythonExcludedBy(context, name);
  const isMet = bound ? bound.version && version && compareVersions(bound.version, version) >= 0 : !excluded;
  // A version test around the use does not protect an import that the rewrite changes outside it.
  const isLocal = rewrite.changes.every((change) => isInBlockOf(match.site.node, change));
  if (isMet || (version && isLocal && runsOnlyFrom(context, match, { package: name, version }))) return undefined;
  const needed = version ? `${name === PYTHON ? "Python" : name}>=${version}` : `a release of ${name} that has it`;
  if (!bound) return `needs ${needed}, and Python ${excluded} gets an older release than the one installed`;
  return bound.version
    ? `needs ${needed}, and ${bound.source} allows ${bound.version}`
    : `needs ${needed}, and the bound in ${bound.source} cannot be read`;
}

function introductionOf(context: FixContext, { deprecations }: Match, successor: Successor | undefined): Introduction {
  const { catalog } = context;
  const { packages } = catalog.registries;
  const [{ package: declarer, origin, target }] = deprecations;
  const deprecatedIn = deprecations.map(({ lifecycle }) => lifecycle.deprecatedIn).find(isKnown);
  const stated = isKnown(successor?.since) ? successor.since : undefined;
  const home = successor?.name.includes(".") ? importPathOf(context, successor.name)?.module : undefined;
  const own = home ?? catalog.registries.nearestModule(target.module);
  const installed = (own && packages.of(own).version) ?? null;
  if (successor && home && packages.of(home).name !== declarer) {
    const version =
      home.home === "stdlib" ? firstPythonWith(context, successor.name) : ((successor.forward && stated) ?? installed);
    return { package: packages.of(home).name, version, isEstablished: false };
  }
  const isAudited = declarer === PYTHON && origin.kind === "registry";
  const candidates = [deprecatedIn, isAudited ? FIRST_AUDITED_PYTHON : installed].filter(isKnown);
  return {
    package: declarer,
    // A library does not deprecate a name before its replacement is there.
    version: stated ?? candidates.sort(compareVersions)[0] ?? null,
    isEstablished: stated !== undefined && deprecatedIn !== undefined && compareVersions(stated, deprecatedIn) < 0,
  };
}

function isKnown(version: string | null | undefined): version is string {
  return typeof version === "string" && isVersion(version);
}

/** The oldest Python of the project, if the installed release of a library does not run on it. */
function pythonExcludedBy({ catalog, lowerBounds, source }: FixContext, name: string): string | undefined {
  const { files, paths } = catalog.sources.modules;
  const oldest = name === PYTHON ? undefined : lowerBounds.inFile(source, PYTHON)?.version;
  const specifier = oldest && pythonRequirementOf(files, [...paths.searchPaths, ...paths.environment.sitePaths], name);
  const [needed] = specifier ? boundsOfSpecifier(PYTHON, specifier) : [];
  const minorOf = (version: string): string => version.split(".").slice(0, 2).join(".");
  return oldest && needed?.version && compareVersions(oldest, minorOf(needed.version)) < 0 ? oldest : undefined;
}

const olderPythons = new WeakMap<Modules, Map<string, Namespaces>>();

/** The first Python whose standard library has a name, by typeshed. */
function firstPythonWith({ catalog }: FixContext, qualified: string): string {
  const { modules } = catalog.sources;
  const known = memo(olderPythons, modules, () => new Map<string, Namespaces>());
  const has = (pythonVersion: string): boolean => {
    const create = () => new Namespaces(new Sources(new Modules(modules.files, { ...modules.paths, pythonVersion })));
    return exists(memo(known, pythonVersion, create).qualified(qualified).referent);
  };
  if (has("3.0")) return ALWAYS_THERE;
  let minor = Number(modules.paths.pythonVersion.split(".")[1]);
  while (has(`3.${minor - 1}`)) minor--;
  return `3.${minor}`;
}
