/** The classes of warnings: which ones an expression names, and which ones a deprecation's warning derives from. */
import type { Deprecation } from "../../model/deprecation.ts";
import { ancestryOf, classesOf } from "../../python/index/classes.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { Kind, lastNameOf, type ParseNode } from "../../python/syntax/nodes.ts";

/** `undefined` unless it is a warning's class, or a tuple of them. */
export function categoriesIn(namespaces: Namespaces, node: ParseNode): string[] | undefined {
  const value = expressionBehind(namespaces.sources, node);
  const items = value.nodeType === Kind.Tuple || value.nodeType === Kind.List ? value.d.items : [value];
  const names = items.flatMap((item) => {
    const lineage = lineageAt(namespaces, item);
    // The class of a package that is not installed has only its name to go by.
    if (lineage.length === 0) return /[a-z\d]Warning$/.test(lastNameOf(item)) ? [lastNameOf(item)] : [];
    return lineage.includes("Warning") ? lineage.slice(0, 1) : [];
  });
  return names.length > 0 ? names : undefined;
}

/** The names of a class and of its ancestors. */
function lineageAt(namespaces: Namespaces, node: ParseNode): string[] {
  const classes = classesOf(namespaces, namespaces.referentOf(node));
  return ancestryOf(namespaces, classes).classes.map(({ d }) => d.name.d.value);
}

const UNRELATED = /^(?:Syntax|Runtime|Import|Unicode|Bytes|Resource|Encoding)Warning$/;

/**
 * Whether a filter for one class catches a deprecation's warning. A deprecation has only the name of its class, so
 * where the declaring file does not mention it, it is taken to derive from any that could fit.
 */
export function isCaughtBy(namespaces: Namespaces, { lifecycle, origin }: Deprecation, caught: string): boolean {
  const { category } = lifecycle;
  if (caught === "Warning" || caught === category) return true;
  if (!category) return !UNRELATED.test(caught) && caught !== "UserWarning";
  if (namespaces.builtin(category)) return false;
  const file = origin.kind === "registry" ? undefined : namespaces.sources.file(origin.path);
  const lineages = file?.nodesMatching(new RegExp(`\\b${category}\\b`, "g")).map((name) => {
    const isAttribute = name.parent?.nodeType === Kind.MemberAccess && name.parent.d.member === name;
    return lineageAt(namespaces, isAttribute && name.parent ? name.parent : name);
  });
  return lineages?.find((lineage) => lineage.includes("Warning"))?.includes(caught) ?? !UNRELATED.test(caught);
}
