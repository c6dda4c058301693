/** A `ctypes` structure with `_pack_` and no `_layout_`, which gets the layout of Windows on every platform. */
import { scopeOwnedBy } from "../../../python/index/scopes.ts";
import { assignedValueOf } from "../../../python/index/targets.ts";
import { literalMeets } from "../../../python/syntax/literals.ts";
import { Kind } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { lineageOf, untypedKind } from "../../lookup/behaviours.ts";

const STRUCTURES = /^_?ctypes\..*(?:Structure|Union)$/;

export const PACKED_STRUCTURE = untypedKind([Kind.Class], (catalog, cls) => {
  const [node] = scopeOwnedBy(cls).bindersOf("_pack_");
  const value = node && assignedValueOf(node);
  if (!value || literalMeets(value, { kind: "truthy" }) === false) return undefined;
  const { stdlib, mayDefine } = lineageOf(catalog, cls);
  if (!stdlib.some((name) => STRUCTURES.test(name)) || mayDefine("_layout_")) return undefined;
  const isForWindows = catalog.namespaces
    .importsOf(sourceFileOf(cls).path)
    .some(({ module, name }) => module === "ctypes.wintypes" || (module === "ctypes" && name === "wintypes"));
  return isForWindows ? undefined : [{ id: "ctypes-pack-without-layout", node }];
});
