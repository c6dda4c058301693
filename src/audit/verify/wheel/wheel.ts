/** Whether a project's wheel would hold its registry, judged from its build settings. Where they do not say, it does. */
import { basename, dirname, join, sep } from "node:path";
import ignore from "ignore";
import { REGISTRY_FILE } from "../../../model/registry-file.ts";
import { isFile, isWithin, slashedPath, textIfAny, upwardsFrom } from "../../../workspace/disk.ts";
import { ProjectFiles } from "../../../workspace/project-files.ts";
import { isTable, type Table, textsAt, valuesAt } from "../../../workspace/toml-file.ts";
import { isPackage, type Library } from "../../library/library.ts";
import { whySetuptoolsOmits } from "./setuptools.ts";

/** A registry inside a package, and the project that builds it. */
export interface Build {
  /** The project's folder. */
  folder: string;
  pyproject: Table;
  /** From that folder, with slashes. */
  file: string;
  /** The dotted name of the package that holds it. */
  owner: string;
}

export interface Omission {
  message: string;
  /** Without a build backend, the project may not be meant to become a wheel at all. */
  isBuilt: boolean;
}

/** For each backend, why it would leave the registry out. Those that are not here take all of a package's files. */
const BACKENDS: Record<string, (build: Build) => string | undefined> = {
  setuptools: whySetuptoolsOmits,
  hatchling: whyHatchOmits,
  poetry: (build) =>
    whyExcluded(build, ["tool.poetry.exclude"], ["tool.poetry.include", "tool.poetry.include.path"], true),
  pdm: (build) => whyExcluded(build, ["tool.pdm.build.excludes"], ["tool.pdm.build.includes"], false),
  uv_build: (build) =>
    whyExcluded(build, ["tool.uv.build-backend.wheel-exclude", "tool.uv.build-backend.source-exclude"], [], false),
  scikit_build_core: (build) => whyExcluded(build, ["tool.scikit-build.wheel.exclude"], [], false),
  mesonpy: whyMesonOmits,
};

export function omissionOf(path: string, { roots }: Library): Omission | undefined {
  const isInstalled = path.split(sep).some((part) => /^(?:site|dist)-packages$/.test(part));
  const folder = upwardsFrom(dirname(path)).find(
    (each) => !isPackage(each) && ["pyproject.toml", "setup.py"].some((name) => isFile(join(each, name))),
  );
  if (basename(path) !== REGISTRY_FILE || isInstalled || folder === undefined) return undefined;
  // An application may keep a registry about code that is not its own.
  const own = roots.filter(
    ({ source }) => source !== null && isWithin(source, folder) && !source.includes("site-packages"),
  );
  if (own.length === 0) return undefined;
  const pyproject = new ProjectFiles(folder, []).pyproject(folder) ?? {};
  const backend = textsAt(pyproject, ["build-system", "build-backend"])[0] ?? "setuptools";
  const isBuilt = isTable(pyproject["build-system"]) || isFile(join(folder, "setup.py"));
  const file = slashedPath(folder, path);
  const owner = own.find(({ folders }) => folders.some((each) => isWithin(path, each)));
  const name = backend.split(/[.:]/)[0] ?? "";
  if (!owner) {
    const home = own[0]?.folders[0];
    // A backend can be told to copy it there, and a lone module has no folder to hold it.
    const isCopied = JSON.stringify(valuesAt(pyproject, ["tool", "hatch"])).includes(JSON.stringify(file));
    if (isCopied || home === undefined) return undefined;
    return {
      isBuilt,
      message: `The wheel would leave it out, as it is in no package. Move it to ${slashedPath(folder, home)}/.`,
    };
  }
  const why = Object.hasOwn(BACKENDS, name) && BACKENDS[name]?.({ folder, pyproject, file, owner: owner.name });
  return why ? { isBuilt, message: `The wheel would leave it out: ${why}` } : undefined;
}

/** By the rules of `.gitignore`, which most backends use for their own patterns. */
function matches(patterns: string[], file: string): boolean {
  return ignore().add(patterns).ignores(file);
}

/** `excludes` and `includes` are keys of `pyproject.toml`. An include wins. */
function whyExcluded(
  { folder, pyproject, file }: Build,
  excludes: string[],
  includes: string[],
  readsGitignore: boolean,
): string | undefined {
  const isIn = (key: string): boolean => matches(textsAt(pyproject, key.split(".")), file);
  if (includes.some(isIn)) return undefined;
  const key = excludes.find(isIn);
  if (key) return `\`${key}\` matches it.`;
  const isIgnored = readsGitignore && matches(textIfAny(join(folder, ".gitignore")).split(/\r?\n/), file);
  return isIgnored ? "the build follows .gitignore, which matches it." : undefined;
}

function whyHatchOmits(build: Build): string | undefined {
  const { pyproject, file } = build;
  // A target's own option replaces the general one.
  const keyOf = (option: string): string =>
    [`tool.hatch.build.targets.wheel.${option}`].find((key) => valuesAt(pyproject, key.split(".")).length > 0) ??
    `tool.hatch.build.${option}`;
  const valuesOf = (option: string): unknown[] => valuesAt(pyproject, keyOf(option).split("."));
  const textsOf = (option: string): string[] => textsAt(pyproject, keyOf(option).split("."));
  const forced = valuesOf("force-include").flatMap((table) => (isTable(table) ? Object.keys(table) : []));
  if (matches([...forced, ...textsOf("artifacts")], file) || valuesOf("hooks.custom").length > 0) return undefined;
  const chosen = ["include", "only-include", "packages"].flatMap(textsOf);
  if (chosen.length > 0 && !matches(chosen, file)) return `add "${file}" to \`${keyOf("include")}\`.`;
  return whyExcluded(build, [keyOf("exclude")], [], !valuesOf("ignore-vcs").includes(true));
}

function whyMesonOmits({ folder, file }: Build): string | undefined {
  const scripts = upwardsFrom(dirname(join(folder, file)))
    .filter((each) => isWithin(each, folder))
    .map((each) => textIfAny(join(each, "meson.build")))
    .join("\n");
  const mayInstall = [REGISTRY_FILE, "install_subdir", "run_command", "add_install_script"].some((word) =>
    scripts.includes(word),
  );
  return mayInstall ? undefined : "no meson.build installs it. Add it to `install_sources`.";
}
