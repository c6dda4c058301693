import { isAbsolute, relative, sep } from "node:path";
import { publicName, reexportedNames } from "../../catalog/public-name.ts";
import { normalisedPackage, type StagedDeprecation } from "../../catalog/staged.ts";
import { concernsCall } from "../../model/condition.ts";
import { isAbsence, type Origin, type OriginKind, qualifiedName, removalVersion } from "../../model/deprecation.ts";
import type { Finding, Range, Rule } from "../../model/finding.ts";
import { append } from "../../model/maps.ts";
import { announcesNewDefault } from "../../model/message-facts.ts";
import { compareVersions, isVersion } from "../../model/version.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Settings } from "../../workspace/workspace.ts";
import type { Match } from "../context.ts";

/** Where a finding is. */
export type Location = Range & Pick<Finding, "path" | "cell">;

const TRUST: OriginKind[] = ["registry", "decorator", "annotation", "warning", "docstring", "absence", "upgrade"];

const ADVISES = /\b(?:instead|in favou?r of)\b/i;

export function displayPath(cwd: string, path: string): string {
  return relative(cwd, path).split(sep).join("/");
}

export function ruleOf({ stage, lifecycle }: StagedDeprecation): Rule {
  return stage === "removed" ? "removed" : lifecycle.soft ? "soft-deprecated" : "deprecated";
}

/** What several origins say of one use becomes one match, with the most trusted first. */
export function merged(matches: Match[]): Match[] {
  const groups = new Map<string, Match[]>();
  for (const match of matches) {
    const { span, site, parameter, deprecations } = match;
    // A constructor speaks for its class. Both ends of a `with`, or a getter and its setter, are still one use.
    append(
      groups,
      `${span.start} ${span.end} ${span === site.span ? "" : parameter} ${isSyntax(match) ? deprecations[0].target.name.split(".")[0] : ""}`,
      match,
    );
  }
  const all = [...groups.values()].map(mergedGroup);
  // A deprecated overload and a deprecated argument in the same call are one matter, and the argument says more.
  const exact = new Set(all.filter(({ isCertain, parameter }) => isCertain && parameter).map(({ site }) => site.node));
  // So are a wrapper's warning about its `*args` and a registry's entry that names the parameter.
  const isVague = ({ deprecations: [deprecation], parameter }: Match): boolean =>
    !parameter && concernsCall(deprecation.when) && deprecation.origin.kind !== "registry";
  // In `imp.reload`, the entry for the function says all that the one for its module does.
  const receivers = new Map(
    all.flatMap(({ site: { node }, isCertain, parameter, deprecations: [first] }) =>
      node.nodeType === Kind.MemberAccess && isCertain && !parameter ? [[node.d.leftExpr as ParseNode, first]] : [],
    ),
  );
  const isRepeated = ({ site, deprecations: [first] }: Match): boolean => {
    const member = first.target.kind === "module" ? receivers.get(site.node) : undefined;
    return member?.target.module === first.target.module && ruleOf(member) === ruleOf(first);
  };
  return all.filter((each) => !(exact.has(each.site.node) && isVague(each)) && !isRepeated(each));
}

function isSyntax({ deprecations: [{ target }] }: Match): boolean {
  return /\.__(?!init__|new__|call__|get__)\w+__$/.test(target.name);
}

function mergedGroup(group: Match[]): Match {
  const rank = ({ isCertain, deprecations: [deprecation] }: Match): number =>
    (isCertain ? 0 : 100) +
    (deprecation.stage === "removed" ? 0 : deprecation.lifecycle.soft ? 40 : 20) +
    // An attribute's own name says more than that of its descriptor's method.
    (/\.__(?:get|set|delete)__$/.test(deprecation.target.name) ? 10 : 0) +
    TRUST.indexOf(deprecation.origin.kind);
  const [first, ...others] = group.toSorted((a, b) => rank(a) - rank(b)) as [Match, ...Match[]];
  const agreeing = others.filter(({ isCertain }) => isCertain === first.isCertain);
  const isOneOfSeveral = group.some(({ subject }) => subject.isOneOfSeveral);
  return {
    ...first,
    subject: { ...first.subject, isOneOfSeveral },
    deprecations: [first.deprecations[0], ...agreeing.map(({ deprecations }) => deprecations[0])],
  };
}

