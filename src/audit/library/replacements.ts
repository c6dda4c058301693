import type { Target } from "../../model/deprecation.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { type Lookup, lookUp } from "./lookup.ts";

export interface Found {
  name: string;
  lookup: Lookup;
}

/** Resolves a replacement's name in the target's class, then its module, then its parent packages, then globally. */
export function findReplacement(namespaces: Namespaces, target: Target, written: string): Found {
  const scopes = [...target.module.split("."), ...target.name.split(".").slice(0, -1)];
  const relative = scopes.map((_, dropped) => `${scopes.slice(0, scopes.length - dropped).join(".")}.${written}`);
  const isQualified = written.split(".")[0] === scopes[0];
  const names = isQualified ? [written, ...relative] : [...relative, written, `builtins.${written}`];
  const candidates = names.map((name) => ({ name, lookup: lookUp(namespaces, name) }));
  const own = `${target.module}.${target.name}`;
  const found = candidates.find(({ name, lookup }) => lookup.state === "present" && name !== own);
  const doubtful = (isQualified ? candidates.slice(0, 1) : candidates).find(({ lookup }) => lookup.state === "unknown");
  return found ?? doubtful ?? { name: written, lookup: { state: "absent" } };
}
