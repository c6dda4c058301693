/** The commands that need only the registry, and no code. */

import { dirname, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { printableLines } from "../model/printable.ts";
import { unknownName } from "../model/unknown-name.ts";
import { DOMAINS } from "../registry/fields.ts";
import { MARKUPS, type Markup, type Page, REGISTRY_FORMATS, type RegistryFormat } from "../registry/format-names.ts";
import { joinRegistries } from "../registry/gather.ts";
import { shownPath } from "../registry/named-file.ts";
import { inputsOf, PUBLISHED_FILE, staleExports } from "../registry/published/freshness.ts";
import { publishedSchema } from "../registry/published/schema.ts";
import type { Registry } from "../registry/registry.ts";
import { render } from "../registry/render/render.ts";
import { registrySchema } from "../registry/schema.ts";
import { chosenFormat, counted, emitRegistry, type OutputFlags, openRegistries, versionFlag } from "./registry-io.ts";
import { emit, note } from "./terminal.ts";

interface Flags<Format extends string> extends OutputFlags<Format> {
  projectVersion?: string;
}

interface RenderFlags extends Flags<Markup> {
  page: Page;
  id?: string[];
  domain?: string[];
  version?: string;
}

function joined(parts: Registry[], flags: Flags<string>): Registry {
  const registry = joinRegistries(parts);
  const version = versionFlag("--project-version", flags.projectVersion) ?? registry.project.version;
  return { ...registry, project: { ...registry.project, version } };
}

/** Returns the exit status. */
export function validateAction(files: string[], { strict }: { strict?: boolean }): number {
  // Files that are named one by one need have nothing to do with each other, and those of one folder share their ids.
  const registries = openRegistries(files);
  if (files.length === 1) joinRegistries(registries);
  for (const { path, entries, warnings } of registries) {
    const doubts = warnings.length > 0 ? ` and ${counted(warnings.length, "warning")}` : "";
    emit(
      printableLines(`${shownPath(path)} is valid, with ${counted(entries.length, "entry", "entries")}${doubts}.\n`),
      null,
    );
  }
  const stale = staleExports(registries);
  for (const { path, line, message } of stale) note(`${shownPath(path)}:${line}: warning: ${message}`);
  return strict && (stale.length > 0 || registries.some(({ warnings }) => warnings.length > 0)) ? 1 : 0;
}

export function exportAction(files: string[], flags: Flags<RegistryFormat>): void {
  const parts = openRegistries(files, flags.output);
  const inputs = inputsOf(parts, dirname(resolve(flags.output ?? PUBLISHED_FILE)));
  emitRegistry(joined(parts, flags), chosenFormat(flags, REGISTRY_FORMATS, "json"), { ...flags, inputs });
}

export function renderAction(files: string[], flags: RenderFlags): void {
  const domains = (flags.domain ?? []).flatMap((each) => each.split(","));
  const odd = domains.find((each) => !Object.hasOwn(DOMAINS, each));
  if (odd !== undefined) throw new InputError(`--domain: ${unknownName("domain", odd, Object.keys(DOMAINS))}`);
  const selection = { page: flags.page, ids: flags.id ?? [], domains, version: flags.version ?? null };
  emit(
    printableLines(
      render(joined(openRegistries(files, flags.output), flags), chosenFormat(flags, MARKUPS, "markdown"), selection),
    ),
    flags.output ?? null,
  );
}

export function schemaAction({ output, published }: { output?: string; published?: boolean }): void {
  emit(`${JSON.stringify(published ? publishedSchema() : registrySchema(), null, 2)}\n`, output ?? null);
}
