/** What an argument of a described decorator or helper may say. */
export const ROLES = ["message", "since", "removed", "replacement", "parameter", "category", "stacklevel"] as const;

export type Role = (typeof ROLES)[number];

/**
 * Stands in for the code of a decorator or helper that is too dynamic to read. Each role names the parameter that has
 * it.
 */
export interface Description extends Partial<Record<Role, string>> {
  /** Qualified, as it is defined or as a package above that passes it on. */
  name: string;
  /** A `field` declares a field of a class, and deprecates it when it is given its `message`. */
  kind: "decorator" | "helper" | "field";
  /** The parameters that can be passed by position, in order. */
  positional: string[];
}
