/** `npm run audit:cpython`: holds the bundled CPython registry against real interpreters. */
import { Command } from "commander";
import { InputError } from "../../src/model/errors.ts";
import { audit, cpythonRegistries } from "./audit.ts";
import { namesOf } from "./claims.ts";
import { PYODIDE, presentInterpreters } from "./interpreters.ts";
import { documentedIn } from "./vanished.ts";

const options = new Command("audit:cpython")
  .option("--python <path...>", `interpreters, or "${PYODIDE}" (default: pyenv's, python3 and Pyodide)`)
  .option("--inventory <file...>", "objects.inv of CPython's documentation, whose names may not vanish unlisted")
  .option("--list", "name the entries that could not be checked")
  .parse()
  .opts<{ python?: string[]; inventory?: string[]; list?: boolean }>();

try {
  const registries = cpythonRegistries();
  const entries = registries.flatMap((each) => each.entries);
  const documented = (options.inventory ?? []).flatMap(documentedIn);
  const found = await audit(registries, options.python ?? presentInterpreters(), documented);
  const claims = Object.entries(found.claims).map(([about, count]) => `${about} ${count}`);
  const tally = (ids: string[]): string => `${ids.length}${options.list ? ids.map((id) => `\n  ${id}`).join("") : ""}`;
  const lines = [
    ...found.contradictions,
    ...found.vanished,
    `Pythons: ${found.versions.join(", ")}`,
    `Entries: ${entries.length}, for ${new Set(entries.flatMap(({ fields }) => namesOf(fields)).filter(Boolean)).size} names`,
    `Claims checked: ${claims.join(", ")}`,
    `Entries beyond these interpreters: ${tally(found.unchecked)}`,
    `Other entries whose warning was not tried: ${tally(found.unexercised)}`,
    `Contradictions: ${found.contradictions.length}`,
    `Names that vanish without an entry: ${found.vanished.length}`,
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
  process.exitCode = found.contradictions.length + found.vanished.length > 0 ? 1 : 0;
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 2;
}
