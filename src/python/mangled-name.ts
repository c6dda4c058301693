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

/** `Vault._Vault__spin` for `Vault.__spin`. */
export function mangledPath(path: string): string {
  if (!path.includes(".__")) return path;
  return path
    .split(".")
    .map((part, index, parts) => mangled(parts[index - 1] ?? "", part))
    .join(".");
}
