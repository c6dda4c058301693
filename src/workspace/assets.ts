import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This code runs from `src/workspace/` in the tests and from `dist/` when it is built. */
function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export const PACKAGE_ROOT = findPackageRoot();
export const TYPESHED = join(PACKAGE_ROOT, "dist", "typeshed");
/** The companion Python package, so that its marks resolve where it is not installed. */
export const COMPANION = join(PACKAGE_ROOT, "dist", "companion");
/** The CPython registry as the build compiles it, which spares each run from validating it. */
export const CPYTHON_CATALOG = join(PACKAGE_ROOT, "dist", "cpython.json");
export const WORKER = join(PACKAGE_ROOT, "dist", "worker.js");
/** The script and the style of the HTML report. */
export const REPORT_PAGE = join(PACKAGE_ROOT, "dist", "report-page");
export const CPYTHON_REGISTRY = join(PACKAGE_ROOT, "data", "cpython");
/** For the packages that deprecate in compiled code, one file for each top-level module. */
export const PACKAGE_REGISTRIES = join(PACKAGE_ROOT, "data", "packages");
/** Python that stands in for compiled modules when a library's warnings are read. */
export const MODELS = join(PACKAGE_ROOT, "data", "models");
export const DESCRIPTIONS = join(PACKAGE_ROOT, "data", "descriptions.toml");

export function sundownVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}

/** Tells one build from another, even under one version number. The build writes a digest of all that it made. */
export function buildIdentity(): string {
  return `${sundownVersion()} ${PACKAGE_ROOT} ${readFileSync(join(PACKAGE_ROOT, "dist", "build-id"), "utf8")}`;
}

/** The names of the files in `MODELS`. pip compiles them as it installs the wheel, which leaves a `__pycache__` there. */
export function modelFiles(): string[] {
  return readdirSync(MODELS).filter((name) => name.endsWith(".py"));
}
