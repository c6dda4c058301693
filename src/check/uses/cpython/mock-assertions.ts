/** An assertion of a mock without its `assert_`, which checks nothing: `send.called_once_with(1)`. */
import { selfTargetsOf } from "../../../python/index/classes.ts";
import { bindersOf, scopeOf } from "../../../python/index/scopes.ts";
import { signatureOf } from "../../../python/index/signatures.ts";
import { declarationOf } from "../../../python/index/targets.ts";
import { accessesOf } from "../../../python/syntax/accesses.ts";
import { argumentOf, keywordOf } from "../../../python/syntax/literals.ts";
import {
  type ExpressionNode,
  Kind,
  type MemberAccessNode,
  type NameNode,
  type ParseNode,
} from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import type { Context } from "../../context.ts";
import { isInForce, isInstance, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { useKind } from "../../use-kind.ts";
import { enclosingClass } from "../classes.ts";

const id = "mock-assertion-without-prefix";
const NAMES = new Set(["any_call", "called_once", "called_once_with", "called_with", "has_calls", "not_called"]);
const MENTIONS = new RegExp(String.raw`\b(?:${[...NAMES].join("|")})\b`, "g");
const MOCKS = ["unittest.mock.NonCallableMock"];
/** With any of these a mock may have the attribute, or let it pass. */
const PERMITTING = ["unsafe", "spec", "spec_set", "autospec"];

export const MOCK_ASSERTION = useKind({
  on: [Kind.MemberAccess],
  mayApply: ({ catalog }, node) => NAMES.has(node.d.member.d.value) && isInForce(catalog, id),
  find(context, node) {
    const { member, leftExpr } = node.d;
    if (!NAMES.has(member.d.value) || !accessesOf(node).includes("get") || isSetInFile(context, node)) return;
    if (originsOf(leftExpr).some((made) => PERMITTING.some((keyword) => keywordOf(made, keyword)))) return;
    if (isMock(context, leftExpr)) reportOccurrence(context, { id, node: member });
  },
});

/** Each attribute of a mock is a mock, and so is what calling one gives. The stubs call them `Any`. */
function isMock(context: Context, node: ExpressionNode): boolean {
  if (isInstance(context, node, MOCKS)) return true;
  if (node.nodeType === Kind.Name) return isInjected(context, node);
  return (node.nodeType === Kind.MemberAccess || node.nodeType === Kind.Call) && isMock(context, node.d.leftExpr);
}

/** Each `@patch` that is given no replacement passes its mock as one more argument. */
function isInjected({ catalog }: Context, node: NameNode): boolean {
  const { owner } = scopeOf(node);
  const [binder, other] = bindersOf(node);
  if (owner.nodeType !== Kind.Function || other) return false;
  const decorators = [...owner.d.decorators, ...(enclosingClass(owner)?.d.decorators ?? [])];
  const patches = decorators.filter(({ d: { expr } }) => {
    const callee = expr.nodeType === Kind.Call ? expr.d.leftExpr : undefined;
    const isOfObject = callee?.nodeType === Kind.MemberAccess && callee.d.member.d.value === "object";
    const patcher = callee && stdlibNameOf(catalog, isOfObject ? callee.d.leftExpr : callee);
    return patcher === "unittest.mock.patch" && !argumentOf(expr, isOfObject ? 2 : 1, "new");
  });
  return signatureOf(owner)
    .slice(0, patches.length)
    .some((formal) => formal.node.d.name === binder);
}

/** What a variable, or an attribute of `self`, is given. */
function originsOf(node: ExpressionNode): ParseNode[] {
  const method = node.nodeType === Kind.MemberAccess ? scopeOf(node).owner : undefined;
  const cls = method && enclosingClass(method);
  const attributes = cls && node.nodeType === Kind.MemberAccess ? selfTargetsOf(cls, node.d.member.d.value) : [];
  const targets = node.nodeType === Kind.Name ? bindersOf(node) : attributes;
  return [node, ...targets.map(declarationOf).flatMap((each) => ("value" in each && each.value) || [])];
}

/** As in `fake.called_with = ...` or `Mock(called_with=...)`. */
function isSetInFile({ catalog }: Context, node: MemberAccessNode): boolean {
  const mentions = catalog.sources.file(sourceFileOf(node).path).nodesMatching(MENTIONS);
  return mentions.some((name) => {
    if (name.nodeType !== Kind.Name || name.d.value !== node.d.member.d.value) return false;
    const { parent } = name;
    return parent?.nodeType !== Kind.MemberAccess || accessesOf(parent).includes("set");
  });
}
