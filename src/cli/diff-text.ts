import type { Difference, Removed } from "../audit/diff/compare.ts";
import { type Deprecation, qualifiedName, removalVersion, UNKNOWN_LIFECYCLE } from "../model/deprecation.ts";
import { aligned, remarksOn } from "./list-table.ts";

export function differenceAsText({ deprecated, removed }: Difference): string {
  const section = (title: string, rows: string[][]): string[] => {
    const lines = aligned(rows.toSorted(([a = ""], [b = ""]) => a.localeCompare(b, "en")));
    return rows.length > 0 ? [`${title} (${rows.length}):\n${lines.map((line) => `  ${line}\n`).join("")}`] : [];
  };
  return [
    ...section("Newly deprecated", deprecated.map(deprecatedRow)),
    ...section("Removed after a deprecation", removed.filter(({ deprecation }) => deprecation).map(removedRow)),
    ...section("Removed without a deprecation", removed.filter(({ deprecation }) => !deprecation).map(removedRow)),
  ].join("\n");
}

function deprecatedRow(each: Deprecation): string[] {
  const removal = removalVersion(each.lifecycle);
  const remarks = [remarksOn(each), removal && `to be removed in ${removal}`];
  return [qualifiedName(each.target), each.target.kind, remarks.filter(Boolean).join("; ")];
}

function removedRow({ targets, parameter, survivor, deprecation }: Removed): string[] {
  const [name = "", ...others] = targets.map(qualifiedName);
  const since = deprecation?.lifecycle.deprecatedIn;
  const remarks = [
    parameter?.successor && `its position now has \`${parameter.successor}\``,
    survivor && `still at ${survivor}`,
    since && `deprecated in ${since}`,
    deprecation && remarksOn({ when: { kind: "always" }, advice: deprecation.advice, lifecycle: UNKNOWN_LIFECYCLE }),
    others.length > 0 &&
      `also ${others.slice(0, 2).join(", ")}${others.length > 2 ? ` and ${others.length - 2} more` : ""}`,
  ];
  const shown = parameter === null ? [name, targets[0]?.kind ?? ""] : [`${name}(${parameter.name})`, "parameter"];
  return [...shown, remarks.filter(Boolean).join("; ")];
}
