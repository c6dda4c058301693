import { lastPart } from "../../model/deprecation.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { withAncestors } from "../library/class-members.ts";
import { lookUp } from "../library/lookup.ts";

/** Whether a warning of the class `raised` is one of the class `stated`. A class that cannot be found may be. */
export function isKindOf(namespaces: Namespaces, raised: string, stated: string, module: string): boolean {
  if (lastPart(raised) === lastPart(stated)) return true;
  const found = [raised, `builtins.${raised}`, `${module}.${raised}`]
    .map((name) => lookUp(namespaces, name))
    .find((each) => each.state === "present");
  if (found?.kind !== "class") return true;
  const { classes, isComplete } = withAncestors(namespaces, found.definitions);
  return (
    !isComplete ||
    [...found.names, ...classes.map(({ name }) => name)].some((name) => lastPart(name) === lastPart(stated))
  );
}
