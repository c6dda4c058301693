/**
 * A function, class or constant that was renamed or moved, at one use. Safe for a drop-in or a proven forward.
 *
 *     threading.activeCount()  ->  threading.active_count()
 *     collections.Mapping      ->  collections.abc.Mapping, and `import collections.abc`
 */
import type { Match } from "../../check/context.ts";
import { referentOf } from "../../check/lookup/subjects.ts";
import type { Definition } from "../../python/index/referent.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { Kind, type MemberAccessNode, type NameNode } from "../../python/syntax/nodes.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import { scopeNamesOf } from "../../python/types/bindings.ts";
import type { FixContext } from "../context.ts";
import { type ImportPath, importsThisFile, offers } from "../imports/paths.ts";
import { isInFunction, spell } from "../imports/spelling.ts";
import { type Rewrite, replace } from "../rewrite.ts";
import { adaptUse, resolvePath } from "../safety/compatibility.ts";
import { bareSpanOf, replaceInside } from "../spans.ts";
import type { Successor } from "../successor.ts";

export function replaceName(
  context: FixContext,
  match: Match,
  node: NameNode | MemberAccessNode,
  successor: Successor,
  path: ImportPath,
): Rewrite | undefined {
  // Assigning to another name, or to an attribute of another object, would patch something else.
  const patched =
    node.parent?.nodeType === Kind.MemberAccess && (successor.forward || !successor.isEquivalent)
      ? [node, node.parent]
      : [node];
  if (patched.flatMap(accessesOf).some((access) => access === "set" || access === "del")) return undefined;
  // The replacement may be written in terms of the old name.
  const isHere = ({ file, name }: Definition): boolean => file === context.file.path && name === scopeNamesOf(node)[0];
  if (path.referent.definitions.some(isHere)) return undefined;
  const resolved = resolvePath(context, match, path);
  const adapted = resolved && adaptUse(context, match, successor, resolved);
  if (!adapted) return undefined;
  const { safe, changes } = adapted;
  if (node.nodeType === Kind.MemberAccess && isInSameModule(context, node, path)) {
    const text = path.attributes.join(".");
    const title = `Replace \`${node.d.member.d.value}\` with \`${text}\``;
    return { title, safe, changes: [replace(node.d.member, text), ...changes] };
  }
  const { start, end } = bareSpanOf(context.text, node);
  const old = context.text.slice(start, end);
  const spelled = commentsIn(old).length > 0 ? undefined : spell(context, node, path);
  if (!spelled || spelled.text === old) return undefined;
  return {
    title: `Replace \`${old}\` with \`${spelled.text}\``,
    safe,
    changes: [replaceInside(context.text, node, spelled.text), ...changes, ...spelled.changes],
  };
}

/** Whether `module.old` can become `module.new`. */
function isInSameModule(
  context: FixContext,
  node: MemberAccessNode,
  { attributes: [name], referent }: ImportPath,
): boolean {
  const module = referentOf(context, node.d.leftExpr)?.module;
  if (!module || !name || referent.definitions.some(({ file }) => file === context.file.path)) return false;
  return offers(context, module, name, referent) && (isInFunction(node) || !importsThisFile(context, module));
}
