/** The requirements that a `setup.py` gives as literals, directly or through variables. */
import { bindersOf } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { isVariableName, Kind, type ParseNode, stringOf, walk } from "../../python/syntax/nodes.ts";
import { SourceFile } from "../../python/syntax/source-file.ts";
import type { DeclaredBound } from "../../workspace/requirements/discover.ts";
import { boundsOfClassifier, boundsOfRequirement, boundsOfSpecifier } from "../../workspace/requirements/specifiers.ts";

const KEYWORDS = /\b(?:python_requires|install_requires|extras_require|tests_require|classifiers)\b/g;

export function boundsOfSetupScript(source: string, text: string): DeclaredBound[] {
  return new SourceFile(source, text).nodesMatching(KEYWORDS).flatMap((node) => {
    const [keyword, value] = settingAt(node) ?? [];
    const strings = value ? stringsIn(value, new Set()) : [];
    const boundsOfLine = keyword === "classifiers" ? boundsOfClassifier : boundsOfRequirement;
    // A computed `python_requires` is a bound that cannot be read.
    const bounds =
      keyword === "python_requires"
        ? boundsOfSpecifier("python", strings.join(",") || "?")
        : strings.flatMap((each) => each.split("\n").flatMap(boundsOfLine));
    const isRuntime = keyword === "python_requires" || keyword === "install_requires";
    return bounds.map((bound) => ({ ...bound, source, isRuntime }));
  });
}

/** `install_requires=value` in a call, or `"install_requires": value` in a dictionary. */
function settingAt(node: ParseNode): [keyword: string | undefined, value: ParseNode] | undefined {
  const holder = node.nodeType === Kind.String ? node.parent?.parent : node.parent;
  if (holder?.nodeType === Kind.Argument && holder.d.name === node) return [holder.d.name.d.value, holder.d.valueExpr];
  return holder?.nodeType === Kind.DictionaryKeyEntry && holder.d.keyExpr === node.parent
    ? [stringOf(holder.d.keyExpr), holder.d.valueExpr]
    : undefined;
}

/** The string literals in an expression and in what its variables were assigned. */
function stringsIn(expression: ParseNode, seen: Set<ParseNode>): string[] {
  const strings: string[] = [];
  walk(expression, (node) => {
    if (node.nodeType === Kind.StringList) strings.push(stringOf(node) ?? "");
    const binders = node.nodeType === Kind.Name && isVariableName(node) ? bindersOf(node) : [];
    for (const value of binders.map(assignedValueOf))
      if (value && !seen.has(value)) strings.push(...stringsIn(value, seen.add(value)));
    return node.nodeType !== Kind.StringList;
  });
  return strings;
}
