/** Path arithmetic that never looks at the disk. `rules` lets a test apply those of Windows on any system. */
import native, { type PlatformPath } from "node:path";

/** The folder and each one above it, nearest first. */
export function upwardsFrom(folder: string): string[] {
  const above = native.dirname(folder);
  return above === folder ? [folder] : [folder, ...upwardsFrom(above)];
}

/** Whether the path is the folder or lies in it. Both are absolute and normalised. */
export function isWithin(path: string, folder: string, rules: PlatformPath = native): boolean {
  const [inner, outer] = [foldCase(path, rules), foldCase(folder, rules)];
  return inner === outer || inner.startsWith(outer.endsWith(rules.sep) ? outer : outer + rules.sep);
}

/** The way from a folder to a path, with `/` on every platform. A path on another drive stays absolute. */
export function slashedPath(from: string, path: string, rules: PlatformPath = native): string {
  return rules.relative(from, path).replaceAll(rules.sep, "/") || ".";
}

/** A path for people to read: from the working folder when it is inside it, else in full. */
export function shownPath(cwd: string, path: string, rules: PlatformPath = native): string {
  return isWithin(path, cwd, rules) ? slashedPath(cwd, path, rules) : path;
}

/** The folders in a variable such as `PATH`. Windows allows quotes around each. */
export function splitPathList(list: string | undefined, rules: PlatformPath = native): string[] {
  const entries = rules.sep === "\\" ? (list?.match(/(?:"[^"]*"|[^;])+/g) ?? []) : (list?.split(":") ?? []);
  return entries.map((entry) => (rules.sep === "\\" ? entry.replaceAll('"', "") : entry)).filter(Boolean);
}

/** Python's `os.path.normcase`: on Windows, letter case does not tell paths apart. */
export function foldCase(path: string, rules: PlatformPath = native): string {
  return rules.sep === "\\" ? path.toLowerCase() : path;
}
