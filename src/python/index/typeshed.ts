import { join } from "node:path";
import { compareVersions } from "../../model/version.ts";
import { TYPESHED } from "../../workspace/assets.ts";
import type { Files } from "../../workspace/files.ts";

export const STDLIB_STUBS = join(TYPESHED, "stdlib");
/** The stubs of all distributions, merged into one import root by the build. */
export const THIRD_PARTY_STUBS = join(TYPESHED, "stubs");
/** The release of each distribution that its stubs describe, as JSON. */
export const STUB_VERSIONS = join(TYPESHED, "stub-versions.json");

/** The standard-library modules that have a stub and do not exist in this version of Python. */
export function absentStdlibModules(files: Files, pythonVersion: string): Set<string> {
  const absent = new Set<string>();
  for (const [, name = "", first = "0", last] of files
    .text(join(STDLIB_STUBS, "VERSIONS"))
    .matchAll(/^([\w.]+): *([\d.]+)-([\d.]+)?/gm)) {
    if (compareVersions(pythonVersion, first) < 0 || (last && compareVersions(pythonVersion, last) > 0)) {
      absent.add(name);
    }
  }
  return absent;
}
