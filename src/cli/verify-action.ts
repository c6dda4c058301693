import { belongsTo } from "../audit/inventory/registry-entries.ts";
import { type EnvironmentOptions, type Library, openLibrary, pathsOf, unreadNotes } from "../audit/library/library.ts";
import type { Drift } from "../audit/verify/drift.ts";
import type { Runtime } from "../audit/verify/examples.ts";
import { applyExceptions, readExceptions } from "../audit/verify/exceptions.ts";
import { findLibrary } from "../audit/verify/find-library.ts";
import { interpreterOf } from "../audit/verify/interpreter.ts";
import { verify } from "../audit/verify/verify.ts";
import { InputError } from "../model/errors.ts";
import { printable, printableJson } from "../model/printable.ts";
import { shownPath } from "../registry/named-file.ts";
import type { Registry } from "../registry/registry.ts";
import { chosenFormat, counted, type OutputFlags, openRegistries, showNotes, versionFlag } from "./registry-io.ts";
import { emit, note } from "./terminal.ts";

interface VerifyFlags extends EnvironmentOptions, OutputFlags<"text" | "json"> {
  package?: string;
  allow?: string;
  runtime?: boolean;
  timeout: string;
  projectVersion?: string;
}

const LONGEST_TIMEOUT = 86_400;

/** Returns the exit status. */
export async function verifyAction(files: string[], flags: VerifyFlags): Promise<number> {
  const registries = openRegistries(files, flags.output);
  const exceptions = flags.allow === undefined ? [] : readExceptions(flags.allow);
  const library = libraryFor(registries, flags);
  const runtime = flags.runtime ? runtimeFor(library, flags) : null;
  const verdict = await verify(registries, {
    library,
    includes: (entry) => flags.package === undefined || belongsTo(library, entry),
    runtime,
  });
  const { drift, allowed } = applyExceptions(verdict.drift, exceptions, runtime !== null);
  const text =
    chosenFormat(flags, ["text", "json"], "text") === "json"
      ? `${printableJson({ drift: drift.map(located), allowed: allowed.map(located) }, 2)}\n`
      : drift.map(located).map(lineOf).join("");
  emit(text, flags.output ?? null);

  const skipped = registries.flatMap(({ entries }) => entries).length - verdict.checked;
  showNotes([
    ...unreadNotes(library),
    ...verdict.notes,
    ...(skipped > 0
      ? [`Not compared with code: ${counted(skipped, "entry", "entries")} outside the Python package.`]
      : []),
    ...(library.version === null
      ? ["The version is unknown, so no removal counts as due. Give --project-version."]
      : []),
  ]);
  const figures = [
    `Verified ${counted(verdict.checked, "entry", "entries")}`,
    ...(runtime ? [`and ${counted(verdict.examples, "example")}`] : []),
    `against ${[library.name, library.version].filter(Boolean).join(" ")}:`,
    `${drift.length > 0 ? counted(drift.length, "problem") : "no problems"}${allowed.length > 0 ? `, ${allowed.length} allowed` : ""}.`,
  ];
  note(figures.join(" "));
  return drift.length > 0 ? 1 : 0;
}

function libraryFor(registries: Registry[], flags: VerifyFlags): Library {
  const library = flags.package === undefined ? findLibrary(registries, flags) : openLibrary(flags.package, flags);
  if (library.roots.length === 0) throw new InputError(`--package ${flags.package}: no Python package is there.`);
  const stated = registries.find(({ project }) => project.version !== null)?.project.version ?? null;
  return { ...library, version: versionFlag("--project-version", flags.projectVersion) ?? library.version ?? stated };
}

function runtimeFor({ roots, catalog }: Library, flags: VerifyFlags): Runtime {
  const seconds = Number(flags.timeout);
  if (!(seconds > 0 && seconds <= LONGEST_TIMEOUT))
    throw new InputError(
      `--timeout ${flags.timeout}: give a number of seconds above 0, and at most ${LONGEST_TIMEOUT}.`,
    );
  const { projectRoots, searchPaths } = catalog.sources.modules.paths;
  return {
    python: interpreterOf(pathsOf(flags)),
    importRoots: [...projectRoots, ...searchPaths],
    ownPaths: roots.flatMap(({ folders, source }) => [...folders, ...(source ? [source] : [])]),
    seconds,
  };
}

function located(drift: Drift): Drift {
  return { ...drift, path: shownPath(drift.path) };
}

function lineOf({ path, line, kind, name, message }: Drift): string {
  return `${printable(`${path}:${line}: ${kind}: ${name}: ${message}`)}\n`;
}
