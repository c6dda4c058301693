/**
 * Reports what Python warns about as it compiles a file. That needs no types, and it holds whether or not the line ever
 * runs, so no guard or warning filter in the file excuses it.
 */
import type { Catalog } from "../../catalog/catalog.ts";
import type { Fix } from "../../model/finding.ts";
import { compareVersions } from "../../model/version.ts";
import { endOf, statementAround } from "../../python/syntax/nodes.ts";
import { deprecationFinding } from "../findings/build.ts";
import type { FileReport } from "../findings/file-report.ts";
import type { Locator } from "../findings/locator.ts";
import { ESCAPES } from "./escapes.ts";
import { JUMP_OUT_OF_FINALLY } from "./finally-jumps.ts";
import type { CompilerWarning } from "./kind.ts";
import { NUMBER_BEFORE_KEYWORD } from "./numbers.ts";

const KINDS = [ESCAPES, NUMBER_BEFORE_KEYWORD, JUMP_OUT_OF_FINALLY];
/** Before it, the compiler gave a `DeprecationWarning`. */
const SYNTAX_WARNINGS_FROM = "3.12";

export function checkCompileTime(catalog: Catalog, path: string, report: FileReport, cwd: string): void {
  if (path.endsWith(".pyi")) return;
  const { sources, registries } = catalog;
  const file = sources.file(path);
  const category =
    compareVersions(sources.pythonVersion, SYNTAX_WARNINGS_FROM) < 0 ? "DeprecationWarning" : "SyntaxWarning";
  for (const kind of KINDS) {
    for (const node of new Set(file.untrackedNodesMatching(kind.near))) {
      for (const { id, span, fix } of kind.find(node, file)) {
        const deprecation = registries.behaviour(id);
        if (!deprecation) continue;
        const location = report.locator.locate(span);
        const finding = deprecationFinding(
          location,
          { deprecations: [deprecation], parameter: null, isCertain: true },
          id,
          cwd,
        );
        // No comment can stand inside a string, so one after its last line counts too.
        const offsets = [span.start, statementAround(node).start, endOf(node) - 1];
        const kept = report.add({ ...finding, category }, { names: [id], offsets });
        if (kept && !kept.suppressed && fix) kept.fix = located(fix, report.locator);
      }
    }
  }
}

function located({ title, safe, changes }: NonNullable<CompilerWarning["fix"]>, locator: Locator): Fix {
  const edits = changes.map((change) => {
    const { path: _path, ...range } = locator.locate(change);
    return { ...range, text: change.text };
  });
  return { title, safe, edits };
}
