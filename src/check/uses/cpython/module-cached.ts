/** Reading the `__cached__` that the import system sets in a module. */
import { bindersOf } from "../../../python/index/scopes.ts";
import { accessesOf } from "../../../python/syntax/accesses.ts";
import { Kind, lastNameOf } from "../../../python/syntax/nodes.ts";
import { untypedKind } from "../../lookup/behaviours.ts";

export const MODULE_CACHED = untypedKind([Kind.Name, Kind.MemberAccess], ({ namespaces }, node) => {
  if (lastNameOf(node) !== "__cached__" || !accessesOf(node).includes("get")) return undefined;
  const isOfModule =
    node.nodeType === Kind.Name ? bindersOf(node).length === 0 : namespaces.referentOf(node.d.leftExpr)?.module;
  return isOfModule ? [{ id: "module-cached", node }] : undefined;
});
