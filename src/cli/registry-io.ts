/** What the commands for authors share: finding the registry, choosing the format and writing the result. */
import { extname, join } from "node:path";
import { InputError } from "../model/errors.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { isVersion } from "../model/version.ts";
import type { RegistryFormat } from "../registry/format-names.ts";
import { loadRegistries } from "../registry/gather.ts";
import type { Registry } from "../registry/registry.ts";
import { type WriteOptions, writeRegistry } from "../registry/write.ts";
import { isFile, namesIn, realPath } from "../workspace/disk.ts";
import { emit, note } from "./terminal.ts";

export interface OutputFlags<Format extends string> {
  format?: Format;
  output?: string;
  plain?: boolean;
}

/** Loads the files, or else the one registry of the project in the working folder, and shows their warnings. */
export function openRegistries(files: string[], output?: string): Registry[] {
  const registries = loadRegistries(files.length > 0 ? files : [projectRegistry()]);
  if (output !== undefined && registries.some(({ path }) => realPath(path) === realPath(output)))
    throw new InputError(`--output ${output}: that is the registry itself. Name another file.`);
  for (const { warnings } of registries) warnings.forEach(note);
  return registries;
}

function projectRegistry(): string {
  if (isFile(REGISTRY_FILE)) return REGISTRY_FILE;
  const folders = [".", "src"].flatMap((root) => namesIn(root).map((name) => join(root, name)));
  const found = folders.map((folder) => join(folder, REGISTRY_FILE)).filter(isFile);
  if (found[0] && found.length === 1) return found[0];
  const cause = found.length === 0 ? `There is no ${REGISTRY_FILE} here` : `There are several: ${found.join(", ")}`;
  throw new InputError(`Name the registry. ${cause}.`);
}

export function chosenFormat<Format extends string>(
  { format, output }: OutputFlags<Format>,
  choices: readonly Format[],
  usual: Format,
): Format {
  const ending = extname(output ?? "")
    .slice(1)
    .toLowerCase();
  const named = { md: "markdown", txt: "text" }[ending] ?? ending;
  return format ?? choices.find((each) => each === named) ?? usual;
}

export function versionFlag(flag: string, value: string | undefined): string | undefined {
  if (value === undefined || isVersion(value)) return value;
  throw new InputError(`${flag} ${value}: not a version. Write one such as 2.1.`);
}

export function emitRegistry(
  registry: Registry,
  format: RegistryFormat,
  flags: OutputFlags<string> & WriteOptions,
): void {
  const { text, losses } = writeRegistry(registry, format, flags);
  emit(text, flags.output ?? null);
  showNotes(losses);
}

export function showNotes(notes: string[]): void {
  for (const each of notes) note(`note: ${each}`);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
