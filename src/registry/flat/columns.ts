/** The row that every flat format holds. */
export const COLUMNS = ["package", "api", "api_type", "status", "deprecated_at", "removed_at", "replacement"] as const;

export const API_TYPES = ["function", "method", "class", "module", "c-api", "parameter", "enum_member"] as const;

/** `Deprecated At` and `api-type` are the columns `deprecated_at` and `api_type`. */
export function columnName(heading: string): string {
  const name = heading
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");
  return name === "name" ? "api" : name;
}

export interface Row {
  line: number;
  /** By `columnName`. */
  cells: Record<string, unknown>;
}

/** The `rationale` of an entry that was made from a row or from code, neither of which gives a reason. */
export const UNSTATED_REASON = "reason not stated";
