import type { Catalog } from "../../catalog/catalog.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";
import { append } from "../../model/maps.ts";
import { evaluate } from "../../model/use.ts";
import { deprecationFinding } from "../findings/build.ts";
import type { FileReport } from "../findings/file-report.ts";
import { generatorOf, summaryOf } from "./generated.ts";
import { identifiersIn } from "./tokens.ts";

/** Checks C and C++ against the `c` domain of the registries, by token. */
export function checkCSource(catalog: Catalog, text: string, report: FileReport, cwd: string): void {
  const byName = new Map<string, StagedDeprecation[]>();
  for (const deprecation of catalog.registries.inDomain("c"))
    if (deprecation.stage !== "current") append(byName, deprecation.target.name, deprecation);
  // Another file may expand the macros of a header.
  const isHeader = !/\.(?:c|cc|cpp|cxx|c\+\+|cu)$/i.test(report.locator.file);
  const generator = generatorOf(text);
  const identifiers = identifiersIn(text, catalog.sources.pythonVersion, (name) => byName.has(name));
  for (const { name, start, end, guarded, isUnexpanded } of identifiers) {
    if (isUnexpanded && !isHeader) continue;
    for (const deprecation of byName.get(name) ?? []) {
      const truth = evaluate(deprecation.when, {
        access: "get",
        call: null,
        onInstance: () => false,
        positionOf: () => null,
        selectsOverload: () => false,
      });
      // A token shows nothing of a call's arguments, so an entry that is about them is only possible.
      const match = { deprecations: [deprecation] as [StagedDeprecation], parameter: null, isCertain: truth === true };
      const finding = deprecationFinding(report.locator.locate({ start, end }), match, name, cwd);
      report.add(finding, { names: [name], offsets: [start], excuse: () => (guarded ? "guard" : undefined) });
    }
  }
  if (generator) report.condense((findings) => summaryOf(findings, generator));
}
