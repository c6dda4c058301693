/** `isinstance` or `issubclass` with a protocol that only inherits its `@runtime_checkable`. */
import { ancestryOf, basesOf, classesOf } from "../../../python/index/classes.ts";
import { type ClassNode, decoratorNames, Kind, lastNameOf, type ParseNode } from "../../../python/syntax/nodes.ts";
import { isInForce, stdlibNameOf, untypedKind } from "../../lookup/behaviours.ts";

const id = "protocol-inherits-runtime-checkable";

export const PROTOCOL_CHECK = untypedKind([Kind.Call], (catalog, { d: { leftExpr, args } }) => {
  const name = lastNameOf(leftExpr);
  const given = name === "isinstance" || name === "issubclass" ? args[1]?.d.valueExpr : undefined;
  if (!given || !isInForce(catalog, id) || stdlibNameOf(catalog, leftExpr) !== `builtins.${name}`) return undefined;
  const { namespaces } = catalog;
  const tested: ParseNode[] = given.nodeType === Kind.Tuple ? given.d.items : [given];
  return tested.flatMap((node) => {
    const statements = classesOf(namespaces, namespaces.referentOf(node));
    const isProtocol = statements.some((cls) =>
      basesOf(cls).some((base) => stdlibNameOf(catalog, base) === "typing.Protocol"),
    );
    const onlyInherits =
      isProtocol && !statements.some(isCheckable) && ancestryOf(namespaces, statements).classes.some(isCheckable);
    return onlyInherits ? [{ id, node }] : [];
  });
});

function isCheckable(cls: ClassNode): boolean {
  return decoratorNames(cls).includes("runtime_checkable");
}
