import type { Catalog } from "../catalog/catalog.ts";
import type { Known } from "../catalog/known.ts";
import { append } from "../model/maps.ts";
import { evaluate } from "../model/use.ts";
import { identifiersIn } from "./c-tokens.ts";
import type { FileReport } from "./file-report.ts";
import { deprecationFinding } from "./findings.ts";

/** Checks C and C++ against the `c` domain of the registries, by token. */
export function checkCSource(catalog: Catalog, text: string, report: FileReport, cwd: string): void {
  const byName = new Map<string, Known[]>();
  for (const known of catalog.registries.inDomain("c"))
    if (known.stage !== "current") append(byName, known.target.name, known);
  for (const { name, start, guarded } of identifiersIn(text, catalog.sources.pythonVersion)) {
    for (const known of byName.get(name) ?? []) {
      const truth = evaluate(known.when, {
        access: "get",
        call: null,
        onInstance: () => false,
        positionOf: () => null,
        selectsOverload: () => false,
      });
      // A token shows nothing of a call's arguments, so an entry that is about them is only possible.
      const sighting = { knowns: [known] as [Known], parameter: null, isCertain: truth === true };
      const finding = deprecationFinding(
        report.locator.locate({ start, end: start + name.length }),
        sighting,
        name,
        cwd,
      );
      report.add(finding, { names: [name], offsets: [start], excuse: () => (guarded ? "guard" : undefined) });
    }
  }
}
