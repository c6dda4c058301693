import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Tool } from "./tools.ts";

export interface Cost {
  seconds: number;
  megabytes: number;
  /** The places that the tool reported, as `path:line`. */
  found: Set<string>;
}

const COST = fileURLToPath(new URL("cost.py", import.meta.url));

export function costOf({ name, argv, placesIn }: Tool, cwd: string, env: Record<string, string> = {}): Cost {
  const { status, stdout, stderr } = spawnSync("python3", [COST, ...argv], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  // Every tool exits with 1 when it has findings.
  if (status !== 0 && status !== 1) throw new Error(`${name} failed in ${cwd}:\n${stderr}`);
  const lastLine = stdout.trimEnd().lastIndexOf("\n");
  const [seconds = NaN, megabytes = NaN] = stdout.slice(lastLine).trim().split(" ").map(Number);
  return { seconds, megabytes, found: new Set(placesIn(stdout.slice(0, lastLine), cwd)) };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2;
}

export function medianCost(runs: number, once: (run: number) => Cost): Cost {
  const costs = Array.from({ length: runs }, (_, run) => once(run));
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    megabytes: median(costs.map(({ megabytes }) => megabytes)),
    found: costs.at(-1)?.found ?? new Set(),
  };
}
