/** Turns what a library lacks into a match, and joins it with what the library said of it while it was there. */
import type { Absence } from "../../catalog/absences.ts";
import { isAbsence } from "../../model/deprecation.ts";
import { branchOf } from "../../python/index/branches.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { ancestorsOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Context, Match, Site, Span, Subject } from "../context.ts";

/** An assignment creates the name, and needs none. */
export function isRead(node: ParseNode): boolean {
  const [access] = accessesOf(node);
  return access === "get" || access === "subclass";
}

export function reportAbsence(
  context: Context,
  absence: Absence,
  subject: Subject,
  site: Site,
  span: Span = site.span,
): void {
  // A name that is never evaluated breaks nothing, and type checkers may well see it. Advice shows that it is gone for all.
  const isExcused = isForTypeCheckers(context, site.node) || (!absence.isUpcoming && isKnownToAuthor(context, span));
  const isCertain = absence.advice !== undefined || !isExcused;
  const deprecation = context.catalog.absences.deprecationFor(absence);
  context.matches.push({
    site,
    subject,
    span,
    deprecations: [deprecation],
    parameter: absence.api.keyword ?? null,
    isCertain,
  });
}

const SILENCES_ABSENCE =
  /#\s*(?:(?:type|ty|pyright)\s*:\s*ignore(?!\s*\[)|(?:type|ty|pyright|pylint)\s*:.*(?:attr|import|call-arg|CallIssue|unknown-argument|no-member|no-name-in-module|unexpected-keyword))/i;

/** `# type: ignore[attr-defined]`: the author has been told, and keeps the line for another version or a plug-in. */
function isKnownToAuthor({ catalog, file }: Context, { start }: Span): boolean {
  const { lines } = catalog.sources.file(file.path);
  return SILENCES_ABSENCE.test(lines.textOf(lines.lineAt(start)));
}

function isForTypeCheckers({ catalog: { namespaces, sources }, file }: Context, node: ParseNode): boolean {
  const isLazy = (): boolean =>
    namespaces.importsOf(file.path).some(({ module, name }) => module === "__future__" && name === "annotations");
  const isUnevaluated = ([outer, inner]: [ParseNode, ParseNode]): boolean => {
    if (outer.nodeType === Kind.StringList) return inner.nodeType !== Kind.FormatString;
    if (outer.nodeType === Kind.Function) return inner === outer.d.returnAnnotation && isLazy();
    const isAnnotated = outer.nodeType === Kind.Parameter || outer.nodeType === Kind.TypeAnnotation;
    return isAnnotated && inner === outer.d.annotation && isLazy();
  };
  return (
    file.path.endsWith(".pyi") || branchOf(sources, node) === "typing" || [...ancestorsOf(node)].some(isUnevaluated)
  );
}

/** A deprecation of the same use says why the name went and what took its place, which beats a guess by spelling. */
export function explained(match: Match): Match {
  const [absence, ...others] = match.deprecations;
  const [earlier] = others.filter(({ origin }) => !isAbsence(origin.kind));
  if (!isAbsence(absence.origin.kind) || !earlier) return match;
  const message = [absence.advice.message, earlier.advice.message].filter(Boolean).join(" ");
  const isAdvised = others.some(({ advice }) => advice.replacements.length > 0);
  const replacements = absence.advice.replacements.filter(({ dropIn }) => dropIn || !isAdvised);
  return { ...match, deprecations: [{ ...absence, advice: { ...absence.advice, message, replacements } }, ...others] };
}

/** Whether a guard protects a use from an upgrade depends on the versions after it: `if django.VERSION < (5,):`. */
export function contextOfVersion(context: Context, { deprecations: [{ origin }] }: Match): Context {
  const upgraded = origin.kind === "upgrade" ? context.catalog.absences.upgraded : undefined;
  return upgraded ? { ...context, catalog: upgraded.catalog } : context;
}
