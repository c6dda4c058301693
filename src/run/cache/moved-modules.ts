/** A module that appears or disappears changes what an import finds only in the files that spell its name. */
import { basename, dirname } from "node:path";
import { spells } from "../../python/flow/inference/word-index.ts";
import type { Files } from "../../workspace/files.ts";
import { digestOfListing, type Snapshot } from "../../workspace/snapshot.ts";

interface Moves {
  /** Those whose entries have changed. */
  folders: string[];
  /** The files that have joined the project or left it. */
  moved: string[];
  /** The files that can reach inside the project's packages. `undefined` if a library can too. */
  importers: string[] | undefined;
}

/** The files of a snapshot that spell a moved file's name. `undefined` when the folders have changed in any other way. */
export function filesNamingMoved(
  files: Files,
  snapshot: Snapshot,
  { folders, moved, importers }: Moves,
): string[] | undefined {
  const naming: string[] = [];
  for (const folder of folders) {
    const names = moved.filter((path) => dirname(path) === folder).map((path) => basename(path));
    const before = new Map(files.list(folder));
    for (const name of names) if (!before.delete(name)) before.set(name, "file");
    const entries = [...before.keys(), ...files.list(folder).keys()];
    // A package's own file, or one with a stub or a folder of the same name, changes what other files are.
    const standsAlone = (name: string): boolean =>
      stemOf(name) !== "__init__" && entries.every((entry) => entry === name || stemOf(entry) !== stemOf(name));
    if (digestOfListing(before) !== snapshot.folders[folder]?.[1] || !names.every(standsAlone)) return undefined;
    const among = (before.has("__init__.py") && importers) || Object.keys(snapshot.files);
    naming.push(...among.filter((path) => names.some((name) => spells(files.text(path), stemOf(name)))));
  }
  return naming;
}

function stemOf(name: string): string {
  return name.replace(/(?<=.)\..*/s, "");
}
