/** Makes a checkout of a library, or the folder of one package, look installed: links to its packages, and metadata. */
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { libraryAt } from "../../audit/library/library.ts";
import { InputError } from "../../model/errors.ts";
import { textIfAny } from "../../workspace/disk.ts";
import { distributionOf } from "../../workspace/distributions.ts";
import { Files } from "../../workspace/files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { UNRELEASED } from "./packages.ts";
import { unpacked } from "./unpacked.ts";

interface Link {
  module: string;
  place: string;
  /** That of a module which is one file. It is copied, so a change to it calls for another copy. */
  text: string | null;
}

/** Returns the folder to import from. The checkout's tests, docs and scripts are not in it. */
export async function linkCheckout(path: string, shownAs: string, workspace: Workspace): Promise<string> {
  const { roots, name, version } = libraryAt(path, workspace);
  const places = roots.flatMap(({ name: module, source, stub, folders: [folder] }): Link[] =>
    folder
      ? [{ module, place: folder, text: null }]
      : [source, stub].flatMap((file) => (file ? [{ module, place: file, text: textIfAny(file) }] : [])),
  );
  const [first] = places;
  if (!first) throw new InputError(`${shownAs}: no Python package is in this folder.`);
  const libraryRoots = [...workspace.searchPaths, ...workspace.environment.sitePaths];
  const distribution = distributionOf(new Files(), libraryRoots, first.module)?.name ?? name ?? first.module;
  return unpacked(["checkout", places, distribution, version], (folder) => {
    for (const { module, place, text } of places) {
      const link = join(folder, ...module.split("."));
      mkdirSync(dirname(link), { recursive: true });
      // Windows lets anyone link to a folder, but not to a file.
      if (text === null) symlinkSync(place, link, "junction");
      else copyFileSync(place, link + extname(place));
    }
    const metadata = join(folder, `${distribution.replace(/\W+/g, "_")}-0.dist-info`);
    mkdirSync(metadata);
    writeFileSync(join(metadata, "METADATA"), `Name: ${distribution}\nVersion: ${version ?? UNRELEASED}\n`);
    writeFileSync(join(metadata, "top_level.txt"), places.map(({ module }) => `${module.split(".")[0]}\n`).join(""));
  });
}
