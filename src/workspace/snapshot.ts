import { createHash } from "node:crypto";
import { statSync } from "node:fs";

/** How a file or a folder was when it was read. An empty stamp is one that cannot be trusted. */
export type FileState = [stamp: string, digest: string];

/** The files and folders that some result was made from. */
export interface Snapshot {
  files: Record<string, FileState>;
  folders: Record<string, FileState>;
}

/** A file changed again this soon might keep its times, as some file systems count in whole seconds. */
const SETTLED_AFTER_MS = 2000;
const BEARS_ON_IMPORTS = /\.(?:py[ix]?|pxi|so|pyd|dist-info|egg-info)$|^(?:py\.typed|deprecations\.toml)$/;

export function hasSameStamps(earlier: Snapshot, later: Snapshot): boolean {
  return (["files", "folders"] as const).every((part) =>
    Object.entries(earlier[part]).every(([path, [stamp]]) => stamp === later[part][path]?.[0]),
  );
}

export function digestOf(content: string | Buffer): string {
  return createHash("sha1").update(content).digest("base64url");
}

/** What shows, without a read, that a file is as it was. */
export function stampOf(path: string): { stamp: string; size: number } {
  const { size, mtimeMs, ctimeMs, ino } = statSync(path);
  return { size, stamp: Date.now() - ctimeMs < SETTLED_AFTER_MS ? "" : `${size} ${mtimeMs} ${ctimeMs} ${ino}` };
}

/** Only the entries that can change what an import finds, so that logs and build products come and go freely. */
export function digestOfListing(listing: ReadonlyMap<string, string>): string {
  const entries = [...listing].filter(
    ([name, kind]) => BEARS_ON_IMPORTS.test(name) || (kind === "folder" && !/^\.|^__pycache__$/.test(name)),
  );
  return digestOf(entries.sort().join("/"));
}
