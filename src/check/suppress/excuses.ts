import type { Suppression } from "../../model/finding.ts";
import type { LineMap } from "../../model/line-map.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import { contextOfVersion } from "../absence/report.ts";
import type { Context, Match } from "../context.ts";
import { isInDeprecatedScope } from "./deprecated-scope.ts";
import { isExpected } from "./expected.ts";
import { importsBehind, isGuarded } from "./guards.ts";
import { isPlumbing } from "./plumbing.ts";

/** Why the code around a use leaves its author nothing to do about it, if it does. */
export function excuseFor(context: Context, match: Match, lines: LineMap): Suppression | undefined {
  const isExpectedAt = (node: ParseNode): boolean => isExpected(context, { ...match, site: { ...match.site, node } });
  // A module or a variable warns where it is imported, and a function where it is called.
  const warnsOnImport = !/function|method|class/.test(match.deprecations[0].target.kind);
  const imports = warnsOnImport ? importsBehind(context, match.site.node) : [];
  if (isExpected(context, match) || (imports.length > 0 && imports.every(isExpectedAt))) return "expected";
  if (isGuarded(contextOfVersion(context, match), match)) return "guard";
  const isExcused = (node: ParseNode): boolean => isInDeprecatedScope(context, node, lines) || isExpectedAt(node);
  const goesWithApi = isInDeprecatedScope(context, match.site.node, lines) || isPlumbing(context, match, isExcused);
  return goesWithApi ? "deprecated-scope" : undefined;
}
