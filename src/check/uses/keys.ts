/** Strings that name something deprecated: a `TypedDict` key, `options["dpi"]`, or an environment variable. */

import { contentsOf } from "../../python/flow/bounds/values.ts";
import type { DictionaryNode } from "../../python/syntax/nodes.ts";
import { type ExpressionNode, Kind, Operator, type StringListNode, stringOf } from "../../python/syntax/nodes.ts";
import { isTypedDict } from "../../python/types/classes.ts";
import { expectedValues, type Value } from "../../python/types/values.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { environmentVariables } from "../lookup/environment-variables.ts";
import { lookUp, plainSubject, referentOf, valuesAt } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";

const KEY_METHODS = new Set(["get", "pop", "setdefault"]);
const ENVIRONMENT = /^(?:os|posix|nt)\.(?:environb?|getenvb?|putenv|unsetenv)$/;

export const KEY = useKind({
  on: [Kind.StringList],
  mayApply(lookups, node) {
    const { bounds, catalog, path } = lookups;
    const holder = holderOf(node);
    if (!holder) {
      const display = displayWithKey(node);
      return display !== undefined && lookups.keys(contentsOf(bounds.expected(display)));
    }
    if (!lookups.refersTo(holder, (name) => ENVIRONMENT.test(name))) return lookups.keys(bounds.of(holder));
    return environmentVariables(catalog, path).some(({ target }) => target.name === stringOf(node));
  },
  find: findKey,
});

function findKey(context: Context, node: StringListNode): void {
  const key = stringOf(node);
  if (!key) return;
  const site = { node, span: spanOf(node), access: "get" as const };
  const holder = holderOf(node);
  if (holder && referentOf(context, holder)?.steps.some(({ qualified }) => ENVIRONMENT.test(qualified))) {
    judge(
      context,
      plainSubject(
        environmentVariables(context.catalog, context.file.path).filter(({ target }) => target.name === key),
      ),
      site,
    );
    return;
  }

  for (const value of mappingsOf(context, node, holder)) {
    if (value.kind === "object" && isTypedDict(value))
      judge(context, plainSubject(lookUp(context, value, key).deprecations), site);
  }
}

/** The mapping that a string is a key of, or the function that it is the first argument of. */
function holderOf({ parent }: StringListNode): ExpressionNode | undefined {
  if (parent?.nodeType === Kind.BinaryOperation) {
    return parent.d.operator === Operator.In || parent.d.operator === Operator.NotIn ? parent.d.rightExpr : undefined;
  }
  const outer = parent?.nodeType === Kind.Argument ? parent.parent : undefined;
  if (outer?.nodeType === Kind.Index) return outer.d.leftExpr;
  if (outer?.nodeType !== Kind.Call || outer.d.args[0] !== parent) return undefined;
  const callee = outer.d.leftExpr;
  return callee.nodeType === Kind.MemberAccess && KEY_METHODS.has(callee.d.member.d.value) ? callee.d.leftExpr : callee;
}

function displayWithKey(node: StringListNode): DictionaryNode | undefined {
  const { parent } = node;
  const display = parent?.nodeType === Kind.DictionaryKeyEntry && parent.d.keyExpr === node ? parent.parent : undefined;
  return display?.nodeType === Kind.Dictionary ? display : undefined;
}

function mappingsOf(context: Context, node: StringListNode, holder: ExpressionNode | undefined): Value[] {
  const { parent } = node;
  if (holder)
    return parent?.nodeType === Kind.Argument
      ? valuesAt(context, holder).filter((value) => value.kind === "object" && value.isInstance)
      : [];
  const display = displayWithKey(node);
  if (!display) return [];
  const own = valuesAt(context, display).filter((value) => value.kind === "object" && isTypedDict(value));
  return own.length > 0 ? own : expectedValues(context.program, display);
}
