import { homedir } from "node:os";
import { resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { RULES } from "../model/finding.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isVersion } from "../model/version.ts";
import { readDescription } from "./descriptions.ts";
import type { CheckOptions, FileOptions } from "./options.ts";
import { FORMAT_NAMES } from "./workspace.ts";

/** The options that a settings file can give. */
export type Configurable = Omit<CheckOptions, "cwd" | "paths"> & FileOptions;

/** Where a value was given: what to call it in an error, and the folder that its paths start from. */
interface Place {
  label: string;
  folder: string;
}

type Reader<T> = (value: unknown, place: Place) => T;

/** How each option is validated and normalised, whether a flag, the API or a settings file gives it. */
const READERS: { [Key in keyof Configurable]-?: Reader<NonNullable<Configurable[Key]>> } = {
  python: (value, place) => withHome(text(value, place)),
  pythonVersion,
  searchPath: listOf(path),
  select: rules,
  skip: rules,
  ignore: listOf(text),
  only: listOf(text),
  exclude: listOf(text),
  registry: listOf(path),
  removedBy: listOf(removal),
  format: oneOf("format", FORMAT_NAMES),
  output: path,
  baseline: path,
  possible: onOrOff,
  showSuppressed: onOrOff,
  exitZero: onOrOff,
  unsafeFixes: onOrOff,
  jobs: count,
  cache: onOrOff,
  exhaustive: onOrOff,
  describe: listOf((value, { label }) => readDescription(value, label)),
};

export const OPTION_KEYS = Object.keys(READERS) as (keyof Configurable)[];

/** The name of an option's flag, which is also its key in a settings file. */
export function flagName(key: keyof Configurable): string {
  return key === "cache" ? "no-cache" : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Validates the options that are given and makes their paths absolute. An error names `prefix` and the flag. */
export function readOptions(
  given: Partial<Record<keyof Configurable, unknown>>,
  prefix: string,
  folder: string,
): Configurable {
  const entries = OPTION_KEYS.filter((key) => given[key] !== undefined).map((key) => [
    key,
    READERS[key](given[key], { label: prefix + flagName(key), folder }),
  ]);
  return Object.fromEntries(entries);
}

function refuse({ label }: Place, cause: string): never {
  throw new InputError(`${label}: ${cause}`);
}

function expected(place: Place, what: string, value: unknown): never {
  return refuse(place, `expected ${what}, not ${typeof value === "number" ? value : JSON.stringify(value)}.`);
}

function text(value: unknown, place: Place): string {
  return typeof value === "string" && value.trim() ? value.trim() : expected(place, "some text", value);
}

function onOrOff(value: unknown, place: Place): boolean {
  return typeof value === "boolean" ? value : expected(place, "true or false", value);
}

function count(value: unknown, place: Place): number {
  const isCount = typeof value === "number" && Number.isInteger(value) && value > 0;
  return isCount ? value : expected(place, "a whole number of 1 or more", value);
}

function withHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, homedir);
}

function path(value: unknown, place: Place): string {
  return resolve(place.folder, withHome(text(value, place)));
}

/** A lone value counts as a list of one. */
function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (value, place) => (Array.isArray(value) ? value : [value]).map((item) => read(item, place));
}

function oneOf(kind: string, known: readonly string[]): Reader<string> {
  return (value, place) => {
    const name = text(value, place);
    return known.includes(name) ? name : refuse(place, unknownName(kind, name, known));
  };
}

function rules(value: unknown, place: Place): string[] {
  const names = listOf(text)(value, place).flatMap((item) => item.split(","));
  return listOf(oneOf("rule", Object.keys(RULES)))(names, place);
}

function pythonVersion(value: unknown, place: Place): string {
  if (typeof value === "number") {
    refuse(place, 'put the version in quotes, such as "3.10". As a number, 3.10 is the same as 3.1.');
  }
  const version = /^(3\.(?:0|[1-9]\d?))(?:\.\d+)?$/.exec(text(value, place))?.[1];
  return version ?? expected(place, 'a version of Python 3, such as "3.13"', value);
}

function removal(value: unknown, place: Place): string {
  const [, name, version] = (typeof value === "string" && /^\s*([\w.-]+)\s*==?\s*(\S+)\s*$/.exec(value)) || [];
  if (!name || !version || !isVersion(version)) expected(place, 'PKG=VERSION, such as "python=3.15"', value);
  return `${name.toLowerCase()}=${version}`;
}
