/** Deprecations as a table for the terminal. */

import { whenOf } from "../audit/draft/prose.ts";
import { type Deprecation, qualifiedName, removalVersion } from "../model/deprecation.ts";
import { printable } from "../model/printable.ts";
import { widthOf } from "../report/text-width.ts";

const LONGEST_CONDITION = 100;
/** A few long cells overflow, and do not widen their column for all. */
const WIDEST_COLUMN = 56;

export function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, at) =>
    Math.max(0, ...cells.map((row) => widthOf(row[at] ?? "")).filter((width) => width <= WIDEST_COLUMN)),
  );
  const padded = (cell: string, at: number): string =>
    cell + " ".repeat(Math.max(0, (widths[at] ?? 0) - widthOf(cell)));
  return cells.map((row) => row.map(padded).join("  ").trimEnd());
}

/** The replacement and the condition, which has no bound on its length. */
export function remarksOn({ when, advice, lifecycle }: Pick<Deprecation, "when" | "advice" | "lifecycle">): string {
  const condition = whenOf(when);
  const names = advice.replacements.map(({ name }) => name).filter(Boolean);
  return [
    lifecycle.soft && "soft",
    condition.length > LONGEST_CONDITION ? `${condition.slice(0, LONGEST_CONDITION - 3)}...` : condition,
    names.length > 0 && `use ${names.join(" or ")}`,
  ]
    .filter(Boolean)
    .join("; ");
}

export function listTable(deprecations: Deprecation[]): string {
  const rows = deprecations.map((each) => [
    qualifiedName(each.target),
    each.target.domain === "c" ? `C ${each.target.kind}` : each.target.kind,
    each.lifecycle.deprecatedIn ?? "-",
    removalVersion(each.lifecycle) ?? "-",
    originOf(each),
    remarksOn(each),
  ]);
  rows.sort(([a = ""], [b = ""]) => a.localeCompare(b, "en"));
  return `${aligned([["Name", "Kind", "Since", "Removal", "Origin", "Notes"], ...rows]).join("\n")}\n`;
}

function originOf({ target, origin }: Deprecation): string {
  const isDirective = origin.kind === "registry" && /\.(?:py[ix]?|pxi|re?st|txt)$/i.test(origin.path);
  if (origin.kind === "docstring" || isDirective) return /\.(?:py[ix]?|pxi)$/.test(origin.path) ? "docstring" : "docs";
  return origin.kind === "annotation" && target.domain === "c" ? "header" : origin.kind;
}
