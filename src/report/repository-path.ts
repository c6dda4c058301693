import { isAbsolute, relative, resolve, sep } from "node:path";

/**
 * A CI service reads a path from the root of its checkout, which it names in the environment, while a job may run
 * in any folder below it.
 */
export function repositoryPath(path: string, cwd: string, root: string | undefined): string {
  if (!root) return path;
  const fromRoot = relative(root, resolve(cwd, path)).split(sep).join("/");
  return fromRoot.startsWith("../") || isAbsolute(fromRoot) ? path : fromRoot;
}
