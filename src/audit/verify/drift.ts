/** Each way in which a registry and its code can disagree. */
export const DRIFT_KINDS = [
  "missing-target",
  "missing-parameter",
  "missing-replacement",
  "unlisted",
  "no-warning",
  "wrong-category",
  "wrong-version",
  "wrong-replacement",
  "overdue",
  "not-drop-in",
  "example",
  "not-in-wheel",
  "stale-export",
  "unused-exception",
] as const;

export type DriftKind = (typeof DRIFT_KINDS)[number];

export interface Drift {
  kind: DriftKind;
  /** The qualified name that it concerns. */
  name: string;
  /** The id of the entry, if there is one. */
  id: string | null;
  message: string;
  path: string;
  line: number;
}

export type Fault = Pick<Drift, "kind" | "message">;
