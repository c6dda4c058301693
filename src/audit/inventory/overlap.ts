/** Whether two records, such as an entry and a warning in the code, describe the same deprecation. */
import { type Condition, isUnconditional, leavesOf, parametersOf } from "../../model/condition.ts";

/** `Oven.__init__`, `Oven.__new__` and `Oven.__init_subclass__` all count as `Oven`. */
export function subjectOf(qualified: string): string {
  return qualified.replace(/\.__(?:init|new|init_subclass)__$/, "");
}

/** The operands of an `or`, or else the condition itself. */
export function alternativesOf(when: Condition): Condition[] {
  return when.kind === "or" ? when.of : [when];
}

/** Whether `wide` may cover all that `narrow` does. A condition in prose gets the benefit of the doubt. */
export function mayCover(wide: Condition, narrow: Condition): boolean {
  if (isUnconditional(wide)) return sharesAccess(wide, narrow);
  // No field says "through an instance", so an entry has only prose for it.
  if (isUnconditional(narrow))
    return wide.kind === "opaque" && leavesOf(narrow).some(({ kind }) => kind === "on-instance");
  // A starred parameter has no name that an entry would share.
  const [own = [], other = []] = [wide, narrow].map((when) =>
    parametersOf(when).filter((name) => !name.startsWith("*")),
  );
  return own.length === 0 || other.length === 0 || own.some((name) => other.includes(name));
}

/** Deprecating an assignment says nothing of reading. A call and a subclass read the name too. */
function sharesAccess(a: Condition, b: Condition): boolean {
  const [own = [], other = []] = [a, b].map((when) =>
    leavesOf(when).flatMap((leaf) => (leaf.kind === "access" ? [leaf.access.replace(/call|subclass/, "get")] : [])),
  );
  return own.length === 0 || other.length === 0 || own.some((access) => other.includes(access));
}

/** Whether the name is inside a module or class of one of those names. */
export function liesWithin(name: string, owners: string[]): boolean {
  return owners.some((owner) => name.startsWith(`${owner}.`));
}
