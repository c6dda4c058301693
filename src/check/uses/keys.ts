/** Strings that name something deprecated: a `TypedDict` key, `options["dpi"]`, or an environment variable. */
import { isTypedDict } from "../../python/engine/classes.ts";
import { expectedValues, type Value } from "../../python/engine/values.ts";
import { type ExpressionNode, Kind, Operator, type StringListNode, stringOf } from "../../python/syntax.ts";
import { type Context, spanOf } from "../context.ts";
import { environmentVariables } from "../environment-variables.ts";
import { judge } from "../judge.ts";
import { lookUp, plainSubject, referentOf, valuesAt } from "../subjects.ts";

const KEY_METHODS = new Set(["get", "pop", "setdefault"]);
const ENVIRONMENT = /^(?:os|posix|nt)\.(?:environb?|getenvb?|putenv|unsetenv)$/;

export function findKey(context: Context, node: StringListNode): void {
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
  if (!context.interest.asksKeys()) return;
  for (const value of mappingsOf(context, node, holder)) {
    if (value.kind === "object" && isTypedDict(value))
      judge(context, plainSubject(lookUp(context, value, key).knowns), site);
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

function mappingsOf(context: Context, node: StringListNode, holder: ExpressionNode | undefined): Value[] {
  const { parent } = node;
  if (holder)
    return parent?.nodeType === Kind.Argument
      ? valuesAt(context, holder).filter((value) => value.kind === "object" && value.isInstance)
      : [];
  const display = parent?.nodeType === Kind.DictionaryKeyEntry && parent.d.keyExpr === node ? parent.parent : undefined;
  if (display?.nodeType !== Kind.Dictionary) return [];
  const own = valuesAt(context, display).filter((value) => value.kind === "object" && isTypedDict(value));
  return own.length > 0 ? own : expectedValues(context.program, display);
}
