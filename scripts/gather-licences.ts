import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { PACKAGE_ROOT, TYPESHED } from "../src/workspace/assets.ts";

/** Writes the licence of every package that went into the bundle, and typeshed's, to one file. */
export function gatherLicences({ inputs }: Metafile): void {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const sections = [...folders].map((folder) => sectionFor(join(PACKAGE_ROOT, folder))).sort();
  const typeshed = `typeshed\n\n${readFileSync(join(TYPESHED, "LICENSE"), "utf8")}`;
  writeFileSync(
    join(PACKAGE_ROOT, "dist", "THIRD-PARTY-LICENSES.txt"),
    [...sections, typeshed].join(`\n${"-".repeat(79)}\n\n`),
  );
}

function sectionFor(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
    string,
    string
  >;
  const texts = readdirSync(folder)
    .filter((file) => /^(?:licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
