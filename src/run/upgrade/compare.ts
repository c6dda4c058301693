/** Makes one list of findings out of a check of the installed versions and a check of the new ones. */
import { compareFindings, type Finding } from "../../model/finding.ts";
import { compareVersions, isVersion } from "../../model/version.ts";
import { upgradeOf } from "../../report/upgrades.ts";
import type { Upgrade } from "./packages.ts";

function placeOf({ path, cell, line, column }: Finding): string {
  return `${path} ${cell} ${line} ${column}`;
}

/**
 * The findings are those of the new versions. The first check adds what they have dropped, which it can find by the old
 * types, and explain and fix by the old advice.
 */
export function compareRuns(before: Finding[], after: Finding[], { packages, upgraded }: Upgrade): Finding[] {
  const earlier = new Map(before.map((finding) => [placeOf(finding), finding]));
  const later = new Set(after.map(placeOf));
  // The second check still sees the old copy of a dropped module.
  const isDropped = ({ symbol }: Finding): boolean => Object.hasOwn(upgraded.dropped, symbol?.split(".")[0] ?? "");

  const ofNewVersion = after.flatMap((finding): Finding[] => {
    const was = earlier.get(placeOf(finding));
    if (finding.rule === "unused-ignore") return was ? [finding] : [];
    // What is to replace it may not exist until the upgrade.
    const fix = was?.fix ?? (finding.fix && { ...finding.fix, safe: false });
    if (was?.origin === "upgrade" && (finding.rule === "removed" || isDropped(was)))
      return [{ ...was, fix, upgrade: "breaks" }];
    if (!upgradeOf(packages, finding)) return [finding];
    const effect = finding.rule === "removed" ? "breaks" : "warns";
    const isNew = was?.rule !== finding.rule && was?.rule !== "removed" && finding.rule !== "soft-deprecated";
    return [{ ...finding, fix, ...(isNew && { upgrade: effect }) }];
  });

  const ofOldVersion = before.flatMap((finding): Finding[] => {
    if (later.has(placeOf(finding))) return [];
    if (finding.origin === "upgrade") return [{ ...finding, upgrade: "breaks" }];
    const upgrade = upgradeOf(packages, finding);
    if (finding.rule !== "deprecated" || !upgrade || !mayHaveExpired(finding, upgrade.to)) return [];
    const release = `${upgrade.package} ${upgrade.to ?? "in its new version"}`;
    return [
      {
        ...finding,
        message: `${finding.message} (${release} no longer warns of this, so it may fail or act otherwise.)`,
      },
    ];
  });
  return [...ofNewVersion, ...ofOldVersion].sort(compareFindings);
}

/** A warning about an argument goes when the argument is refused or ignored, which no signature need show. */
function mayHaveExpired({ parameter, removedIn }: Finding, version: string | null): boolean {
  if (removedIn && version && isVersion(removedIn) && isVersion(version))
    return compareVersions(removedIn, version) <= 0;
  return parameter !== null;
}
