import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";

export const COMMAND = join(PACKAGE_ROOT, "dist", "cli.js");

export function writeFiles(root: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A folder with these files, which is removed when the test ends. */
export function project(files: Record<string, string | Buffer> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "sundown-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** Runs the built command, with a cache folder of the test's own. */
export function sundown(cwd: string, args: string[], options: { input?: string; env?: Record<string, string> } = {}) {
  const env = { ...process.env, XDG_CACHE_HOME: join(cwd, ".cache"), ...options.env };
  const done = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    env,
    input: options.input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status: done.status, stdout: done.stdout, stderr: done.stderr };
}
