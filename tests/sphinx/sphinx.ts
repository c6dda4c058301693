import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { onPath } from "../../src/workspace/environment/interpreter.ts";
import { COMMAND, writeFiles } from "../support/project.ts";

const python = ["python3", "/usr/bin/python3"]
  .map((each) =>
    spawnSync(each, ["-c", "import sphinx, sys; print(sys.executable)"], { encoding: "utf8" }).stdout?.trim(),
  )
  .find(Boolean);
const executablePath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => onPath(name, ".") ?? [])[0];
const isRequired = Boolean(process.env.SUNDOWN_REQUIRE_ALL);

export const lacksSphinx = !python && !isRequired;
export const lacksBrowser = !executablePath && !isRequired;

/** Builds `docs` into `out`. Only the project's `bin` is on the path, so there is no Node.js without `installCommand`. */
export function sphinx(root: string, ...flags: string[]) {
  if (!python) throw new Error("Sphinx is not installed.");
  const PYTHONPATH = [join(PACKAGE_ROOT, "python"), join(root, "src")].join(delimiter);
  return spawnSync(python, ["-B", "-m", "sphinx", "-q", "--no-color", ...flags, "docs", "out"], {
    cwd: root,
    env: { ...process.env, PYTHONPATH, PATH: join(root, "bin"), SOURCE_DATE_EPOCH: "0" },
    encoding: "utf8",
  });
}

export function installCommand(root: string) {
  writeFiles(root, { "bin/sundown": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
  chmodSync(join(root, "bin/sundown"), 0o755);
  return root;
}

export async function browserPage() {
  if (!executablePath) throw new Error("Chromium is not installed.");
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  return browser.newPage({ offline: true });
}

export const read = (root: string, name: string) => readFileSync(join(root, name), "utf8");
export const words = (text: string) => text.replace(/[\s"*¶]+/g, " ").trim();
/** From Sphinx 8, a warning ends with its type. */
export const withoutTypes = (stderr: string) => stderr.replace(/ \[[\w.]+\]$/gm, "");
