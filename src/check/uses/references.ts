/**
 * Names and attributes: `old`, `lib.old()`, `till.unlock`, `box.colour = "red"`, and the descriptors behind them.
 */

import type { Access } from "../../model/condition.ts";
import type { Referent } from "../../python/index/referent.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { mangledAt } from "../../python/syntax/mangling.ts";
import { dottedPathOf, Kind, type MemberAccessNode, type NameNode, type ParseNode } from "../../python/syntax/nodes.ts";
import { classAttributeOf, classOf } from "../../python/types/classes.ts";
import type { Operand, Operands } from "../../python/types/signatures.ts";
import { type Context, type Site, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { operandsAt, positional } from "../lookup/operands.ts";
import { isCallOf, methodSubject, plainSubject, referentOf, subjectsOf, valuesAt } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";

const DESCRIPTOR_METHODS: Partial<Record<Access, string>> = { set: "__set__", del: "__delete__" };

export const REFERENCE = useKind({
  on: [Kind.Name, Kind.MemberAccess],
  mayApply(lookups, node) {
    if (node.nodeType === Kind.Name) return lookups.referent(node) || lookups.localName(node);
    const { bounds } = lookups;
    if (bounds.referentsOf(node).length > 0 && mayLeadToDeprecated(lookups, node)) return true;
    if (lookups.inferredReferent(node)) return true;
    return lookups.member(lookups.valuesOf(node.d.leftExpr), mangledAt(node, node.d.member.d.value), node);
  },
  find: findReference,
});

/** The last link of a dotted name answers for the modules before it. */
function mayLeadToDeprecated(lookups: Lookups, node: ParseNode): boolean {
  return (
    lookups.referent(node) || (node.nodeType === Kind.MemberAccess && mayLeadToDeprecated(lookups, node.d.leftExpr))
  );
}

function findReference(context: Context, node: NameNode | MemberAccessNode): void {
  const sites = sitesOf(context, node).filter(
    ({ access }) => node.nodeType !== Kind.Name || (access !== "set" && access !== "del"),
  );
  if (sites.length === 0) return;
  const before = context.matches.length;
  for (const subject of subjectsOf(context, node)) for (const site of sites) judge(context, subject, site);
  const referent = referentOf(context, node);
  if (referent) findModule(context, node, referent, context.matches.length > before);
  else if (node.nodeType === Kind.MemberAccess) findDescriptor(context, node, sites);
}

export function nameSpanOf(node: ParseNode): Site["span"] {
  return spanOf(node.nodeType === Kind.MemberAccess ? node.d.member : node);
}

/** An augmented assignment both reads and writes. A declaration is no use at all. */
function sitesOf(context: Context, node: NameNode | MemberAccessNode): Site[] {
  const span = nameSpanOf(node);
  const operands = callAt(context, node);
  return (operands ? ["call" as const] : accessesOf(node)).map((access) => ({ node, span, access, operands }));
}

/** The arguments with which an expression is called where it stands. */
export function callAt(context: Context, node: ParseNode): Operands | undefined {
  return operandsAt(node, (call) => isPartial(context, call));
}

export function isPartial(context: Context, node: ParseNode | undefined): boolean {
  return isCallOf(context, node, "functools.partial");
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
      name !== undefined && !each.isConditional
        ? catalog.ofModule(name, each.module)
        : link.nodeType === Kind.Name
          ? catalog.ofHomeModule(each)
          : [];
    // A warning at a module's top level is raised by the import, which an attribute stands for only if it is lazy.
    const deprecations = found.filter(({ origin }) => origin.kind !== "warning" || !isImported(context, link));
    if (deprecations.length === 0) continue;
    judge(context, plainSubject(deprecations, each), { node: link, span: nameSpanOf(link), access: "get" });
    return;
  }
}

function isImported({ catalog, file }: Context, node: ParseNode): boolean {
  const last = node.nodeType === Kind.MemberAccess ? dottedPathOf(node)?.at(-1) : undefined;
  return (
    !last ||
    catalog.namespaces
      .importsOf(file.path)
      .some(({ module, name }) => name === last || module.split(".").includes(last))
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
