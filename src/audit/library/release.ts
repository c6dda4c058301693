import { basename, dirname, join } from "node:path";
import { PYTHON } from "../../catalog/staged.ts";
import { isVersion } from "../../model/version.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { stringOf } from "../../python/syntax/nodes.ts";
import { isFile, textIfAny } from "../../workspace/disk.ts";
import { distributionOf } from "../../workspace/distributions.ts";
import { ProjectFiles } from "../../workspace/project-files.ts";
import { valuesAt } from "../../workspace/toml-file.ts";

/** The name and version of the distribution that some code belongs to. */
export interface Release {
  name: string | null;
  version: string | null;
}

/** `3.12`, when the folder is the standard library of an installed Python or of CPython's source tree. */
export function stdlibVersionAt(folder: string): string | null {
  if (!isFile(join(folder, "os.py")) || !isFile(join(folder, "abc.py"))) return null;
  const headers = ["Include", "include"].map((name) => textIfAny(join(dirname(folder), name, "patchlevel.h")));
  return (
    /^python(3\.\d+)/.exec(basename(folder))?.[1] ?? /define PY_VERSION\s+"(3\.\d+)/.exec(headers.join())?.[1] ?? null
  );
}

/** The folder from which a module is imported. */
export function importRootOf({ name, source, stub, folders }: Module): string {
  const file = source ?? stub;
  const place = file === null ? (folders[0] ?? "") : /^__init__\./.test(basename(file)) ? dirname(file) : file;
  return name.split(".").reduce((inner) => dirname(inner), place);
}

/** From the project's `pyproject.toml`, else the metadata beside the package, else its `__version__`. */
export function releaseOf(namespaces: Namespaces, [first]: Module[]): Release {
  if (!first) return { name: null, version: null };
  const { files, paths } = namespaces.sources.modules;
  const unit = unitOf(first);
  const root = importRootOf(unit);
  if (unit.home === "stdlib" || stdlibVersionAt(root)) return { name: PYTHON, version: paths.pythonVersion };
  const declared =
    unit.home === "project" ? declaredRelease(basename(root) === "src" ? dirname(root) : root) : undefined;
  const installed = distributionOf(files, [root], unit.name);
  const versions = [declared?.version, installed?.version, versionVariable(namespaces, unit)];
  return {
    name: declared?.name ?? installed?.name ?? unit.name,
    version: versions.find((version) => typeof version === "string" && isVersion(version)) ?? null,
  };
}

function declaredRelease(folder: string): Release {
  const table = new ProjectFiles(folder, []).pyproject(folder);
  const field = (key: string): string | null =>
    [...valuesAt(table, ["project", key]), ...valuesAt(table, ["tool", "poetry", key])].find(
      (value) => typeof value === "string",
    ) ?? null;
  return { name: field("name"), version: field("version") };
}

function versionVariable(namespaces: Namespaces, unit: Module): string | undefined {
  const binders = namespaces.member(unit, "__version__").definitions.flatMap((each) => namespaces.bindersOf(each));
  return binders.flatMap((binder) => stringOf(assignedValueOf(binder)) ?? [])[0];
}
