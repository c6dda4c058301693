/** pixi keeps conda environments in `.pixi/envs`, which is a link when they are detached from the project. */
import { join } from "node:path";
import { namesIn } from "../../disk.ts";
import { installationAt } from "../installation.ts";
import type { Manager } from "./candidate.ts";

export const pixi: Manager = (folder, projects) => {
  if (!projects.has(folder, ".pixi")) return [];
  const home = join(folder, ".pixi", "envs");
  // An environment may hold only tools in other languages, and that is no fault.
  return [...new Set(["default", ...namesIn(home)])]
    .map((name) => ({ path: join(home, name), reason: "it is pixi's environment for the project" }))
    .filter(({ path }) => installationAt(path));
};
