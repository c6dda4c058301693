/** The members that are judged only when an upgrade is known to drop them. Each test needs no types. */
import type { Catalog } from "../../catalog/catalog.ts";
import type { Api } from "../../catalog/presence/presence.ts";
import { callOf, type MemberAccessNode } from "../../python/syntax/nodes.ts";

const PLAIN_CLASSES = ["str", "bytes", "list", "dict", "set"];

export function needsOlderVersion(catalog: Catalog, api: Api, node: MemberAccessNode): boolean {
  return mayBeOwnMistake(api, node) || (api.via === "instance" && !api.keyword && isOfPlainClass(catalog, api.name));
}

/** An attribute that is read from a class of the project is as likely its own mistake as the library's loss. */
function mayBeOwnMistake({ module }: Api, node: MemberAccessNode): boolean {
  return module.home === "project" && !callOf(node);
}

/** The prefilter cannot tell a list of rows from a row, so without this every `rows.append` would cost the evaluator. */
function isOfPlainClass({ presence, sources }: Catalog, name: string): boolean {
  const module = sources.modules.resolve("builtins");
  return PLAIN_CLASSES.some((owner) => {
    const cls = module && presence.ownerOf({ module, owner });
    return cls !== undefined && presence.classes.inStatements(cls, name, true).state === "present";
  });
}
