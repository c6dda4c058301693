/** What the readers of the environment managers have in common. None of them starts its tool. */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { namesIn, statOf } from "../../disk.ts";
import type { ProjectFiles } from "../../project-files.ts";

/** Where a project's environment may be. One that does not exist is passed over. */
export interface Candidate {
  /** The environment's folder, or its interpreter. */
  path: string;
  /** Why it is the project's. It completes "Chosen because". */
  reason: string;
  /** The file that gives the path, which gets a note if nothing is there. */
  namedIn?: string;
  /** PDM's `__pypackages__`, which holds the packages in place of a virtual environment. */
  localPackages?: string;
}

/** Gives the candidates for the project in a folder, the likeliest first. */
export type Manager = (folder: string, projects: ProjectFiles) => Candidate[];

/** Poetry, PDM, Pipenv and Hatch all put such a hash of the project's path in an environment's name. */
export function shortHash(algorithm: "md5" | "sha256", path: string): string {
  return createHash(algorithm).update(path).digest("base64url").slice(0, 8);
}

/** The matching environments in a folder. Of several, the last one made is the likeliest to be in use. */
export function environmentsIn(folder: string, matches: (name: string) => boolean): string[] {
  const madeAt = (path: string): number => statOf(join(path, "pyvenv.cfg"))?.mtimeMs ?? 0;
  return namesIn(folder)
    .filter((name) => !name.startsWith(".") && matches(name))
    .map((name) => join(folder, name))
    .sort((a, b) => madeAt(b) - madeAt(a));
}
