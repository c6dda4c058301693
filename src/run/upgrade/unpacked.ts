/** The folders in the cache that hold the new versions of packages, laid out as an installer would leave them. */
import { randomUUID } from "node:crypto";
import { mkdirSync, renameSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { causeOf, InputError } from "../../model/errors.ts";
import { cacheFolder } from "../../workspace/cache-folder.ts";
import { isFolder, namesIn, statOf } from "../../workspace/disk.ts";
import { digestOf } from "../../workspace/snapshot.ts";

const UNUSED_FOR_MS = 30 * 24 * 60 * 60 * 1000;

/** The folder for a key. `fill` makes its content the first time, and other runs see it whole or not at all. */
export async function unpacked(key: unknown, fill: (folder: string) => void | Promise<void>): Promise<string> {
  const all = join(cacheFolder(), "upgrades");
  const folder = join(all, digestOf(JSON.stringify(key)));
  const draft = join(all, `${randomUUID()}.tmp`);
  try {
    if (isFolder(folder)) {
      utimesSync(folder, new Date(), new Date());
      return folder;
    }
    mkdirSync(draft, { recursive: true, mode: 0o700 });
    await fill(draft);
    renameSync(draft, folder);
    prune(all);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Another run may have been quicker.
    if (!isFolder(folder)) throw new InputError(`--upgrade: ${all} cannot be written: ${causeOf(error)}`);
  } finally {
    if (isFolder(draft)) rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

function prune(all: string): void {
  for (const path of namesIn(all).map((name) => join(all, name)))
    if (Date.now() - (statOf(path)?.mtimeMs ?? Date.now()) > UNUSED_FOR_MS)
      rmSync(path, { recursive: true, force: true });
}
