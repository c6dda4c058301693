import { resolve } from "node:path";
import {
  type EnvironmentOptions,
  type Library,
  openLibrary,
  siblingsOf,
  unreadNotes,
} from "../audit/library/library.ts";
import { documentsUnder } from "../audit/list/documents.ts";
import { listedIn, listingOf, registryOf } from "../audit/list/listing.ts";
import { InputError } from "../model/errors.ts";
import { REGISTRY_FORMATS, type RegistryFormat } from "../registry/format-names.ts";
import { realPath, statOf } from "../workspace/disk.ts";
import { listTable } from "./list-table.ts";
import { chosenFormat, counted, emitRegistry, type OutputFlags, showNotes, versionFlag } from "./registry-io.ts";
import { emit, note } from "./terminal.ts";

interface ListFlags extends EnvironmentOptions, OutputFlags<RegistryFormat | "table"> {
  private?: boolean;
  registry: boolean;
  projectVersion?: string;
}

export function listAction(spec: string, others: string[], flags: ListFlags): void {
  const opened = openLibrary(spec, flags);
  const library = { ...opened, version: versionFlag("--project-version", flags.projectVersion) ?? opened.version };
  const documents = documentsOf(spec, library, others);
  const listing = listingOf(library, {
    documents,
    withPrivate: flags.private === true,
    withRegistries: flags.registry,
  });
  const format = chosenFormat(flags, ["table", ...REGISTRY_FORMATS], "table");
  const all = [...listedIn(listing), ...listing.declared];
  const rewritten = listing.registries.find(({ path }) => flags.output && realPath(path) === realPath(flags.output));
  if (rewritten)
    throw new InputError(
      `--output ${flags.output}: that is the package's registry, whose comments would be lost. Name another file.`,
    );
  if (format !== "table") emitRegistry(registryOf(listing, library, process.cwd()), format, flags);
  else emit(all.length > 0 ? listTable(all) : "", flags.output ?? null);
  showNotes([...listing.registries.flatMap(({ warnings }) => warnings), ...unreadNotes(library), ...listing.notes]);
  const siblings = statOf(spec) ? [] : siblingsOf(library);
  if (siblings.length > 0) showNotes([`Not listed: ${siblings.join(", ")}, which ${library.name} also installs.`]);
  note(
    `${counted(all.length, "deprecation")} in ${[library.name ?? spec, library.version].filter(Boolean).join(" ")}.`,
  );
}

function documentsOf(spec: string, { roots }: Library, others: string[]): string[] {
  const places = statOf(spec) ? [resolve(spec)] : roots.flatMap(({ folders }) => folders);
  const own = places.flatMap((place) => documentsUnder(place));
  if (roots.length === 0 && own.length === 0)
    throw new InputError(`${spec}: no Python package, Sphinx source or C header is in ${resolve(spec)}.`);
  const more = others.flatMap((path) => {
    const found = documentsUnder(resolve(path));
    if (found.length === 0)
      throw new InputError(`${path}: no Sphinx source or C header is there. Only the first argument names a package.`);
    return found;
  });
  return [...new Set([...own, ...more])];
}
