import type { Target } from "../../model/deprecation.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { lookUp, type Presence } from "./lookup.ts";

export interface Found {
  name: string;
  presence: Presence;
}

/** What a replacement's name means beside its target: a member of the same class, a name in the same module or in a package above it, or a qualified name. */
export function findReplacement(namespaces: Namespaces, target: Target, written: string): Found {
  const scopes = [...target.module.split("."), ...target.name.split(".").slice(0, -1)];
  const relative = scopes.map((_, dropped) => `${scopes.slice(0, scopes.length - dropped).join(".")}.${written}`);
  const isQualified = written.split(".")[0] === scopes[0];
  const names = isQualified ? [written, ...relative] : [...relative, written, `builtins.${written}`];
  const candidates = names.map((name) => ({ name, presence: lookUp(namespaces, name) }));
  const own = `${target.module}.${target.name}`;
  const found = candidates.find(({ name, presence }) => presence.state === "present" && name !== own);
  const doubtful = (isQualified ? candidates.slice(0, 1) : candidates).find(
    ({ presence }) => presence.state === "unknown",
  );
  return found ?? doubtful ?? { name: written, presence: { state: "absent" } };
}
