import { compare, valid } from "@renovatebot/pep440";

const PLAIN = /^\d+(\.\d+)*$/;

/** Whether the text is a PEP 440 version. */
export function isVersion(text: string): boolean {
  return PLAIN.test(text) || valid(text) !== null;
}

/** Orders two PEP 440 versions: negative when `a` is the earlier. 3.10 is after 3.9, and 3.0 equals 3. */
export function compareVersions(a: string, b: string): number {
  if (!PLAIN.test(a) || !PLAIN.test(b)) return compare(a, b);
  const left = a.split(".").map(Number);
  const right = b.split(".").map(Number);
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
