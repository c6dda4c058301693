import { cpSync } from "node:fs";
import { join } from "node:path";
import { loadRegistry } from "../../src/registry/load.ts";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { project } from "../support/project.ts";

const OVEN = join(PACKAGE_ROOT, "tests", "fixtures", "oven");
export const OVEN_REGISTRY = join(OVEN, "src", "oven", "deprecations.toml");
export const HEADING = '_schema_version = "0.1"\n';

/** A copy of a small library with its registry and its manual. */
export function ovenProject() {
  const root = project();
  cpSync(OVEN, root, { recursive: true });
  return root;
}

export function loaded(content: string | Buffer, name = "deprecations.toml") {
  return loadRegistry(join(project({ [name]: content }), name));
}

/** The lines of the error that loading gives, each without its folder. */
export function faultsIn(content: string | Buffer, name = "deprecations.toml") {
  try {
    loaded(content, name);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "InputError") throw error;
    return error.message.split("\n").map((line) => line.slice(line.indexOf(name) + name.length));
  }
  throw new Error("The registry loaded.");
}

/** A `[[py]]` entry for `oven.bake`. Each of `fields` replaces the usual value, and `null` removes it. */
export function entry(fields: Record<string, string | null> = {}, domain = "py") {
  const all = {
    module: domain === "py" ? '"oven"' : null,
    name: '"bake"',
    type: '"function"',
    version: '{ deprecated = "2.0", removed = "4.0" }',
    reason: '"obsolete"',
    ...fields,
  };
  const lines = Object.entries(all).flatMap(([key, value]) => (value === null ? [] : `${key} = ${value}\n`));
  return `[[${domain}]]\n${lines.join("")}`;
}

/** A copy of a library that declares most of its deprecations in its docs. */
export function kilnProject() {
  const root = project();
  cpSync(join(OVEN, "..", "kiln"), root, { recursive: true });
  return root;
}
