/** Turns descriptions of decorators and helpers into models, so that the same interpreter reads their uses. */
import { lastPart } from "../../../model/deprecation.ts";
import { type Description, ROLES, type Role } from "../../../model/description.ts";

/** The descriptions of names that a module may define. */
export function describedIn(descriptions: readonly Description[], moduleName: string): Description[] {
  return descriptions.filter((each) => `${moduleName}.`.startsWith(each.name.slice(0, -lastPart(each.name).length)));
}

export function modelOfDescribed(description: Description): string {
  const { kind, positional } = description;
  const byKeyword = new Set(ROLES.flatMap((role) => description[role] ?? []));
  for (const name of positional) byKeyword.delete(name);
  const optional = (names: Iterable<string>): string[] =>
    [...names].map((name) => `${name}=${name === description.message ? '""' : "None"}`);
  const formals = [...optional(positional), "*_more", ...optional(byKeyword), "**_others"];
  const given = (role: Role): string => description[role] ?? "None";
  const facts = [given("since"), given("removed"), given("replacement")].join(", ");
  const notice = `_Notice(${description.message ?? '""'}, ${given("category")}, ${facts})`;
  const first = positional[0] ?? "(_more[0] if _more else None)";
  const body =
    kind === "helper"
      ? `${notice}.give(${given("stacklevel")} or 2)`
      : // It may be applied without a call.
        `return _Notice().marker(None)(${first}) if callable(${first}) else ${notice}.marker(${given("parameter")})`;
  return `def ${lastPart(description.name)}(${formals.join(", ")}):\n    ${body}\n`;
}
