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
  kind: "decorator" | "helper";
  /** The parameters that can be passed by position, in order. */
  positional: string[];
}
