import type { Configurable } from "./option-table.ts";
import type { ProjectFiles } from "./project-files.ts";

/** The project that some paths belong to, and the options for it. A workspace is made from this. */
export interface Project {
  cwd: string;
  root: string;
  paths: string[];
  /** The folder that holds all the paths. */
  start: string;
  flags: Configurable;
  settingsFile: string | null;
  fromFile: Configurable;
  projects: ProjectFiles;
  notes: string[];
}
