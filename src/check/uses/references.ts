/**
 * Names and attributes: `old`, `lib.old()`, `till.unlock`, `box.colour = "red"`, and the descriptors behind them.
 */
import type { Access } from "../../model/condition.ts";
import { classAttributeOf, classOf } from "../../python/engine/classes.ts";
import type { Operand, Operands } from "../../python/engine/signatures.ts";
import type { Referent } from "../../python/referent.ts";
import {
  dottedPathOf,
  type ExpressionNode,
  Kind,
  type MemberAccessNode,
  type NameNode,
  type ParseNode,
} from "../../python/syntax.ts";
import { type Context, type Site, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { operandsOf, positional } from "../operands.ts";
import { isCallOf, methodSubject, plainSubject, referentOf, subjectsOf, valuesAt } from "../subjects.ts";

const DESCRIPTOR_METHODS: Partial<Record<Access, string>> = { set: "__set__", del: "__delete__" };

export function findReference(context: Context, node: NameNode | MemberAccessNode): void {
  const sites = sitesOf(context, node).filter(
    ({ access }) => node.nodeType !== Kind.Name || (access !== "set" && access !== "del"),
  );
  if (sites.length === 0) return;
  const before = context.sightings.length;
  const name = node.nodeType === Kind.Name ? node.d.value : node.d.member.d.value;
  const worthAsking = node.nodeType === Kind.MemberAccess && context.interest.asksMember(name);
  for (const subject of subjectsOf(context, node, worthAsking)) for (const site of sites) judge(context, subject, site);
  const referent = referentOf(context, node);
  if (referent) findModule(context, node, referent, context.sightings.length > before);
  else if (node.nodeType === Kind.MemberAccess && context.interest.asksDescriptor(name))
    findDescriptor(context, node, sites);
}

export function nameSpanOf(node: ParseNode): Site["span"] {
  return spanOf(node.nodeType === Kind.MemberAccess ? node.d.member : node);
}

/** An augmented assignment both reads and writes. A declaration is no use at all. */
function sitesOf(context: Context, node: NameNode | MemberAccessNode): Site[] {
  const span = nameSpanOf(node);
  const operands = operandsAt(context, node);
  return (operands ? ["call" as const] : accessesOf(node)).map((access) => ({ node, span, access, operands }));
}

/** The arguments with which an expression is called where it stands: directly, as a decorator, or by `partial`. */
export function operandsAt(context: Context, node: ExpressionNode): Operands | undefined {
  const { parent } = node;
  if (parent?.nodeType === Kind.Call && parent.d.leftExpr === node) return operandsOf(parent.d.args);
  if (parent?.nodeType === Kind.Decorator) return positional({ decoratedBy: parent });
  const call = parent?.nodeType === Kind.Argument ? parent.parent : undefined;
  if (call?.nodeType !== Kind.Call || call.d.args[0] !== parent || !isPartial(context, call)) return undefined;
  return { ...operandsOf(call.d.args.slice(1)), morePositional: true, moreKeywords: true };
}

export function isPartial(context: Context, node: ParseNode | undefined): boolean {
  return isCallOf(context, node, "functools.partial");
}

export function accessesOf(node: ParseNode): Access[] {
  const { parent } = node;
  switch (parent?.nodeType) {
    case Kind.Assignment:
      return [parent.d.leftExpr === node ? "set" : "get"];
    case Kind.AugmentedAssignment:
      return parent.d.leftExpr === node ? ["get", "set"] : ["get"];
    case Kind.TypeAnnotation:
      return parent.d.valueExpr === node ? [] : ["get"];
    case Kind.For:
    case Kind.ComprehensionFor:
      return [parent.d.targetExpr === node ? "set" : "get"];
    case Kind.WithItem:
      return [parent.d.target === node ? "set" : "get"];
    case Kind.Del:
      return ["del"];
    case Kind.Tuple:
    case Kind.List:
    case Kind.Unpack:
      return accessesOf(parent).map((access) => (access === "subclass" ? "get" : access));
    case Kind.Index:
      return parent.d.leftExpr === node && accessesOf(parent).includes("subclass") ? ["subclass"] : ["get"];
    case Kind.Argument:
      return [parent.parent?.nodeType === Kind.Class && !parent.d.name ? "subclass" : "get"];
    default:
      return ["get"];
  }
}

/** The value that is assigned to a target, where it is a whole expression. */
export function assignedTo(node: ParseNode): Operand {
  return node.parent?.nodeType === Kind.Assignment ? { node: node.parent.d.rightExpr } : {};
}

/** A dotted name gets one finding: for what it names, else for the deprecated module that it comes from. */
function findModule(
  context: Context,
  node: NameNode | MemberAccessNode,
  referent: Referent,
  isReported: boolean,
): void {
  const { parent } = node;
  const continues = parent?.nodeType === Kind.MemberAccess && parent.d.leftExpr === node && referentOf(context, parent);
  if (continues || isReported) return;
  const { catalog } = context;
  const chain: [NameNode | MemberAccessNode, Referent][] = [[node, referent]];
  for (let link: ParseNode = node; link.nodeType === Kind.MemberAccess; link = link.d.leftExpr) {
    const base = referentOf(context, link.d.leftExpr);
    if (base) chain.unshift([link.d.leftExpr as NameNode | MemberAccessNode, base]);
  }
  for (const [link, each] of chain) {
    const name = each.module?.name ?? each.absent;
    const found =
      name !== undefined && !each.isDoubtful
        ? catalog.ofModule(name, each.module)
        : link.nodeType === Kind.Name
          ? catalog.ofHomeModule(each)
          : [];
    // A warning at a module's top level is raised by the import, which an attribute stands for only if it is lazy.
    const knowns = found.filter(({ origin }) => origin.kind !== "warning" || !isImported(context, link));
    if (knowns.length === 0) continue;
    judge(context, plainSubject(knowns, each), { node: link, span: nameSpanOf(link), access: "get" });
    return;
  }
}

function isImported({ catalog, file }: Context, node: ParseNode): boolean {
  const last = node.nodeType === Kind.MemberAccess ? dottedPathOf(node)?.at(-1) : undefined;
  return (
    !last ||
    catalog.namespaces
      .outlineOf(file.path)
      .imports.some(({ module, name }) => name === last || module.split(".").includes(last))
  );
}

function findDescriptor(context: Context, node: MemberAccessNode, sites: Site[]): void {
  for (const receiver of valuesAt(context, node.d.leftExpr)) {
    if (receiver.kind !== "object") continue;
    for (const descriptor of classAttributeOf(context.program, receiver, node.d.member.d.value)) {
      if (descriptor.kind !== "object" || !descriptor.isInstance) continue;
      for (const { access, span } of sites) {
        const method = DESCRIPTOR_METHODS[access] ?? "__get__";
        if (!receiver.isInstance && method !== "__get__") continue;
        const instance: Operand = { value: receiver.isInstance ? receiver : "none" };
        const owner = { value: classOf(receiver) };
        const second = method === "__get__" ? [owner] : method === "__set__" ? [assignedTo(node)] : [];
        const subject = methodSubject(context, descriptor, method);
        if (subject) judge(context, subject, { node, span, access: "call", operands: positional(instance, ...second) });
      }
    }
  }
}
