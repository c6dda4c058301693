/** Works out which distributions an upgrade replaces, and what the environment would then import. */
import { PYTHON } from "../../catalog/staged.ts";
import type { PackageUpgrade } from "../../model/finding.ts";
import { topLevelsOf } from "../../workspace/distributions.ts";
import { Files } from "../../workspace/files.ts";
import { type Installed, installedIn, isSatisfied, requirementsOf } from "../../workspace/installed.ts";
import type { Upgraded, Workspace } from "../../workspace/workspace.ts";
import type { Offer } from "./offers.ts";

/** Stands for the version of a checkout that states none. It is later than any release. */
export const UNRELEASED = "9999.dev0";

export interface Upgrade {
  upgraded: Upgraded;
  /** `isNamed` unless it only comes along with another, or with an environment. */
  packages: (PackageUpgrade & { isNamed: boolean })[];
  notes: string[];
}

export function planUpgrade(workspace: Workspace, offers: Offer[]): Upgrade {
  const files = new Files();
  const oldRoots = [...workspace.searchPaths, ...workspace.environment.sitePaths];
  const installed = installedIn(files, oldRoots);
  const currentOf = (key: string): Installed | undefined => installed.find((each) => each.key === key);
  const incoming = installedIn(
    files,
    offers.flatMap((offer) => offer.roots),
  );
  const named = incoming.filter(({ root }) =>
    offers.some((offer) => !offer.isEnvironment && offer.roots.includes(root)),
  );
  const { dependencies, notes } = dependenciesOf(files, named, [...incoming, ...installed], offers);
  const roots = [...offers.flatMap((offer) => offer.roots), ...dependencies.map(({ root }) => root)];
  const changed = [...incoming, ...dependencies].filter(
    (each) => named.includes(each) || (currentOf(each.key)?.version ?? each.version) !== each.version,
  );
  const packages = changed.map((each) => ({
    package: each.name,
    from: currentOf(each.key)?.version ?? null,
    to: each.version === UNRELEASED ? null : each.version,
    isNamed: named.includes(each),
  }));
  const dropped = changed.flatMap(({ name, version }) =>
    topLevelsOf(files, oldRoots, name)
      .filter((module) => !roots.some((root) => holds(files, root, module)))
      .map((module) => [module, version] as const),
  );
  const upgraded = { ...importPathsWith(files, workspace, roots, offers), dropped: Object.fromEntries(dropped) };
  if (upgraded.pythonVersion !== workspace.pythonVersion)
    packages.push({ package: PYTHON, from: workspace.pythonVersion, to: upgraded.pythonVersion, isNamed: true });
  return { upgraded, packages, notes };
}

/** As an installer does, it upgrades a dependency only when a new version asks for more than is installed. */
function dependenciesOf(files: Files, named: Installed[], present: Installed[], offers: Offer[]) {
  const fetched = offers.flatMap((offer) => offer.dependencies ?? []);
  const taken = [...named];
  const notes: string[] = [];
  for (const dependent of taken) {
    for (const requirement of requirementsOf(files, dependent)) {
      const [current, offered] = [[...taken, ...present], fetched].map((all) =>
        all.find(({ key }) => key === requirement.key),
      );
      if (current && isSatisfied(requirement, current.version)) continue;
      if (offered && !(current && taken.includes(current))) taken.push(offered);
      else if (current && !requirement.marker)
        notes.push(
          `${dependent.name} requires ${requirement.text}, and was checked with ${current.version}. Upgrade that too.`,
        );
    }
  }
  return { dependencies: taken.slice(named.length), notes };
}

function holds(files: Files, root: string, module: string): boolean {
  return [...files.list(root).keys()].some(
    (entry) => entry === module || (/\.(?:pyi?|so|pyd)$/.test(entry) && entry.startsWith(`${module}.`)),
  );
}

/** The new versions take the place of the old ones: in the site folders, unless a search path would hide them there. */
function importPathsWith(
  files: Files,
  workspace: Workspace,
  roots: string[],
  offers: Offer[],
): Omit<Upgraded, "dropped"> {
  const { searchPaths, environment, pythonVersion } = workspace;
  const isHidden = (root: string): boolean =>
    [...files.list(root).keys()].some(
      (entry) => /^\w+(?:\.pyi?)?$/.test(entry) && searchPaths.some((path) => files.list(path).has(entry)),
    );
  const { version, stdlib } = offers.findLast(({ python }) => python)?.python ?? environment;
  return {
    searchPaths: [...roots.filter(isHidden), ...searchPaths],
    environment: {
      ...environment,
      version,
      stdlib,
      sitePaths: [...new Set([...roots.filter((root) => !isHidden(root)), ...environment.sitePaths])],
    },
    // A version that the user has asked for stays.
    pythonVersion: pythonVersion === environment.version ? (version ?? pythonVersion) : pythonVersion,
  };
}
