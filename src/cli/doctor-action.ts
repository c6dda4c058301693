/** `sundown doctor`: prints all that a check takes from its surroundings. */
import { accessSync, constants } from "node:fs";
import { basename, join } from "node:path";
import { LowerBounds } from "../fix/safety/lower-bounds.ts";
import { printable } from "../model/printable.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { compareVersions } from "../model/version.ts";
import { type EnvironmentUse, wrongEnvironmentNote } from "../report/environments.ts";
import { counted, grouped } from "../report/wording.ts";
import { run } from "../run/run.ts";
import { PACKAGE_REGISTRIES, sundownVersion } from "../workspace/assets.ts";
import { cacheFolder } from "../workspace/cache-folder.ts";
import { isFile, isFolder, namesIn, statOf, upwardsFrom } from "../workspace/disk.ts";
import { openWorkspaceEvenIfEmpty } from "../workspace/open.ts";
import type { CheckOptions } from "../workspace/options.ts";
import { shownPath } from "../workspace/paths.ts";
import { splitByEnvironment } from "../workspace/subprojects.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { emit, note, progressLine } from "./terminal.ts";

const LABEL_WIDTH = 18;

/** Each part is printed as soon as it is known, so that a fault in a later one still leaves something to go on. */
export async function doctorAction(options: CheckOptions): Promise<void> {
  const workspace = openWorkspaceEvenIfEmpty(options);
  const { cwd, root, settingsFile, settings } = workspace;
  const shown = (path: string): string => shownPath(cwd, path);
  const bundled = namesIn(PACKAGE_REGISTRIES).map((name) => basename(name, ".toml"));
  row("Sundown", `${sundownVersion()}, on Node.js ${process.versions.node} (${process.platform})`);
  row("Project", root);
  row("Settings file", settingsFile ? shown(settingsFile) : "none");
  row("Registries", `bundled: ${["CPython", ...bundled].join(", ")}`, ...settings.registries.map(shown));
  row("Cache", settings.cache && !settings.exhaustive ? describeCache() : "off");
  const notes = new Set(workspace.notes);
  try {
    for (const part of splitByEnvironment(workspace)) {
      emit("\n", null);
      printEnvironment(
        part,
        workspace.subprojects.find(({ python }) => python.environment === part.environment)?.folder,
      );
      // Only a check knows what the files import. It is cached, so the next one is quick.
      const progress = progressLine();
      const checked = await run(part, { onProgress: progress.update }).finally(progress.clear);
      for (const use of checked.environments) printMissing(use, cwd);
      for (const each of checked.notes) notes.add(each);
    }
  } finally {
    for (const each of notes) note(`note: ${each}`);
  }
}

function printEnvironment(part: Workspace, subproject: string | undefined): void {
  const { cwd, environment, environmentSource, pythonVersion } = part;
  const shown = (path: string): string => shownPath(cwd, path);
  const ownRoots = [...part.projectRoots, ...part.searchPaths];
  if (subproject) row("Subproject", shown(subproject));
  row("Environment", environmentSource ? `${shown(environmentSource.path)} (Python ${environment.version})` : "none");
  if (environmentSource) row("Chosen because", environmentSource.reason);
  const bound = new LowerBounds(part).at(subproject ?? part.root, "python")?.version;
  const oldest = bound && compareVersions(bound, pythonVersion) < 0 ? `, in a project that supports ${bound}` : "";
  row("Checked against", `Python ${pythonVersion}${oldest}`);
  row("Files", grouped(part.files.length));
  row("Import roots", ...ownRoots.map(shown));
  row("Packages in", ...[...environment.sitePaths, ...Object.values(environment.editables)].map(shown));
  const packages = [...ownRoots, ...environment.sitePaths].flatMap((root) =>
    namesIn(root).map((name) => join(root, name)),
  );
  const shipped = [...packages, ...Object.values(environment.editables)].map((each) => join(each, REGISTRY_FILE));
  row("Their registries", ...[...new Set(shipped)].filter(isFile).map(shown));
}

function printMissing(use: EnvironmentUse, cwd: string): void {
  row("Missing packages", use.missing.join(", ") || "none", ...(use.lacksMost ? [wrongEnvironmentNote(use, cwd)] : []));
}

function describeCache(): string {
  const folder = cacheFolder();
  try {
    accessSync(upwardsFrom(folder).find(isFolder) ?? folder, constants.W_OK);
  } catch {
    return `${folder} (cannot be written, so each check starts afresh)`;
  }
  const sizes = namesIn(folder).map((name) => statOf(join(folder, name))?.size ?? 0);
  const megabytes = sizes.reduce((sum, size) => sum + size, 0) / 1e6;
  return `${folder} (${counted(sizes.length, "file")}, ${megabytes.toFixed(1)} MB)`;
}

/** A label, and beside it one value a line. */
function row(label: string, ...values: string[]): void {
  const lines = (values.length > 0 ? values : ["none"]).map(
    (value, index) => `${(index === 0 ? label : "").padEnd(LABEL_WIDTH)}${printable(value)}\n`,
  );
  emit(lines.join(""), null);
}
