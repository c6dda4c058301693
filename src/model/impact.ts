import type { Finding, UpgradeEffect } from "./finding.ts";

/** What a change to a library does to its users. `sundown impact --format json` prints exactly this. */
export interface Impact {
  version: 1;
  apis: { symbol: string; parameter: string | null; effect: UpgradeEffect; projects: string[]; uses: number }[];
  projects: ProjectImpact[];
}

export interface ProjectImpact {
  name: string;
  /** How many uses would fail, and how many would start to warn. `null` when it could not be checked. */
  breaks: number | null;
  warns: number | null;
  /** Those uses. Their paths start from the project's folder. */
  findings: Finding[];
  /** The files that could not be fully checked. */
  unchecked: string[];
  /** Why it could not be checked. */
  error: string | null;
}
