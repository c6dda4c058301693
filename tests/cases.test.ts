import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCase } from "./support/cases.ts";

const FOLDER = join(import.meta.dirname, "cases");
const NAMES = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".txt"));

test.each(NAMES.sort())("%s", async (name) => {
  const { missed, unwanted, findings, exhaustive } = await runCase(join(FOLDER, name));
  expect({ missed, unwanted }).toEqual({ missed: [], unwanted: [] });
  if (process.env.MODE !== "quick") expect(findings).toEqual(await exhaustive());
});
