/**
 * A function, class or constant that was renamed or moved, at one use. Safe for a drop-in or a proven forward.
 *
 *     threading.activeCount()  ->  threading.active_count()
 *     collections.Mapping      ->  collections.abc.Mapping, and `import collections.abc`
 */
import type { Context, Match } from "../../check/context.ts";
import { referentOf, subjectOfReferent } from "../../check/lookup/subjects.ts";
import { Kind, type MemberAccessNode, type NameNode } from "../../python/syntax/nodes.ts";
import { callFit } from "../call-fit.ts";
import { bareSpanOf, replaceInside } from "../extent.ts";
import { type Rewrite, replace } from "../rewrite.ts";
import { type Address, isSameObject, spell } from "../spelling.ts";
import type { Successor } from "../successor.ts";

export function replaceName(
  context: Context,
  match: Match,
  node: NameNode | MemberAccessNode,
  successor: Successor,
  address: Address,
): Rewrite | undefined {
  const { access } = match.site;
  const fit =
    address.attributes.length > 1
      ? { safe: successor.isEquivalent, changes: [] }
      : callFit(context, match, successor, subjectOfReferent(context, address.referent));
  // Assigning to another name would patch something else.
  if (!fit || access === "set" || access === "del") return undefined;
  const { start, end } = bareSpanOf(context.text, node);
  const old = context.text.slice(start, end);
  const [name, ...rest] = address.attributes;
  const base = node.nodeType === Kind.MemberAccess ? referentOf(context, node.d.leftExpr) : undefined;
  const isBeside =
    base?.module &&
    name &&
    context.catalog.ofModule(base.module.name, base.module).length === 0 &&
    isSameObject(context, context.catalog.namespaces.attribute(base, name), address.referent);
  if (node.nodeType === Kind.MemberAccess && isBeside) {
    const text = [name, ...rest].join(".");
    return {
      title: `Replace \`${node.d.member.d.value}\` with \`${text}\``,
      safe: fit.safe,
      changes: [replace(node.d.member, text), ...fit.changes],
    };
  }
  const spelled = old.includes("#") ? undefined : spell(context, node, address);
  if (!spelled || spelled.text === old) return undefined;
  return {
    title: `Replace \`${old}\` with \`${spelled.text}\``,
    safe: fit.safe,
    changes: [replaceInside(context.text, node, spelled.text), ...fit.changes, ...spelled.changes],
  };
}
