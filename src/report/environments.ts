/** Tells which environments a run used, and what they lack. The wrong one gives a clean and wrong result. */
import { shownPath } from "../workspace/paths.ts";
import type { PythonSetup } from "../workspace/workspace.ts";
import { counted } from "./wording.ts";

const MAX_NAMED_IMPORTS = 20;
const MAX_NAMED_ENVIRONMENTS = 10;

export interface EnvironmentUse extends PythonSetup {
  /** How many files were checked against it. */
  files: number;
  /** The imported packages that it lacks. */
  missing: string[];
  /** Whether it lacks more of the imported packages than it has. */
  lacksMost: boolean;
}

/** The lines that go before the count of findings. */
export function environmentLines(uses: EnvironmentUse[], cwd: string): string[] {
  const lines = uses.slice(0, MAX_NAMED_ENVIRONMENTS).map((use) => {
    const { environment, pythonVersion, files } = use;
    const target = environment.version === pythonVersion ? "" : `, checked against Python ${pythonVersion}`;
    return `Environment: ${nameOf(use, cwd)}${target}${uses.length > 1 ? `, for ${counted(files, "file")}` : ""}.`;
  });
  const more = uses.length - lines.length;
  return more > 0 ? [...lines, `And ${more} more, which \`sundown doctor\` lists.`] : lines;
}

export function missingImportNotes(uses: EnvironmentUse[], cwd: string): string[] {
  return uses
    .filter(({ missing }) => missing.length > 0)
    .flatMap((use) => {
      const { missing, lacksMost } = use;
      const more = missing.length > MAX_NAMED_IMPORTS ? ` and ${missing.length - MAX_NAMED_IMPORTS} more` : "";
      const where = uses.length > 1 ? ` Looked in ${nameOf(use, cwd)}.` : "";
      const list = `Not installed, so not checked: ${missing.slice(0, MAX_NAMED_IMPORTS).join(", ")}${more}.${where}`;
      return lacksMost ? [list, wrongEnvironmentNote(use, cwd)] : [`${list} Name their environment with --python.`];
    });
}

export function wrongEnvironmentNote(use: EnvironmentUse, cwd: string): string {
  const where = use.environmentSource ? ` from ${nameOf(use, cwd)}` : "";
  return (
    `Most of the imported packages are missing${where}, so this result is incomplete. ` +
    "Install the project's dependencies, or name the environment that has them with --python."
  );
}

function nameOf({ environmentSource, environment }: PythonSetup, cwd: string): string {
  return environmentSource ? `${shownPath(cwd, environmentSource.path)} (Python ${environment.version})` : "none";
}
