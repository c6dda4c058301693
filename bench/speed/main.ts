/** Times Sundown beside Pyright, ty and Pyrefly. docs/performance.md has the method and the figures. */
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { program } from "commander";
import { keystrokeLatency } from "./keystrokes.ts";
import { type Cost, costOf, medianCost } from "./measure.ts";
import {
  leafAndHubOf,
  linesIn,
  oneFileProject,
  projectOf,
  pythonFilesIn,
  withStatementInFunction,
} from "./projects.ts";
import { nativePeers, pyright, sundown } from "./tools.ts";

const PLACES = 10;

program
  .name("npm run bench --")
  .argument("<folders...>", "packages to check, each of which is copied first")
  .option("--python <path>", "the interpreter that has their dependencies", "python3")
  .option("--peers <folder>", "also run ty and Pyrefly, whose commands are in this folder")
  .option("--runs <n>", "runs of Sundown for each median", Number, 3)
  .option("--pyright-runs <n>", "runs of each other tool for each median", Number, 3)
  .option("--scale <folder>", "also check ten copies of this one of the folders")
  .parse();
const options = program.opts<{ python: string; peers?: string; runs: number; pyrightRuns: number; scale?: string }>();

const python = execFileSync(options.python, ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();
const scratch = mkdtempSync(join(tmpdir(), "sundown-bench-"));
const cacheOf = (root: string): string => join(root, "..", "cache");

/** `prepare` runs before each timed run. */
function ours(root: string, prepare?: (run: number) => void, runs = options.runs): Cost {
  return medianCost(runs, (run) => {
    prepare?.(run);
    return costOf(sundown(python), root, { XDG_CACHE_HOME: cacheOf(root) });
  });
}

function theirs(root: string, tool = pyright(python)): Cost {
  return medianCost(options.pyrightRuns, () => costOf(tool, root));
}

function cold(root: string): Cost {
  return ours(root, () => rmSync(cacheOf(root), { recursive: true, force: true }));
}

function appended(root: string, path: string): Cost {
  return ours(root, (run) => appendFileSync(path, `\nedit_${run} = ${run}\n`));
}

/** `place` is from 0 for the first function to 1 for the last. */
function editedInside(root: string, path: string, place = 0.5, runs = options.runs): Cost {
  const edited = (run: number): string => withStatementInFunction(readFileSync(path, "utf8"), `edit_${run} = 0`, place);
  return ours(root, (run) => writeFileSync(path, edited(run)), runs);
}

function worstEditInside(root: string, path: string): Cost {
  const costs = Array.from({ length: PLACES }, (_, index) => editedInside(root, path, (index + 0.5) / PLACES, 1));
  return costs.reduce((worst, cost) => (cost.seconds > worst.seconds ? cost : worst));
}

function withNewModule(root: string, leaf: string): Cost {
  return ours(root, (run) => cpSync(leaf, join(dirname(leaf), `added_${run}.py`)));
}

/** As in a job that restores the cache: every file has its old text and new times. */
function checkedOutAgain(root: string): Cost {
  return ours(root, () => {
    for (const path of pythonFilesIn(root)) writeFileSync(path, readFileSync(path));
  });
}

function row(label: string, cost: Cost, yardstick: Cost, lines = ""): void {
  const ratios = [(yardstick.seconds / cost.seconds).toFixed(1), (cost.megabytes / yardstick.megabytes).toFixed(2)];
  const cells = [label, `${cost.seconds.toFixed(2)} s`, `${cost.megabytes.toFixed(0)} MB`, ...ratios, lines];
  console.log(`| ${cells.join(" | ")} |`);
}

async function compare(folder: string): Promise<void> {
  const root = projectOf(scratch, folder);
  const [leaf, hub] = leafAndHubOf(root);
  const [leafName, hubName] = [leaf, hub].map((path) => relative(root, path));
  console.log(`\n${basename(folder)}: ${linesIn(root).toLocaleString("en")} lines, leaf ${leafName}, hub ${hubName}\n`);
  console.log("| Run | Time | Memory | Times faster | Share of memory | Lines found (not by Sundown) |");
  console.log("| --- | ---: | ---: | ---: | ---: | ---: |");
  const [first, yardstick] = [cold(root), theirs(root)];
  const lines = ({ found }: Cost): string =>
    `${found.size} (${[...found].filter((at) => !first.found.has(at)).length})`;
  row("Pyright", yardstick, yardstick, lines(yardstick));
  for (const peer of options.peers ? nativePeers(python, options.peers) : []) {
    const cost = theirs(root, peer);
    row(peer.name, cost, yardstick, lines(cost));
  }
  row("Cold", first, yardstick, String(first.found.size));
  row("Warm", ours(root), yardstick);
  row("Leaf edited", appended(root, leaf), yardstick);
  row("Hub edited", editedInside(root, hub), yardstick);
  row(`Hub edited, worst of ${PLACES} functions`, worstEditInside(root, hub), yardstick);
  row("Module added", withNewModule(root, leaf), yardstick);
  row("New checkout", checkedOutAgain(root), yardstick);
  const small = oneFileProject(scratch, leaf);
  ours(small, undefined, 1);
  row("One-file project", appended(small, join(small, "main.py")), theirs(small));
  for (const path of [leaf, hub]) {
    const latency = await keystrokeLatency(root, path, python, cacheOf(root));
    console.log(`\nKeystroke to diagnostics in ${relative(root, path)}: ${latency.toFixed(0)} ms`);
  }
  if (options.scale === undefined || resolve(options.scale) !== folder) return;
  const tenfold = ours(projectOf(scratch, folder, 10), undefined, 1);
  const [time, memory] = [tenfold.seconds / first.seconds, tenfold.megabytes / first.megabytes];
  console.log(`\nTen copies, cold: ${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`);
}

try {
  for (const folder of program.args) await compare(resolve(folder));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
