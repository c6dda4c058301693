/** Compares one target of an entry with the code. Where the code is too dynamic to tell, nothing is reported. */

import { isUnconditional, parametersOf } from "../../model/condition.ts";
import {
  type Deprecation,
  hasEnded,
  lastPart,
  qualifiedName,
  type Replacement,
  removalVersion,
  stageAt,
} from "../../model/deprecation.ts";
import { compareVersions } from "../../model/version.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { docstringOf, Kind, statementsOf } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { whenOf } from "../draft/prose.ts";
import { type Item, warns } from "../inventory/inventory.ts";
import { alternativesOf, liesWithin, mayCover, subjectOf } from "../inventory/overlap.ts";
import { hasOpaque } from "../inventory/terms.ts";
import { isNamedByDecorator, type Lookup, lookUpMember, type ResolvedName, signatureAt } from "../library/lookup.ts";
import { findReplacement } from "../library/replacements.ts";
import { isKindOf } from "./categories.ts";
import { contradictions } from "./contradictions.ts";
import type { Fault } from "./drift.ts";
import { whyNotDropIn } from "./drop-in.ts";

export interface Code {
  namespaces: Namespaces;
  version: string | null;
  items: Item[];
}

export function faultsOf(entry: Deprecation, lookup: Lookup, code: Code): Fault[] {
  const stage = stageAt(entry.lifecycle, code.version);
  if (hasEnded(entry.lifecycle, code.version)) {
    const stillWarns =
      lookup.state === "present" &&
      declaredFor(entry, lookup, code).some((item) => warns(item) && isAbout(item, entry));
    const message = `Its deprecation was to end in ${entry.lifecycle.endsIn}, and ${code.version} still warns.`;
    return stillWarns ? [{ kind: "overdue", message }] : [];
  }
  if (lookup.state === "absent") {
    if (stage === "removed") return replacementFaults(entry, lookup, code);
    // `__setattr__` may warn of a name that nothing defines.
    if (code.items.some(({ names }) => names.includes(qualifiedName(entry.target)))) return [];
    const removal = removalVersion(entry.lifecycle);
    const why = removal && code.version ? `, and is not due for removal until ${removal}` : "";
    return [{ kind: "missing-target", message: `It does not exist${why}.` }];
  }
  const declared = declaredFor(entry, lookup, code);
  const contradicted = contradictions(entry, warningsAbout(entry, lookup, declared), code.namespaces);
  if (stage === "removed")
    return [
      ...overdueFaults(entry, lookup, declared, code),
      ...replacementFaults(entry, lookup, code),
      ...contradicted,
    ];
  const missing = parametersOf(entry.when).filter((name) => lacks(lookup, name, declared, code));
  return [
    ...missing.map((name): Fault => ({ kind: "missing-parameter", message: `It has no parameter \`${name}\`.` })),
    ...replacementFaults(entry, lookup, code),
    ...(missing.length === 0 && lookup.state === "present" ? eachWarningFault(entry, lookup, code) : []),
    ...contradicted,
  ];
}

/** Whether the item deprecates exactly what the entry does, and not an enclosing class or module. */
function isAbout(item: Item, { target, when }: Deprecation): boolean {
  const isAlike =
    parametersOf(item.when).join() === parametersOf(when).join() &&
    isUnconditional(item.when) === isUnconditional(when);
  return isAlike && item.names.includes(subjectOf(qualifiedName(target)));
}

/** The warnings for the same uses of the same target. That of a whole class or module may have another timetable. */
function warningsAbout({ when }: Deprecation, { names }: { names: string[] }, declared: Item[]): Item[] {
  const own = parametersOf(when);
  return declared.filter((item) => {
    const other = parametersOf(item.when);
    const isAlike =
      own.length > 0 ? own.some((name) => other.includes(name)) : isUnconditional(item.when) && isUnconditional(when);
    return warns(item) && isAlike && item.names.some((name) => names.map(subjectOf).includes(name));
  });
}

/** The code's deprecations of the same target, of its inherited constructor, or of an enclosing class or module. */
function declaredFor(entry: Deprecation, lookup: Exclude<Lookup, { state: "absent" }>, code: Code): Item[] {
  const inherited =
    lookup.state === "present" && lookup.kind === "class"
      ? lookUpMember(code.namespaces, lookup, "__init__")
      : undefined;
  const names = [...lookup.names, ...(inherited?.state === "present" ? inherited.names : [])].map(subjectOf);
  const own = code.items.filter(
    (item) => item.names.some((name) => names.includes(name)) && mayCover(item.when, entry.when),
  );
  if (own.some(warns)) return own;
  const isModule = entry.target.name === "";
  const isAround = (item: Item): boolean =>
    isUnconditional(item.when) && names.some((name) => liesWithin(name, item.names));
  // A module that is kept for its old names often warns when one is used, and not when it is imported.
  return [
    ...own,
    ...code.items.filter((item) => isAround(item) || (isModule && item.target.module === entry.target.module)),
  ];
}

function lacks(lookup: Lookup, name: string, declared: Item[], { namespaces }: Code): boolean {
  const signature = lookup.state === "present" ? signatureAt(namespaces, lookup) : null;
  if (!signature || name.startsWith("*") || declared.some(({ when }) => parametersOf(when).includes(name)))
    return false;
  if (lookup.state === "present" && isNamedByDecorator(lookup, name)) return false;
  return !signature.some((each) => each.name === name || each.kind === "kwargs");
}

