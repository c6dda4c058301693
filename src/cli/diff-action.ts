import { differenceAsRegistry } from "../audit/diff/as-registry.ts";
import { compare, type Version } from "../audit/diff/compare.ts";
import { openVersion, requireSamePackage } from "../audit/diff/versions.ts";
import { registriesOf } from "../audit/inventory/registry-entries.ts";
import { type EnvironmentOptions, unreadNotes } from "../audit/library/library.ts";
import { InputError } from "../model/errors.ts";
import { compareVersions } from "../model/version.ts";
import { REGISTRY_FORMATS, type RegistryFormat } from "../registry/format-names.ts";
import { differenceAsText } from "./diff-text.ts";
import { chosenFormat, emitRegistry, type OutputFlags, showNotes, versionFlag } from "./registry-io.ts";
import { emit, note } from "./terminal.ts";

interface DiffFlags extends EnvironmentOptions, OutputFlags<RegistryFormat | "text"> {
  package?: string;
  oldVersion?: string;
  newVersion?: string;
  registry: boolean;
}

/** Returns the exit status. */
export function diffAction(oldSpec: string, newSpec: string, flags: DiffFlags): number {
  const older = open(oldSpec, versionFlag("--old-version", flags.oldVersion), flags);
  const newer = open(newSpec, versionFlag("--new-version", flags.newVersion), flags);
  requireSamePackage(older, newer);
  const format = chosenFormat(flags, ["text", ...REGISTRY_FORMATS], "text");
  const difference = compare(older, newer);
  if (format === "text") emit(differenceAsText(difference), flags.output ?? null);
  else if (newer.version !== null)
    emitRegistry(differenceAsRegistry(difference, older, newer, newer.version), format, flags);
  else throw new InputError(`${newSpec} does not say which version it is, and a registry must. Give --new-version.`);

  const isReversed =
    older.version !== null && newer.version !== null && compareVersions(older.version, newer.version) > 0;
  showNotes([
    ...unreadNotes(older),
    ...unreadNotes(newer),
    ...(isReversed ? ["The first version is the later one."] : []),
  ]);
  const abrupt = difference.removed.filter(({ deprecation }) => deprecation === null).length;
  note(
    `${newer.name} ${older.version ?? oldSpec} to ${newer.version ?? newSpec}: ${difference.deprecated.length} newly deprecated, ${difference.removed.length - abrupt} removed after a deprecation, ${abrupt} removed without one.`,
  );
  return abrupt > 0 ? 1 : 0;
}

function open(spec: string, version: string | undefined, flags: DiffFlags): Version {
  const library = openVersion(spec, flags.package, flags);
  const registries = flags.registry ? registriesOf(library) : [];
  return { ...library, registries, version: version ?? library.version ?? registries[0]?.project.version ?? null };
}
