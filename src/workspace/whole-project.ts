/** Lists the project's Python files when only some are checked, since a function's callers may be in any of them. */
import { InputError } from "../model/errors.ts";
import { discoverFiles, type Search } from "./discover.ts";
import { isWithin } from "./disk.ts";
import { isCSource } from "./source-kinds.ts";

/** A folder with more than this below it, such as a home folder, is not taken for one project. */
const MAX_FOLDERS = 5000;

class LimitedListings extends Map<string, ReadonlySet<string>> {
  override set(folder: string, names: ReadonlySet<string>): this {
    if (this.size >= MAX_FOLDERS) throw new InputError(`${folder}: too many folders.`);
    return super.set(folder, names);
  }
}

/** Sorted. `files` were found in `named`, and `libraries` are import roots that are not the project's own. */
export function wholeProject(
  search: Pick<Search, "cwd" | "root" | "excludes">,
  { named, files, libraries }: Record<"named" | "files" | "libraries", readonly string[]>,
): string[] {
  const { root } = search;
  const isPart = !named.some((path) => isWithin(root, path)) && files.some((path) => isWithin(path, root));
  const others = isPart ? filesUnder(search).filter((path) => !libraries.some((each) => isWithin(path, each))) : [];
  return [...new Set([...files, ...others])].filter((path) => !isCSource(path)).sort();
}

function filesUnder(search: Pick<Search, "cwd" | "root" | "excludes">): string[] {
  try {
    return discoverFiles([search.root], { ...search, notes: [], listings: new LimitedListings() });
  } catch (error) {
    // The files that were named can still be checked, on their own.
    if (error instanceof InputError) return [];
    throw error;
  }
}
