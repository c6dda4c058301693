/** Python renames a `__name` inside a class. */
import { ancestorsOf, Kind, type ParseNode } from "./nodes.ts";

export const HAS_PRIVATE_NAME = /\b__\w*[^\W_]_?\b|\b__\w*[^\0-\x7f]/;

export function isPrivateName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__") && !name.includes(".");
}

/** What the compiler makes of a name inside a class: `__x` in `A` or `_A` is `_A__x`. */
export function mangled(className: string, name: string): string {
  if (!isPrivateName(name)) return name;
  const stem = className.replace(/^_+/, "");
  return stem ? `_${stem}${name}` : name;
}

/** What the compiler makes of a name where a node stands. */
export function mangledAt(node: ParseNode, name: string): string {
  if (!isPrivateName(name)) return name;
  for (const [outer, inner] of ancestorsOf(node)) {
    if (outer.nodeType === Kind.Class && inner === outer.d.suite) return mangled(outer.d.name.d.value, name);
  }
  return name;
}

/** `Vault._Vault__spin` for `Vault.__spin`. */
export function mangledPath(path: string): string {
  if (!path.includes(".__")) return path;
  return path
    .split(".")
    .map((part, index, parts) => mangled(parts[index - 1] ?? "", part))
    .join(".");
}
