/** Says why an expression without a declared type was taken for a class or a module. */
import type { Origin } from "../../python/flow/inference/values.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { Files } from "../../workspace/files.ts";
import { type Provenance, spanOf } from "../context.ts";
import { Locator } from "./locator.ts";

const VERBS: Record<Origin["how"], string> = {
  passed: "passed",
  obtained: "obtained",
  inherited: "that is defined",
  documented: "that the docstring names",
};
const MAX_QUOTED = 40;

/** "`df` is the DataFrame passed at report.py:12." */
export function explanationOf({ expression, value }: Provenance, files: Files, cwd: string): string {
  const code = sourceFileOf(expression).textOf(expression);
  const subject = code.length > MAX_QUOTED || code.includes("\n") ? "The receiver" : `\`${code}\``;
  const name = value.kind === "module" ? value.module.name : "node" in value ? value.node.d.name.d.value : "constant";
  const what = value.kind === "module" || value.kind === "class" ? `${value.kind} ${name}` : name;
  if (!value.origin) return `${subject} is ${value.kind === "instance" ? "an instance of" : "the"} ${what}.`;
  const { how, node } = value.origin;
  const { path, cell, line } = new Locator(files, cwd, sourceFileOf(node).path).locate(spanOf(node));
  return `${subject} is the ${what} ${VERBS[how]} at ${path}${cell === undefined ? "" : `:cell ${cell}`}:${line}.`;
}
