import { closest, distance } from "fastest-levenshtein";

/** The message for a name that is none of the known ones: the nearest of them, or else all. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const typed = name.toLowerCase();
  const nearest = closest(typed, known);
  const guess =
    distance(typed, nearest) <= Math.max(2, name.length / 3)
      ? nearest
      : known.find((other) => typed.length > 2 && (other.includes(typed) || typed.includes(other)));
  return `unknown ${kind} "${name}". ${guess ? `Did you mean "${guess}"?` : `The ${kind}s are: ${known.join(", ")}.`}`;
}
