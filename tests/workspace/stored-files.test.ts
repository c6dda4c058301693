// Release 0.1 read the settings in this fixture, and wrote its baseline and its report. They must never be rewritten.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { project, sundown } from "../support/project.ts";

const FIXTURE = join(PACKAGE_ROOT, "tests", "fixtures", "release-0.1");
const read = (folder: string, name: string) => readFileSync(join(folder, name), "utf8");

test("the settings and the baseline of release 0.1 give every field of its report", () => {
  const root = project();
  cpSync(FIXTURE, root, { recursive: true });
  rmSync(join(root, "report.json"));
  expect(sundown(root, ["check"]).status).toBe(0);
  expect(JSON.parse(read(root, "report.json"))).toMatchObject(JSON.parse(read(FIXTURE, "report.json")));
  expect(read(root, "known.json")).toBe(read(FIXTURE, "known.json"));
});
