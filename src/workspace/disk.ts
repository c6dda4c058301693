/** Looks at files and folders that may well not be there. What cannot be reached counts as absent. */
import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { isWithin, upwardsFrom } from "./paths.ts";

export { isWithin, slashedPath, upwardsFrom } from "./paths.ts";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Only a regular file is read, as a pipe or a device might never end. */
export function textIfAny(path: string): string {
  try {
    return isFile(path) ? readFileSync(path, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}

export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The real path of something that may not exist yet. */
export function throughLinks(path: string): string {
  const existing = upwardsFrom(path).find((each) => statOf(each)) ?? path;
  return join(realPath(existing), path.slice(existing.length));
}

/** On Windows and macOS, `c:\App` and `C:\app` are one folder. This gives the disk's spelling, and follows no link. */
export function inDiskCase(path: string): string {
  if (process.platform === "linux") return path;
  for (const above of upwardsFrom(path)) {
    const real = statOf(above) && realPath(above);
    if (real?.toLowerCase() === above.toLowerCase()) return real + path.slice(above.length);
  }
  return path;
}

/** A link gives a file two paths. If it is in one of these folders, this gives the path through that folder. */
export function throughFolders(path: string, folders: readonly string[]): string {
  if (folders.some((folder) => isWithin(path, folder))) return path;
  const real = throughLinks(path);
  const holder = folders.find((folder) => isWithin(real, realPath(folder)));
  return holder ? join(holder, real.slice(realPath(holder).length)) : path;
}
