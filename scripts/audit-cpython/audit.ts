import { readdirSync } from "node:fs";
import { join } from "node:path";
import { compareVersions } from "../../src/model/version.ts";
import { lifecycleOf } from "../../src/registry/deprecations.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import type { Entry, Registry } from "../../src/registry/registry.ts";
import { CPYTHON_REGISTRY } from "../../src/workspace/assets.ts";
import { type Observation, questionsFor, type Verdict, verdictsOn } from "./claims.ts";
import { namesInHeaders } from "./headers.ts";
import { ask, PYODIDE } from "./interpreters.ts";
import { vanishedBetween } from "./vanished.ts";

export interface Audit {
  versions: string[];
  /** How many claims of each kind were held against an interpreter. */
  claims: Partial<Record<Verdict["about"], number>>;
  contradictions: string[];
  vanished: string[];
  /** The ids of the entries that none of the interpreters could speak to. */
  unchecked: string[];
  /** The ids of the Python entries that are said to warn, and whose warning was not tried. */
  unexercised: string[];
}

export function cpythonRegistries(): Registry[] {
  const files = readdirSync(CPYTHON_REGISTRY, { recursive: true, encoding: "utf8" });
  return files
    .filter((name) => name.endsWith(".toml"))
    .sort()
    .map((name) => loadRegistry(join(CPYTHON_REGISTRY, name)));
}

/** Of several interpreters of one version, the first counts. */
async function observe(interpreters: string[], entries: Entry[]): Promise<(Observation & { interpreter: string })[]> {
  const questions = questionsFor(entries, interpreters.length > 1);
  const byVersion = new Map<string, Observation & { interpreter: string }>();
  for (const interpreter of interpreters) {
    const answers = await ask(interpreter, questions);
    const isPyodide = interpreter === PYODIDE;
    const cNames = isPyodide ? undefined : namesInHeaders(answers.headers);
    if (!byVersion.has(answers.version)) byVersion.set(answers.version, { ...answers, interpreter, isPyodide, cNames });
  }
  return [...byVersion.values()].sort((a, b) => compareVersions(a.version, b.version));
}

async function existing(interpreter: string, names: string[]): Promise<Set<string>> {
  const answers = await ask(interpreter, { imports: [], uses: {}, names, examples: [], programs: [], surface: false });
  return new Set(names.filter((name) => answers.names[name]?.exists));
}

export async function audit(registries: Registry[], interpreters: string[], documented: string[] = []): Promise<Audit> {
  const entries = registries.flatMap((each) => each.entries);
  const observations = await observe(interpreters, entries);
  const versions = observations.map(({ version }) => version);
  const result: Audit = { versions, claims: {}, contradictions: [], vanished: [], unchecked: [], unexercised: [] };
  for (const { path, entries: own } of registries) {
    for (const entry of own) {
      const verdicts = observations.flatMap((seen) => verdictsOn(entry, seen).map((each) => ({ ...each, seen })));
      for (const { about, fault, seen } of verdicts) {
        result.claims[about] = (result.claims[about] ?? 0) + 1;
        if (fault) result.contradictions.push(`${path}:${entry.line}: in ${seen.version}, ${fault}`);
      }
      const { warnsFrom } = lifecycleOf(entry.fields);
      const isTried = verdicts.some(
        ({ about, seen }) => about === "warning" && compareVersions(seen.version, warnsFrom || "0") >= 0,
      );
      if (verdicts.length === 0) result.unchecked.push(entry.id);
      else if (entry.domain === "py" && warnsFrom && !isTried) result.unexercised.push(entry.id);
    }
  }
  for (const [index, after] of observations.entries()) {
    const before = observations[index - 1];
    if (!before) continue;
    const names = await vanishedBetween([before, after], entries, new Set(documented), (each) =>
      existing(after.interpreter, each),
    );
    result.vanished.push(...names.map((name) => `${name} is in ${before.version} and not in ${after.version}`));
  }
  return result;
}
