import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

export interface Cost {
  seconds: number;
  megabytes: number;
}

export interface Command {
  /** A script for Node.js, and its arguments. */
  argv: string[];
  cwd: string;
  env?: Record<string, string>;
}

/** Both tools are one Node.js process, which knows its own peak memory, threads included. */
function memoryProbe(file: string): string {
  const code = `import { writeFileSync } from "node:fs";
process.on("exit", () => writeFileSync(${JSON.stringify(file)}, String(process.resourceUsage().maxRSS)));`;
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

export function costOf({ argv, cwd, env }: Command): Cost {
  const record = join(cwd, "..", "peak-memory");
  rmSync(record, { force: true });
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", memoryProbe(record), ...argv], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  // Both tools exit with 1 when they have findings.
  if (status !== 0 && status !== 1) throw new Error(`${argv.join(" ")} failed in ${cwd}:\n${stderr}`);
  return { seconds, megabytes: Number(readFileSync(record, "utf8")) / 1024 };
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2;
}

export function medianCost(runs: number, once: (run: number) => Cost): Cost {
  const costs = Array.from({ length: runs }, (_, run) => once(run));
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    megabytes: median(costs.map(({ megabytes }) => megabytes)),
  };
}
