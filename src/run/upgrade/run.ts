/** `--upgrade`: checks the project as if other versions of some packages were installed. */
import { canonicalName } from "../../model/package-name.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Run } from "../run.ts";
import { compareRuns } from "./compare.ts";
import type { FetchProgress } from "./installer.ts";
import { type Offer, offerFor } from "./offers.ts";
import { planUpgrade } from "./packages.ts";

export async function runUpgrade(
  workspace: Workspace,
  check: (workspace: Workspace) => Promise<Run>,
  show?: FetchProgress,
): Promise<Run> {
  const offers: Offer[] = [];
  for (const what of workspace.settings.upgrades.targets) offers.push(await offerFor(what, workspace, show));
  const upgrade = planUpgrade(workspace, offers);
  const { dropped: _dropped, ...importPaths } = upgrade.upgraded;
  const before = await check({ ...workspace, upgraded: upgrade.upgraded });
  const after = await check({ ...workspace, ...importPaths });
  const findings = compareRuns(before.report.findings, after.report.findings, upgrade);
  const affected = new Set(findings.map((finding) => finding.upgrade && canonicalName(finding.package ?? "")));
  const upgrades = upgrade.packages.flatMap(({ isNamed, ...each }) =>
    isNamed || affected.has(canonicalName(each.package)) ? [each] : [],
  );
  const { unresolvedImports } = after.report;
  return {
    ...before,
    report: { ...after.report, findings, upgrades },
    notes: [...new Set([...before.notes, ...after.notes, ...upgrade.notes])],
    environments: before.environments.map((each) => ({
      ...each,
      missing: each.missing.filter((name) => unresolvedImports.includes(name)),
    })),
  };
}
