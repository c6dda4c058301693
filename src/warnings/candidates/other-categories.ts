/** Most calls of `warn` are about something else than deprecation. Telling them at a glance spares running them. */
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { argumentOf } from "../../python/syntax/literals.ts";
import {
  ArgumentKind,
  callOf,
  dottedPathOf,
  isVariableName,
  Kind,
  type NameNode,
  type ParseNode,
  statementAround,
  walk,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { modelled, namespaceOf } from "../interpreter/imports.ts";
import type { Machine } from "../interpreter/machine.ts";
import { MAY_RETIRE } from "../interpreter/retiring-words.ts";
import { lineageOf } from "../interpreter/values/types.ts";
import { unknown } from "../interpreter/values/values.ts";
import { isDeprecationCategory } from "../interpreter/warn.ts";
import { referenceOf } from "./sites.ts";

const MAX_VARIABLES = 4;

/** Whether the name is the `warn` of a call whose category is plainly no deprecation. */
export function hasOtherCategory(m: Machine, module: Module, name: NameNode, known: Map<string, boolean>): boolean {
  const call = name.d.value === "warn" ? callOf(referenceOf(name)) : undefined;
  if (!call || call.d.args.some(({ d }) => d.argCategory !== ArgumentKind.Simple)) return false;
  const [message, category] = [argumentOf(call, 0, "message"), argumentOf(call, 1, "category")];
  if (message && mayRetire(message)) return false;
  if (!category) {
    // The package's own `warn` may have another default, and a message that is an instance brings its own category.
    const isStandard = dottedPathOf(call.d.leftExpr)?.[0] === "warnings" || !m.candidates.is("warn", "helper");
    return isStandard && message !== undefined && isText(message);
  }
  if (category.nodeType !== Kind.Name || !category.d.value.endsWith("Warning")) return false;
  const { value } = category.d;
  if (/Deprecat|Future/.test(value)) return false;
  return memo(known, value, () => {
    const lineage = lineageOf(m, modelled(m, "builtins", value) ?? namespaceOf(m, module)?.get(value) ?? unknown());
    return lineage.includes("builtins.Warning") && !isDeprecationCategory(lineage);
  });
}

/** Whether a message, or a variable in it, has words that may make a deprecation of any category. */
function mayRetire(message: ParseNode): boolean {
  const parts = [message];
  walk(message, (node) => {
    if (node.nodeType === Kind.Name && isVariableName(node)) parts.push(...bindersOf(node).map(statementAround));
  });
  // The statement of a parameter is its function, whose docstring does not count.
  return parts.some((part) => part.nodeType !== Kind.Function && sourceFileOf(part).mentions(MAY_RETIRE, part));
}

/** A string, one that is formatted or joined, or a variable that is only ever assigned such. */
function isText(node: ParseNode, depth = 0): boolean {
  switch (node.nodeType) {
    case Kind.StringList:
      return true;
    case Kind.BinaryOperation:
      return isText(node.d.leftExpr, depth) || isText(node.d.rightExpr, depth);
    case Kind.Call:
      return node.d.leftExpr.nodeType === Kind.MemberAccess && isText(node.d.leftExpr.d.leftExpr, depth);
    case Kind.Name: {
      const declarations = depth < MAX_VARIABLES ? bindersOf(node).map(declarationOf) : [];
      return (
        declarations.length > 0 &&
        declarations.every(
          (each) =>
            each.kind === "augmented" || (each.kind === "assignment" && each.value && isText(each.value, depth + 1)),
        )
      );
    }
    default:
      return false;
  }
}
