/** typeshed's stubs describe one release of each library, which may be later than the installed one. */
import type { Deprecation } from "../model/deprecation.ts";
import { compareVersions, isVersion } from "../model/version.ts";
import { STUB_VERSIONS, THIRD_PARTY_STUBS } from "../python/index/typeshed.ts";
import type { Files } from "../workspace/files.ts";
import type { Package } from "./packages.ts";
import { normalisedPackage } from "./staged.ts";

/** Whether a bundled stub's mark may have come after the installed release. The library's own code then decides. */
export function isAheadOfInstalled(
  files: Files,
  { origin, lifecycle }: Deprecation,
  installed: () => Package,
): boolean {
  if (!origin.path.startsWith(THIRD_PARTY_STUBS)) return false;
  const { name, version } = installed();
  const described = Object.entries(JSON.parse(files.text(STUB_VERSIONS) || "{}") as Record<string, string>);
  const since =
    lifecycle.deprecatedIn ?? described.find(([each]) => normalisedPackage(each) === normalisedPackage(name))?.[1];
  return since !== undefined && version !== null && isVersion(version) && compareVersions(version, since) < 0;
}
