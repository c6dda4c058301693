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

/** Stands in, for inference, for a function, a variable or a member whose code cannot be followed. */
export interface ObjectModel {
  kind: "object";
  name: string;
  /** A Python expression that behaves like it, such as `lambda x: x`. */
  like: string;
}

/** A decorator by which a test runner gives a function its arguments. */
export interface RunnerModel {
  kind: "fixture" | "parametrize";
  name: string;
  /** How the names of tests begin. */
  tests?: string;
  /** The file whose fixtures serve a whole folder. */
  shared?: string;
  /** The parameter through which a fixture gets each of its `params`. */
  request?: string;
}

export type Model = ObjectModel | RunnerModel;

export function isModel(description: Description | Model): description is Model {
  return description.kind === "object" || description.kind === "fixture" || description.kind === "parametrize";
}
