/** Times Sundown beside Pyright. docs/performance.md has the method and the figures. */
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { program } from "commander";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { type Cost, costOf, medianCost } from "./measure.ts";
import { leafOf, linesIn, oneFileProject, projectOf } from "./projects.ts";

program
  .name("npm run bench --")
  .argument("<folders...>", "packages to check, each of which is copied first")
  .option("--python <path>", "the interpreter that has their dependencies", "python3")
  .option("--runs <n>", "runs of Sundown for each median", Number, 3)
  .option("--pyright-runs <n>", "runs of Pyright for each median", Number, 3)
  .option("--scale <folder>", "also check ten copies of this one of the folders")
  .parse();
const options = program.opts<{ python: string; runs: number; pyrightRuns: number; scale?: string }>();

const python = execFileSync(options.python, ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();
const scratch = mkdtempSync(join(tmpdir(), "sundown-bench-"));

function pyright(cwd: string): Cost {
  const argv = [createRequire(import.meta.url).resolve("pyright/index.js"), "--pythonpath", python];
  return medianCost(options.pyrightRuns, () => costOf({ argv, cwd }));
}

/** `prepare` runs before each timed run, and is given the cache folder. */
function sundown(cwd: string, prepare?: (cache: string, run: number) => void, runs = options.runs): Cost {
  const argv = [join(PACKAGE_ROOT, "dist", "cli.js"), "check", "--python", python];
  const cache = join(cwd, "..", "cache");
  return medianCost(runs, (run) => {
    prepare?.(cache, run);
    return costOf({ argv, cwd, env: { XDG_CACHE_HOME: cache } });
  });
}

function cold(cwd: string): Cost {
  return sundown(cwd, (cache) => rmSync(cache, { recursive: true, force: true }));
}

function edited(cwd: string, path: string): Cost {
  return sundown(cwd, (_cache, run) => appendFileSync(path, `\nedit_${run} = ${run}\n`));
}

function row(label: string, ours: Cost, theirs: Cost): void {
  const cells = [ours, theirs].map(({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
  const ratios = [(theirs.seconds / ours.seconds).toFixed(1), (ours.megabytes / theirs.megabytes).toFixed(2)];
  console.log(`| ${[label, ...cells, ...ratios].join(" | ")} |`);
}

function compare(folder: string): void {
  const root = projectOf(scratch, folder);
  const leaf = leafOf(root);
  console.log(`\n${basename(folder)}: ${linesIn(root).toLocaleString("en")} lines, leaf ${basename(leaf)}\n`);
  console.log("| Run | Sundown | Pyright | Times faster | Share of memory |\n| --- | ---: | ---: | ---: | ---: |");
  const [ours, theirs] = [cold(root), pyright(root)];
  row("Cold", ours, theirs);
  row("Warm", sundown(root), theirs);
  row("One leaf changed", edited(root, leaf), theirs);
  const small = oneFileProject(scratch, leaf);
  sundown(small, undefined, 1);
  row("One-file project", edited(small, join(small, "main.py")), pyright(small));
  if (options.scale === undefined || resolve(options.scale) !== folder) return;
  const tenfold = cold(projectOf(scratch, folder, 10));
  const [time, memory] = [tenfold.seconds / ours.seconds, tenfold.megabytes / ours.megabytes];
  console.log(`\nTen copies, cold: ${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`);
}

try {
  for (const folder of program.args) compare(resolve(folder));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
