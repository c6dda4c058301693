/** Whether a use still works with another name in its place. Even an unsafe fix has to be able to run. */
import type { Context, Match, Subject } from "../../check/context.ts";
import { attributeSubject, subjectOfReferent } from "../../check/lookup/subjects.ts";
import { callOf, type ExpressionNode } from "../../python/syntax/nodes.ts";
import { memberValues } from "../../python/types/compatibility.ts";
import { globalValues, type ObjectValue, type Value } from "../../python/types/values.ts";
import { adaptedArguments, isInterchangeable } from "../forwards/arguments.ts";
import type { ImportPath } from "../imports/paths.ts";
import type { Rewrite } from "../rewrite.ts";
import type { Successor } from "../successor.ts";
import { argumentsFit, boundOperands, hasRoomFor } from "./arguments.ts";
import { resultFits } from "./results.ts";

/** A replacement as the evaluator sees it. */
export interface Resolved {
  subject: Subject;
  values(): Value[];
}

export function resolveMember(
  context: Context,
  { site }: Match,
  receiver: ObjectValue,
  name: string,
): Resolved | undefined {
  const subject = attributeSubject(context, receiver, name);
  return (
    subject && { subject, values: () => memberValues(context.program, receiver, name, site.node as ExpressionNode) }
  );
}

/** `undefined` when an attribute on the path does not exist. */
export function resolvePath(
  context: Context,
  match: Match,
  { referent, attributes }: ImportPath,
): Resolved | undefined {
  const [definition] = referent.definitions;
  let resolved: Resolved | undefined = {
    subject: subjectOfReferent(context, referent),
    values: () => (definition ? globalValues(context.program, definition.file, definition.name) : []),
  };
  for (const name of attributes.slice(1)) {
    const [owner]: Value[] = resolved?.values() ?? [];
    resolved = owner?.kind === "object" ? resolveMember(context, match, owner, name) : undefined;
  }
  return resolved;
}

/**
 * What the arguments of a use need once it has the new name, and whether it then does the same. `undefined` if it
 * could not run.
 */
export function adaptUse(
  context: Context,
  match: Match,
  { forward, isEquivalent }: Successor,
  { subject: replacement, values }: Resolved,
): Omit<Rewrite, "title"> | undefined {
  const { site, subject } = match;
  // `parse(int, "1")` cannot become `Adapter.validate(int, "1")`, which wants an instance. A removed method had one.
  const hasInstance = subject.takesSelf || (isEquivalent && subject.onInstance !== undefined);
  if (replacement.takesSelf && !hasInstance) return undefined;
  const call = callOf(site.node);
  const delegation = forward?.delegation;
  const changes =
    delegation && call && !subject.takesSelf ? adaptedArguments(delegation, context.text, call) : undefined;
  if (changes) return { safe: isEquivalent, changes };
  const safe = isEquivalent && (!delegation || isInterchangeable(delegation));
  const fits = safe
    ? !site.operands || hasRoomFor(replacement.signatures(), boundOperands(replacement, site.operands))
    : argumentsFit(context, match, replacement) &&
      resultFits(context, match, { values: values(), signatures: replacement.signatures() });
  return fits ? { safe, changes: [] } : undefined;
}
