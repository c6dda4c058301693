import { memo } from "../../model/maps.ts";

const patterns = new Map<string, RegExp>();

/** `*` spans dots, and the name of a module or a class covers what is in it. */
export function matchesName(glob: string, names: string[]): boolean {
  const pattern = memo(patterns, glob, () => {
    const source = glob
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replace(/\*+/g, ".*")
      .replaceAll("?", ".");
    return new RegExp(`^${source}(?:$|\\.)`);
  });
  return names.some((name) => pattern.test(name));
}
