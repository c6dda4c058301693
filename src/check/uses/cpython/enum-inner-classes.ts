/** A class in the body of an enum, which was a member and is no longer one. */
import { scopeOf } from "../../../python/index/scopes.ts";
import { Kind } from "../../../python/syntax/nodes.ts";
import { lineageOf, untypedKind } from "../../lookup/behaviours.ts";

const id = "enum-inner-class";

export const ENUM_INNER_CLASS = untypedKind([Kind.Class], (catalog, cls) => {
  const { name, decorators } = cls.d;
  const { owner, binders } = scopeOf(cls);
  // `@member` or `@nonmember` says what is meant. Once the meaning has changed, relying on it is right.
  if (owner.nodeType !== Kind.Class || decorators.length > 0 || name.d.value.startsWith("__")) return undefined;
  if (catalog.registries.behaviour(id)?.stage !== "deprecated" || binders.has("_ignore_")) return undefined;
  return lineageOf(catalog, owner).stdlib.includes("enum.Enum") ? [{ id, node: name }] : undefined;
});