/** Every name that users may know a deprecated API by. The first is the one to show. */
export function namesOf(namespaces: Namespaces, { deprecations, subject }: Match): string[] {
  const names = deprecations.flatMap(({ target, origin }) => {
    if (origin.kind === "registry" || isAbsence(origin.kind)) return [qualifiedName(target)];
    const { modules } = namespaces.sources;
    const declaring = modules.ofFile(origin.path);
    const module = declaring.name === target.module ? declaring : modules.resolve(target.module, declaring);
    const reexported = module ? reexportedNames(namespaces, module, target) : [];
    return [publicName(target, reexported), qualifiedName(target), ...reexported];
  });
  return [...names, ...(subject.referent?.steps.map(({ qualified }) => qualified) ?? [])];
}

/** A finding that is about no deprecation. */
export function plainFinding(location: Location, rule: Rule, message: string): Finding {
  const { path, cell, line, column, endLine, endColumn } = location;
  return {
    path,
    ...(cell === undefined ? {} : { cell }),
    line,
    column,
    endLine,
    endColumn,
    rule,
    confidence: "certain",
    suppressed: null,
    symbol: null,
    parameter: null,
    package: null,
    origin: null,
    declaredAt: null,
    category: null,
    message,
    deprecatedIn: null,
    removedIn: null,
    replacements: [],
    url: null,
    fix: null,
  };
}

/** The first origin's facts win, and the others fill the gaps. */
export function deprecationFinding(
  location: Location,
  { deprecations, parameter, isCertain }: Pick<Match, "deprecations" | "parameter" | "isCertain">,
  symbol: string,
  cwd: string,
): Finding {
  const [primary] = deprecations;
  const first = <T>(pick: (deprecation: StagedDeprecation) => T | null | undefined): T | null =>
    deprecations.map(pick).find(Boolean) ?? null;
  const subject = parameter ? `The \`${parameter}\` argument of \`${symbol}\`` : `\`${symbol}\``;
  const declaring = deprecations.find(({ origin }) => !isAbsence(origin.kind));
  const message = first(({ advice }) => advice.message);
  // Where the message gives advice of its own, that of another origin could contradict it.
  const advisers = ADVISES.test(message ?? "")
    ? deprecations.filter(({ advice }) => advice.message === message)
    : deprecations;
  const suggested = advisers.map(({ advice }) => advice.replacements).find((each) => each.length > 0) ?? [];
  const worded = parameter ? message?.replaceAll("<other keyword>", parameter) : message;
  const deprecatedIn = first(({ lifecycle }) => lifecycle.deprecatedIn);
  return {
    ...plainFinding(location, ruleOf(primary), worded ?? `${subject} is deprecated.`),
    confidence: isCertain ? "certain" : "possible",
    symbol,
    parameter,
    package: primary.package,
    origin: primary.origin.kind,
    declaredAt: declaring ? placeOf(declaring.origin, cwd) : null,
    category: first(({ lifecycle }) => lifecycle.category),
    deprecatedIn,
    // A registry that schedules no removal knows better than an old message.
    removedIn:
      primary.origin.kind === "registry" && primary.lifecycle.removal.state !== "tbd"
        ? removalVersion(primary.lifecycle)
        : first(({ lifecycle }) => removalVersion(lifecycle)),
    ...(changesDefault(primary) && { changesDefault: true }),
    replacements: suggested.map(({ name }) => name).filter((name) => name !== "" && (parameter || name !== symbol)),
    url: first(({ advice }) => advice.url),
  };
}

function placeOf({ path, line }: Origin, cwd: string): Finding["declaredAt"] {
  const shown = displayPath(cwd, path);
  return { path: shown.startsWith("../") || isAbsolute(shown) ? path : shown, line };
}

function changesDefault({ lifecycle, advice, origin }: StagedDeprecation): boolean {
  if (origin.kind === "registry") return lifecycle.endsIn === removalVersion(lifecycle);
  return announcesNewDefault(advice.message ?? "");
}

/** `--removed-by`: whether the finding's package is one of those named, and will have dropped it by that version. */
export function isDue(
  finding: Pick<Finding, "rule" | "symbol" | "package" | "origin" | "removedIn">,
  { removedBy }: Settings,
): boolean {
  const limits = Object.entries(removedBy);
  if (limits.length === 0 || !finding.origin) return true;
  const own = [finding.package ?? "", finding.package === "python" ? "" : (finding.symbol?.split(".")[0] ?? "")].map(
    normalisedPackage,
  );
  const { removedIn, rule } = finding;
  return limits.some(
    ([name, version]) =>
      own.includes(normalisedPackage(name)) &&
      (removedIn && isVersion(removedIn) ? compareVersions(removedIn, version) <= 0 : rule === "removed"),
  );
}
