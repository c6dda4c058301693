/**
 * The members that are not judged unless an upgrade is known to drop them. The prefilter cannot tell a list of rows
 * from a row, so without this every `rows.append` would cost the evaluator. Both stages apply it, and so agree.
 */

import type { Catalog } from "../../catalog/catalog.ts";
import type { Api } from "../../catalog/presence/presence.ts";
import { memo } from "../../model/maps.ts";
import { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import { type Bound, PLAIN } from "../../python/flow/bounds/values.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { callOf, endOf, type MemberAccessNode, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Context } from "../context.ts";

const PLAIN_CLASSES = ["str", "bytes", "list", "dict", "set", "float", "int"];

/** An attribute that is read from a class of the project is as likely its own mistake as the library's loss. */
export function mayBeOwnMistake({ module }: Pick<Api, "module">, node: MemberAccessNode): boolean {
  return module.home === "project" && !callOf(node);
}

/** Whether the receiver may be, or hold, something else that has the member: a built-in or a class of the project. */
export function mayBeAnothers({ presence, sources }: Catalog, receiver: Bound, name: string): boolean {
  const builtins = sources.modules.resolve("builtins");
  const isOfPlain = (owner: string): boolean =>
    builtins !== undefined && presence.of({ module: builtins, owner, name, via: "instance" }).state === "present";
  return receiver.some((value) => {
    if (value === PLAIN) return PLAIN_CLASSES.some(isOfPlain);
    const isOthers = (value.kind === "instance" || value.kind === "class") && value.of.module.home !== "installed";
    return isOthers && presence.classes.inStatements(value.of.node, name, true).state !== "absent";
  });
}

const boundsIn = new WeakMap<Namespaces, TypeBounds>();

/** What the prefilter has for a node of the evaluator's tree. */
export function boundAt({ catalog: { namespaces, sources }, file }: Context, node: ParseNode): Bound {
  let own: ParseNode | undefined = sources.file(file.path).nodeAt(node.start);
  while (own && (own.nodeType !== node.nodeType || endOf(own) !== endOf(node))) own = own.parent;
  return own ? memo(boundsIn, namespaces, () => new TypeBounds(namespaces)).of(own) : [];
}
