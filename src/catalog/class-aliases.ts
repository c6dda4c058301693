import type { Referent } from "../python/referent.ts";
import type { Sources } from "../python/sources.ts";

const ALIAS = /^(\w+)\s*=\s*(\w+)\s*(?:#.*)?$/;

/** Statements such as `__radd__ = __add__` in a class, where the method is among `marked` and the alias is not. */
export function methodAliases(
  sources: Sources,
  { definitions }: Referent,
  marked: ReadonlyMap<string, unknown>,
): [alias: string, method: string][] {
  if (marked.size === 0) return [];
  return definitions.flatMap(({ file, bindings }) => {
    const text = sources.text(file);
    const members = bindings.flatMap(({ block }) => block.members);
    const statements = members.flatMap(({ kind, start, end }) => (kind === "other" ? [text.slice(start, end)] : []));
    return statements.flatMap((statement): [string, string][] => {
      const [, alias = "", method = ""] = ALIAS.exec(statement) ?? [];
      if (!marked.has(method) || marked.has(alias)) return [];
      // After `new = old` and `old = wrap(old)`, the alias is the one that does not warn.
      const isRebound = statements.some((other) => new RegExp(`^${method}\\s*=`).test(other));
      return !isRebound && members.some(({ name }) => name === method) ? [[alias, method]] : [];
    });
  });
}
