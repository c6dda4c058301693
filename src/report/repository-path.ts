/** CI services read each path from the root of the repository, while a job may run in any folder. */
import { dirname, join, resolve } from "node:path";
import { memo } from "../model/maps.ts";
import { isFolder, isWithin, realPath, slashedPath, textIfAny, upwardsFrom } from "../workspace/disk.ts";

/**
 * Returns a function that turns a path from `cwd` into one from the repository's root. `checkout` is the folder that
 * the service names in the environment. A file in no repository and no checkout keeps its path.
 */
export function repositoryPaths(cwd: string, checkout: string | undefined): (path: string) => string {
  const checkoutPath = checkout ? realPath(resolve(checkout)) : undefined;
  const roots = new Map<string, string | undefined>();
  const rootOf = (folder: string): string | undefined =>
    memo(roots, folder, () =>
      upwardsFrom(folder).find((above) => isRepository(above) || realPath(above) === checkoutPath),
    );
  return (path) => {
    const file = resolve(cwd, path);
    const own = rootOf(cwd);
    // The job's own repository counts for all that is in it, a vendored clone included.
    const root = own && isRepository(own) && isWithin(file, own) ? own : rootOf(dirname(file));
    return root ? slashedPath(root, file) : path;
  };
}

/** In a worktree and in a submodule, `.git` is a file. A submodule belongs to the repository around it. */
function isRepository(folder: string): boolean {
  const git = join(folder, ".git");
  return isFolder(git) || /^gitdir:.*[\\/]worktrees[\\/][^\\/]+$/.test(textIfAny(git).trim());
}