function overdueFaults(entry: Deprecation, lookup: Lookup, declared: Item[], code: Code): Fault[] {
  const name = qualifiedName(entry.target);
  const stillDeclared = declared.some((item) => warns(item) && !liesWithin(name, item.names));
  if (!stillDeclared && !(lookup.state === "present" && isStillThere(entry, lookup, code.namespaces))) return [];
  const message = `Its removal was due in ${removalVersion(entry.lifecycle)}, and ${code.version} still has it.`;
  return [{ kind: "overdue", message }];
}

function isStillThere({ when }: Deprecation, found: ResolvedName, namespaces: Namespaces): boolean {
  if (when.kind === "always") return !onlyRaises(found, namespaces);
  const passed = alternativesOf(when).flatMap((part) =>
    part.kind === "argument" && part.test.kind === "passed" ? [part.parameter.name] : [],
  );
  return signatureAt(namespaces, found)?.some(({ name }) => passed.includes(name)) ?? false;
}

/** What is removed may leave a stand-in that raises a helpful error. */
function onlyRaises({ module, definitions }: ResolvedName, { sources }: Namespaces): boolean {
  if (module?.source)
    return statementsOf(sources.file(module.source).tree).some(({ nodeType }) => nodeType === Kind.Raise);
  const node = definitions.findLast(({ file }) => !file.endsWith(".pyi"))?.node;
  return (
    node?.nodeType === Kind.Function && statementsOf(node.d.suite)[docstringOf(node) ? 1 : 0]?.nodeType === Kind.Raise
  );
}

/** An entry for several parameters, or kinds of access, says that each of them warns. */
function eachWarningFault(entry: Deprecation, found: ResolvedName, code: Code): Fault[] {
  const parts = alternativesOf(entry.when).map((when) => ({ ...entry, when }));
  return parts.flatMap((part) =>
    warningFaults(part, found, declaredFor(part, found, code), code).map((fault) =>
      parts.length > 1 ? { ...fault, message: `${fault.message.slice(0, -1)} ${whenOf(part.when)}.` } : fault,
    ),
  );
}

function warningFaults(entry: Deprecation, found: ResolvedName, declared: Item[], code: Code): Fault[] {
  const { category, warnsFrom, soft } = entry.lifecycle;
  const warning = declared.filter(warns);
  const raised = [...new Set(warning.flatMap(({ lifecycle }) => lifecycle.category ?? []))];
  const shown = raised.map((name) => lastPart(name)).join(" and ");
  if (category === null || warnsFrom === false) {
    const message = `The entry says that it does not warn, but it raises ${shown || "a warning"}.`;
    return warning.some((item) => isAbout(item, entry)) ? [{ kind: "wrong-category", message }] : [];
  }
  if (warning.length > 0) {
    const agrees =
      raised.length === 0 || raised.some((each) => isKindOf(code.namespaces, each, category, entry.target.module));
    return agrees ? [] : [{ kind: "wrong-category", message: `The entry says ${category}, but it raises ${shown}.` }];
  }
  const from = warnsFrom ?? entry.lifecycle.deprecatedIn;
  const isDue = from === null || code.version === null || compareVersions(from, code.version) <= 0;
  if (soft || !isDue || mayWarnUnseen(entry, found, code)) return [];
  return [
    {
      kind: "no-warning",
      message: `The entry says that it raises ${category}, but no such warning was found in its code.`,
    },
  ];
}

/** Whether there may be a warning that was not found: in compiled code, or under a condition that only prose states. */
function mayWarnUnseen({ when }: Deprecation, { module, definitions }: ResolvedName, { namespaces }: Code): boolean {
  const code = module
    ? module.source && namespaces.sources.file(module.source).tree
    : definitions.findLast(({ file }) => !file.endsWith(".pyi"))?.node;
  if (!code) return true;
  return (
    hasOpaque(when) &&
    sourceFileOf(code)
      .nodesMatching(/warn|deprecat/gi, code)
      .some(({ nodeType }) => nodeType === Kind.Name)
  );
}

function replacementFaults(entry: Deprecation, lookup: Lookup, code: Code): Fault[] {
  const isExpected = ({ thirdParty, since }: Replacement): boolean =>
    !thirdParty && (since === null || code.version === null || compareVersions(since, code.version) <= 0);
  return entry.advice.replacements
    .filter((each) => each.name !== "" && isExpected(each))
    .flatMap(({ name, dropIn }): Fault[] => {
      const signature = lookup.state === "present" ? signatureAt(code.namespaces, lookup) : null;
      const mayBeParameter = parametersOf(entry.when).length > 0 && !name.includes(".");
      if (mayBeParameter && (signature?.some((each) => each.name === name || each.kind === "kwargs") ?? true))
        return [];
      const found = findReplacement(code.namespaces, entry.target, name).lookup;
      if (found.state === "absent")
        return [{ kind: "missing-replacement", message: `Its replacement \`${name}\` does not exist.` }];
      if (!dropIn || !signature || found.state !== "present" || !isUnconditional(entry.when)) return [];
      const other = signatureAt(code.namespaces, found);
      const why = other && whyNotDropIn(signature, other);
      return why ? [{ kind: "not-drop-in", message: `\`${name}\` is not a drop-in replacement: ${why}.` }] : [];
    });
}
