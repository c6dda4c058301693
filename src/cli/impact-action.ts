import type { Impact } from "../model/impact.ts";
import { printableJson } from "../model/printable.ts";
import { counted } from "../report/wording.ts";
import { type ImpactOptions, impactOn } from "../run/impact/impact.ts";
import { aligned } from "./list-table.ts";
import { emit, note, progressLine } from "./terminal.ts";

interface ImpactFlags extends ImpactOptions {
  format: "text" | "json";
  output?: string;
}

/** Returns the exit status. */
export async function impactAction(folders: string[], flags: ImpactFlags): Promise<number> {
  const progress = progressLine();
  const impact = await impactOn(folders, flags, { onProgress: progress.update, onFetch: note }).finally(progress.clear);
  emit(flags.format === "json" ? `${printableJson(impact, 2)}\n` : tablesOf(impact), flags.output ?? null);
  for (const { name, error, unchecked } of impact.projects) {
    if (error) note(`note: ${name} could not be checked: ${error}`);
    if (unchecked.length > 0)
      note(`note: ${name} has ${counted(unchecked.length, "file")} that could not be fully checked.`);
  }
  const checked = impact.projects.filter(({ error }) => error === null);
  const broken = checked.filter(({ breaks }) => breaks);
  note(`${broken.length} of ${counted(checked.length, "checked project")} would break.`);
  return checked.length === 0 ? 2 : broken.length > 0 ? 1 : 0;
}

function tablesOf({ apis, projects }: Impact): string {
  const byApi = apis.map(({ symbol, parameter, effect, projects: users, uses }) => [
    parameter ? `${symbol}(${parameter}=...)` : symbol,
    effect,
    String(users.length),
    String(uses),
  ]);
  const byProject = projects
    .toSorted((a, b) => (b.breaks ?? -1) - (a.breaks ?? -1))
    .map(({ name, breaks, warns }) => [name, String(breaks ?? "not checked"), String(warns ?? "")]);
  const tables = [
    ...(apis.length > 0 ? [[["API", "Effect", "Projects", "Uses"], ...byApi]] : []),
    [["Project", "Breaks", "Starts to warn"], ...byProject],
  ];
  return tables.map((rows) => `${aligned(rows).join("\n")}\n`).join("\n");
}
