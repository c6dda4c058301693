/** The commands that need only the registry, and no code. */
import { InputError } from "../model/errors.ts";
import { printableLines } from "../model/printable.ts";
import { unknownName } from "../model/unknown-name.ts";
import { DOMAINS } from "../registry/fields.ts";
import { MARKUPS, type Markup, type Page, REGISTRY_FORMATS, type RegistryFormat } from "../registry/format-names.ts";
import { joinRegistries } from "../registry/gather.ts";
import { shownPath } from "../registry/named-file.ts";
import type { Registry } from "../registry/registry.ts";
import { render } from "../registry/render/render.ts";
import { registrySchema } from "../registry/schema.ts";
import { chosenFormat, counted, emitRegistry, type OutputFlags, openRegistries, versionFlag } from "./registry-io.ts";
import { emit } from "./terminal.ts";

interface Flags<Format extends string> extends OutputFlags<Format> {
  projectVersion?: string;
}

interface RenderFlags extends Flags<Markup> {
  page: Page;
  id?: string[];
  domain?: string[];
  version?: string;
}

function open(files: string[], flags: Flags<string>): Registry {
  const registry = joinRegistries(openRegistries(files, flags.output));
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
  return strict && registries.some(({ warnings }) => warnings.length > 0) ? 1 : 0;
}

export function exportAction(files: string[], flags: Flags<RegistryFormat>): void {
  emitRegistry(open(files, flags), chosenFormat(flags, REGISTRY_FORMATS, "json"), flags);
}

export function renderAction(files: string[], flags: RenderFlags): void {
  const domains = (flags.domain ?? []).flatMap((each) => each.split(","));
  const odd = domains.find((each) => !Object.hasOwn(DOMAINS, each));
  if (odd !== undefined) throw new InputError(`--domain: ${unknownName("domain", odd, Object.keys(DOMAINS))}`);
  const selection = { page: flags.page, ids: flags.id ?? [], domains, version: flags.version ?? null };
  emit(
    printableLines(render(open(files, flags), chosenFormat(flags, MARKUPS, "markdown"), selection)),
    flags.output ?? null,
  );
}

export function schemaAction({ output }: { output?: string }): void {
  emit(`${JSON.stringify(registrySchema(), null, 2)}\n`, output ?? null);
}
