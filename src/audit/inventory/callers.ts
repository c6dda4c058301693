/** Tells the function that an author would list from those that only pass on its warning. */
import { leavesOf, parametersOf } from "../../model/condition.ts";
import { lastPart, qualifiedName } from "../../model/deprecation.ts";
import { append } from "../../model/maps.ts";
import { withAncestors } from "../library/class-members.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import type { Item } from "./inventory.ts";
import { alternativesOf } from "./overlap.ts";
import { hasOpaque } from "./terms.ts";

/** "The <name> setting is deprecated" comes from a helper that warns for whatever it is given. */
const COMPUTED_SUBJECT = /^(?:(?:the|deprecated) (?:\w+ )?)?['"`]*(?:<[\w.]+>|\.\.\.)/i;

/**
 * Leaves out the functions that only pass on another's warning, in circumstances that cannot be stated. The message
 * names that other function or its parameter, and one entry there is what an author would write.
 */
export function withoutCallers(items: Item[], library: Library): Item[] {
  const direct = new Set(items.filter((item) => isNamed(item) || !isVague(item)).map(({ advice }) => advice.message));
  const isAboutAnother = ({ advice: { message } }: Item): boolean =>
    direct.has(message) || COMPUTED_SUBJECT.test(message ?? "");
  const byWarning = new Map<string, Item[]>();
  for (const item of items) append(byWarning, warningOf(item), item);
  const isPassedOn = (item: Item): boolean =>
    (isVague(item) && !isNamed(item) && isAboutAnother(item)) ||
    (needsProse(item) && (byWarning.get(warningOf(item)) ?? []).some((other) => overrides(item, other, library)));
  return items.filter((item) => item.origin.kind !== "warning" || !isPassedOn(item));
}

/** The same for a method and its overrides, and for the constructors of any classes, if they give one message. */
function warningOf({ target, advice }: Item): string {
  return `${target.kind === "class" ? "" : lastPart(target.name)} ${advice.message}`;
}

function isNamed({ target, when, advice }: Item): boolean {
  const words: string[] = advice.message?.match(/\w+/g) ?? [];
  return [lastPart(qualifiedName(target)), ...parametersOf(when)].some((name) => words.includes(name));
}

function isVague({ when }: Item): boolean {
  return alternativesOf(when).every(hasOpaque);
}

/** Which keywords reach `super().__init__(**options)` depends on every signature on the way. */
function needsProse(item: Item): boolean {
  return isVague(item) || leavesOf(item.when).some(({ kind }) => kind === "other-keyword");
}

/** Whether the item is about a subclass of the other's class, or about the same method in one. */
function overrides(item: Item, other: Item, { catalog: { namespaces } }: Library): boolean {
  const classOf = ({ target, names: [defined = ""] }: Item): string =>
    target.kind === "class" ? defined : defined.slice(0, defined.lastIndexOf("."));
  if (classOf(item) === classOf(other)) return false;
  const found = lookUp(namespaces, classOf(item));
  return (
    found.state === "present" &&
    withAncestors(namespaces, found.definitions).classes.some(({ name }) => name === classOf(other))
  );
}
