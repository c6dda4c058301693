/**
 * Members and keywords that an installed library does not have: `array.ptp()`, `self.removed_hook()`,
 * `np.percentile(a, 50, interpolation="lower")`.
 */
import type { Absence } from "../../catalog/absences.ts";
import type { Api } from "../../catalog/presence/presence.ts";
import { lastPart } from "../../model/deprecation.ts";
import { ANYTHING } from "../../python/flow/bounds/values.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import type { Referent } from "../../python/index/referent.ts";
import { type CallNode, endOf, Kind, type MemberAccessNode, type ParseNode } from "../../python/syntax/nodes.ts";
import { needsOlderVersion } from "../absence/likelihood.ts";
import { isFieldDeclaration, membersAt } from "../absence/receivers.ts";
import { isRead, reportAbsence } from "../absence/report.ts";
import { mayBeDuckTyped, mayBeSupplied } from "../absence/suppliers.ts";
import type { Context } from "../context.ts";
import { operandsOf } from "../lookup/operands.ts";
import { plainSubject, referentOf, subjectsOf } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";
import { nameSpanOf } from "./references.ts";

export const ABSENT_MEMBER = useKind({
  on: [Kind.MemberAccess],
  mayApply: (lookups, node) => mayLack(lookups, node, undefined) && isRead(node),
  find(context, node) {
    const absence = isRead(node) && absentMember(context, node, undefined);
    if (absence)
      reportAbsence(context, absence, subjectAt(context, node), { node, span: nameSpanOf(node), access: "get" });
  },
});

export const ABSENT_KEYWORD = useKind({
  on: [Kind.Call],
  mayApply(lookups, { d: { leftExpr: callee, args } }) {
    const mayLackKeyword = (keyword: string): boolean =>
      lookups.bounds.referentsOf(callee).some((referent) => absentKeyword(lookups, referent, keyword)) ||
      (callee.nodeType === Kind.MemberAccess && mayLack(lookups, callee, keyword));
    return args.some(({ d }) => d.name && mayLackKeyword(d.name.d.value));
  },
  find: findKeywords,
});

function findKeywords(context: Context, { d: { leftExpr: callee, args } }: CallNode): void {
  const { catalog, file } = context;
  const imported = referentOf(context, callee);
  const referent = imported ?? (callee.nodeType === Kind.Name ? catalog.namespaces.referentOf(callee) : undefined);
  for (const argument of args) {
    const { name } = argument.d;
    if (!name) continue;
    const absence = referent
      ? absentKeyword({ catalog, module: file.module }, referent, name.d.value)
      : callee.nodeType === Kind.MemberAccess && absentMember(context, callee, name.d.value);
    if (!absence) continue;
    const site = { node: callee, span: nameSpanOf(callee), access: "call" as const, operands: operandsOf(args) };
    reportAbsence(context, absence, subjectAt(context, callee), site, { start: name.start, end: endOf(argument) });
  }
}

function subjectAt(context: Context, node: ParseNode) {
  const isNamed = node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess;
  return (isNamed ? subjectsOf(context, node)[0] : undefined) ?? plainSubject([]);
}

/** Of a function or a class that is called by its name. */
function absentKeyword(
  { catalog, module: user }: Pick<Lookups, "catalog" | "module">,
  { steps: [step], definitions: [definition], isConditional }: Referent,
  keyword: string,
): Absence | undefined {
  const { module, name } = (step && !step.isAliased ? step : definition) ?? {};
  if (!module || !name || isConditional) return undefined;
  const absence = catalog.absences.of({ module, owner: "", name, via: "module", keyword });
  return absence && unitOf(absence.library) !== unitOf(user) ? absence : undefined;
}

/** What the library of another package lacks, or will lack. The cheap tests come first. */
function absenceFor(
  context: Pick<Context, "catalog" | "inference">,
  api: Api,
  node: MemberAccessNode,
  user: Module,
): Absence | undefined {
  const { catalog, inference } = context;
  const { absences } = catalog;
  if (!absences.mayLack(api)) return undefined;
  const isDoubtful = needsOlderVersion(catalog, api, node) || mayBeDuckTyped(context, api);
  if (isDoubtful && !absences.versions) return undefined;
  // Any file of the project may give one of its classes the member.
  if (api.module.home === "project" && !api.keyword) inference.search.dependOn([api.name, lastPart(api.owner)]);
  const absence = absences.of(api);
  return absence && unitOf(absence.library) !== unitOf(user) && (absence.isUpcoming || !isDoubtful)
    ? absence
    : undefined;
}

function mayLack(lookups: Lookups, node: MemberAccessNode, keyword: string | undefined): boolean {
  const { bounds, catalog, module } = lookups;
  const { absences } = catalog;
  const receiver = absences.versions ? lookups.valuesOf(node.d.leftExpr) : bounds.of(node.d.leftExpr);
  const name = node.d.member.d.value;
  let isWide: boolean | undefined;
  for (const value of receiver) {
    if (value === ANYTHING) return true;
    if ((value.kind !== "instance" && value.kind !== "class") || !absences.concerns(value.of.node)) continue;
    const api: Api = { module: value.of.module, owner: value.of.body.path, name, via: value.kind, keyword };
    if (!absences.mayLack(api)) continue;
    isWide ??= !absences.versions && lookups.wide.mayWellHave(node.d.leftExpr, [name]);
    if (isWide) return false;
    if (absenceFor(lookups, api, node, module)) return true;
  }
  return false;
}

/** Every class that the receiver may have has to lack it. */
function absentMember(context: Context, node: MemberAccessNode, keyword: string | undefined): Absence | undefined {
  const { catalog, file } = context;
  const apis = membersAt(context, node, keyword);
  if (!apis.every((api) => catalog.absences.mayLack(api))) return undefined;
  const absences = apis.map((api) => absenceFor(context, api, node, file.module));
  if (absences.length === 0 || absences.some((each) => !each || mayBeSupplied(context, each, node))) return undefined;
  if (isFieldDeclaration(context, node.d.leftExpr)) return undefined;
  // Two versions prove more than one.
  const isDoubtful = !catalog.absences.versions && context.mayWellHave(node.d.leftExpr, [node.d.member.d.value]);
  return isDoubtful ? undefined : absences[0];
}
