/** Which class a member is looked up in, and whether the object could be of a subclass instead. */
import type { Api } from "../../catalog/presence/presence.ts";
import { classAround } from "../../catalog/presence/search.ts";
import { basesOf } from "../../python/index/classes.ts";
import { bindersOf, scopeOf } from "../../python/index/scopes.ts";
import { bindArguments, formalsOf } from "../../python/index/signatures.ts";
import { type ExpressionNode, Kind, type MemberAccessNode, type ParseNode, walk } from "../../python/syntax/nodes.ts";
import { assignedBehind } from "../../python/types/bindings.ts";
import { methodOrderOf } from "../../python/types/classes.ts";
import { valuesOf } from "../../python/types/values.ts";
import type { Context } from "../context.ts";
import { isInferredUnion, isNone } from "../lookup/inferred-values.ts";
import { operandsOf } from "../lookup/operands.ts";
import { isCallOf, lookUp, referentOf, valuesAt } from "../lookup/subjects.ts";

/** One for each class that the receiver may have, `None` apart. Empty when any of them is not known. */
export function membersAt(
  context: Context,
  { d: { leftExpr: receiver, member } }: MemberAccessNode,
  keyword: string | undefined,
): Api[] {
  const name = member.d.value;
  const isSuper = isCallOf(context, receiver, "builtins.super");
  const named = isSuper ? soleBaseAround(receiver) : receiver;
  const referent = named && referentOf(context, named);
  const [step] = referent?.steps ?? [];
  if (!named || referent?.module || referent?.isConditional) return [];
  // The name that it was imported by is the surest way to the same class in another version.
  const imported = step?.module && { module: step.module, owner: step.name };
  if (imported && context.catalog.presence.ownerOf(imported))
    return [{ ...imported, name, keyword, via: isSuper ? "instance" : "class" }];
  // What inference makes of such a union would count only for an upgrade, and costs much.
  const isUpgrade = context.catalog.absences.versions !== undefined;
  if (!isUpgrade && isInferredUnion(context, named, valuesOf(context.program, named))) return [];
  const values = valuesAt(context, named).filter((value) => !isNone(value));
  const isInferred = values.some(({ inferred }) => inferred);
  const apis = values.flatMap((value): Api[] => {
    if (value.kind !== "object") return [];
    const definition = methodOrderOf(context.program, value)[0]?.definition;
    const via = value.isInstance || isSuper ? "instance" : "class";
    return definition ? [{ module: definition.module, owner: definition.name, name, via, keyword }] : [];
  });
  // Inference may not have seen every class that arrives, so it only finds what an upgrade is known to take away.
  const isSure = !isInferred || apis.every((api) => context.catalog.absences.of(api)?.isUpcoming);
  return apis.length === values.length && isSure ? apis : [];
}

/** `title = Field()` in a class with a metaclass of its own. An instance then holds a value, and not the field. */
export function isFieldDeclaration(context: Context, node: ExpressionNode): boolean {
  const source = assignedBehind(context.program, node);
  if (source.nodeType !== Kind.MemberAccess) return false;
  const { presence } = context.catalog;
  return valuesAt(context, source.d.leftExpr).some((value) => {
    const name = source.d.member.d.value;
    const owner =
      value.kind === "object" && value.isInstance ? lookUp(context, value, name).owner?.definition : undefined;
    const cls = owner && presence.ownerOf({ module: owner.module, owner: owner.name });
    return cls !== undefined && presence.classes.mayReplace(cls, name);
  });
}

/** With several bases, `super()` may lead to any of them. */
function soleBaseAround(node: ParseNode): ExpressionNode | undefined {
  const cls = classAround(node);
  const [base, other] = cls ? basesOf(cls) : [];
  return other ? undefined : base;
}

/**
 * Whether an object of the very class, and not of a subclass, gets here: the class itself by its name, what a call of it
 * makes, or a parameter to which this file passes that.
 */
export function isExact(context: Context, receiver: ExpressionNode, api: Api): boolean {
  const { presence } = context.catalog;
  const cls = presence.ownerOf(api);
  const namesClass = (node: ExpressionNode): boolean => {
    const [definition] = (referentOf(context, node) ?? context.catalog.namespaces.referentOf(node))?.definitions ?? [];
    return definition !== undefined && presence.ownerOf({ module: definition.module, owner: definition.name }) === cls;
  };
  // Compiled code, such as that of `numpy.zeros`, makes its own class.
  const isFactory = (node: ExpressionNode): boolean =>
    cls !== undefined &&
    presence.classes.isCompiled(cls) &&
    referentOf(context, node)?.steps[0]?.module?.home === "installed";
  const makesClass = (node: ExpressionNode): boolean => {
    const value = assignedBehind(context.program, node);
    return value.nodeType === Kind.Call && (namesClass(value.d.leftExpr) || isFactory(value.d.leftExpr));
  };
  if (api.via === "class") return namesClass(receiver);
  if (cls && presence.classes.choosesClass(cls)) return false;
  return makesClass(receiver) || argumentsFor(context, receiver).some(makesClass);
}

/** What the calls in this file pass for a parameter of one of its functions. */
function argumentsFor({ file, inference }: Context, node: ExpressionNode): ExpressionNode[] {
  const [binder, other] = node.nodeType === Kind.Name ? bindersOf(node) : [];
  const callee = binder?.parent?.nodeType === Kind.Parameter && !other ? binder.parent.parent : undefined;
  if (!binder || callee?.nodeType !== Kind.Function || scopeOf(callee).parent) return [];
  inference.search.dependOn([callee.d.name.d.value]);
  const passed: ExpressionNode[] = [];
  walk(file.tree, (call) => {
    if (call.nodeType !== Kind.Call || call.d.leftExpr.nodeType !== Kind.Name) return;
    if (!bindersOf(call.d.leftExpr).includes(callee.d.name)) return;
    const given = bindArguments(formalsOf(callee), operandsOf(call.d.args)).named.get(binder.d.value)?.node;
    if (given) passed.push(given);
  });
  return passed;
}
