/** Compares a registry with the code that it describes. */
import { type Deprecation, hasEnded, qualifiedName, stageAt } from "../../model/deprecation.ts";
import { deprecationsIn, deprecationsOf } from "../../registry/deprecations.ts";
import { staleExports } from "../../registry/published/freshness.ts";
import type { Entry, Registry } from "../../registry/registry.ts";
import { whenOf } from "../draft/prose.ts";
import { withoutCallers } from "../inventory/callers.ts";
import { unlistedAmong } from "../inventory/coverage.ts";
import { type Item, inventoryOf, publicAmong } from "../inventory/inventory.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import type { Drift, Fault } from "./drift.ts";
import { type Code, faultsOf } from "./entry-checks.ts";
import { type Runtime, whyExampleFails } from "./examples.ts";
import { omissionOf } from "./wheel/wheel.ts";

export interface Verdict {
  drift: Drift[];
  /** How many entries were compared with the code, and how many examples were run. */
  checked: number;
  examples: number;
  notes: string[];
}

export interface Scope {
  library: Library;
  /** Whether a target is one to look for. */
  includes(entry: Deprecation): boolean;
  /** Without it no example is run. */
  runtime: Runtime | null;
}

export async function verify(registries: Registry[], scope: Scope): Promise<Verdict> {
  const { library } = scope;
  const code = { namespaces: library.catalog.namespaces, version: library.version, items: inventoryOf(library) };
  const verdict: Verdict = { drift: [], checked: 0, examples: 0, notes: [] };
  for (const { entries, path } of registries) {
    for (const entry of entries) await verifyEntry(entry, deprecationsIn(entry, path), code, scope, verdict);
  }
  const unlisted = unlistedAmong(
    withoutCallers(publicAmong(code.items, library), library),
    registries.flatMap(deprecationsOf),
    library,
  );
  verdict.drift.push(...unlisted.map(unlistedDrift));
  const name = library.roots[0]?.name ?? "";
  for (const { path } of registries) {
    const omission = omissionOf(path, library);
    if (omission?.isBuilt)
      verdict.drift.push({ kind: "not-in-wheel", name, id: null, message: omission.message, path, line: 1 });
    else if (omission)
      verdict.notes.push(`The project names no build backend, so pip would use setuptools. ${omission.message}`);
  }
  verdict.drift.push(...staleExports(registries).map((each): Drift => ({ kind: "stale-export", name, ...each })));
  return verdict;
}

async function verifyEntry(
  { id, fields: { example } }: Entry,
  targets: Deprecation[],
  code: Code,
  { includes, runtime }: Scope,
  verdict: Verdict,
): Promise<void> {
  const report = ({ target, origin }: Deprecation, fault: Fault): void => {
    verdict.drift.push({ ...fault, name: qualifiedName(target), id, path: origin.path, line: origin.line });
  };
  const own = targets.filter((each) => each.target.domain === "py" && includes(each));
  const [first] = targets.filter((each) => each.target.domain !== "py" || own.includes(each));
  let isProved = false;
  const isLive =
    first && stageAt(first.lifecycle, code.version) !== "removed" && !hasEnded(first.lifecycle, code.version);
  if (isLive && runtime && example !== undefined) {
    const failure = await whyExampleFails(example, categoryAt(first, code.version), runtime);
    if (failure) report(first, { kind: "example", message: failure });
    isProved = !failure && targets.length === 1;
    verdict.examples++;
  }
  verdict.checked += Math.min(own.length, 1);
  for (const each of own) {
    const faults = faultsOf(each, lookUp(code.namespaces, qualifiedName(each.target)), code);
    // A warning that has been seen need not be found in the code.
    for (const fault of faults) if (!(isProved && fault.kind === "no-warning")) report(each, fault);
  }
}

function categoryAt({ lifecycle }: Deprecation, version: string | null): string | null {
  const { warnsFrom, category } = lifecycle;
  if (warnsFrom === false) return null;
  return stageAt({ ...lifecycle, deprecatedIn: warnsFrom }, version) === "current" ? null : category;
}

function unlistedDrift({ target, when, origin }: Item): Drift {
  const message = `${["The code deprecates it", whenOf(when)].filter(Boolean).join(" ")}, and no entry says so.`;
  return { kind: "unlisted", name: qualifiedName(target), id: null, message, path: origin.path, line: origin.line };
}
