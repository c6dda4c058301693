import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { RULES } from "../model/finding.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isVersion } from "../model/version.ts";
import { readConvention } from "./conventions.ts";
import { readDescription } from "./descriptions.ts";
import { parseRequirement } from "./installed.ts";
import type { CheckOptions, FileOptions } from "./options.ts";
import { FORMAT_NAMES } from "./workspace.ts";

/** The options that a settings file can give. */
export type Configurable = Omit<CheckOptions, "cwd" | "paths"> & FileOptions;

/** Where a value was given: what to call it in an error, and the folder that its paths start from. */
interface Origin {
  label: string;
  folder: string;
}

type Reader<T> = (value: unknown, origin: Origin) => T;

/** How each option is validated and normalised, whether a flag, the API or a settings file gives it. */
const READERS: { [Key in keyof Configurable]-?: Reader<NonNullable<Configurable[Key]>> } = {
  python: (value, origin) => withHome(text(value, origin)),
  pythonVersion,
  searchPath: listOf(path),
  select: rules,
  skip: rules,
  ignore: listOf(text),
  only: listOf(text),
  exclude: listOf(text),
  registry: listOf(path),
  removedBy: listOf(removal),
  upgrade: listOf(upgradeTarget),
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
  forceExclude: onOrOff,
  convention: listOf((value, { label }) => readConvention(value, label)),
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

function refuse({ label }: Origin, cause: string): never {
  throw new InputError(`${label}: ${cause}`);
}

function expected(origin: Origin, what: string, value: unknown): never {
  return refuse(origin, `expected ${what}, not ${typeof value === "number" ? value : JSON.stringify(value)}.`);
}

function text(value: unknown, origin: Origin): string {
  return typeof value === "string" && value.trim() ? value.trim() : expected(origin, "some text", value);
}

function onOrOff(value: unknown, origin: Origin): boolean {
  return typeof value === "boolean" ? value : expected(origin, "true or false", value);
}

function count(value: unknown, origin: Origin): number {
  const isCount = typeof value === "number" && Number.isInteger(value) && value > 0;
  return isCount ? value : expected(origin, "a whole number of 1 or more", value);
}

function withHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, homedir);
}

function path(value: unknown, origin: Origin): string {
  return resolve(origin.folder, withHome(text(value, origin)));
}

/** A lone value counts as a list of one. */
function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (value, origin) => (Array.isArray(value) ? value : [value]).map((item) => read(item, origin));
}

function oneOf(kind: string, known: readonly string[]): Reader<string> {
  return (value, origin) => {
    const name = text(value, origin);
    return known.includes(name) ? name : refuse(origin, unknownName(kind, name, known));
  };
}

function rules(value: unknown, origin: Origin): string[] {
  const names = listOf(text)(value, origin).flatMap((item) => item.split(","));
  return listOf(oneOf("rule", Object.keys(RULES)))(names, origin);
}

function pythonVersion(value: unknown, origin: Origin): string {
  if (typeof value === "number") {
    refuse(origin, 'put the version in quotes, such as "3.10". As a number, 3.10 is the same as 3.1.');
  }
  const version = /^(3\.(?:0|[1-9]\d?))(?:\.\d+)?$/.exec(text(value, origin))?.[1];
  return version ?? expected(origin, 'a version of Python 3, such as "3.13"', value);
}

function removal(value: unknown, origin: Origin): string {
  const [, name, version] = (typeof value === "string" && /^\s*([\w.-]+)\s*==?\s*(\S+)\s*$/.exec(value)) || [];
  if (!name || !version || !isVersion(version)) expected(origin, 'PKG=VERSION, such as "python=3.15"', value);
  return `${name.toLowerCase()}=${version}`;
}

/** A path is made absolute, and a requirement stays as it is. Nothing that is a URL or an option passes for one. */
function upgradeTarget(value: unknown, origin: Origin): string {
  const [given, place] = [text(value, origin), path(value, origin)];
  const isPath = /[\\/]|^[.~]|\.(?:whl|zip|egg|tgz|tar(?:\.\w+)?)$/i.test(given) && !given.includes("://");
  if (isPath || existsSync(place)) return place;
  return parseRequirement(given)?.marker === ""
    ? given
    : expected(origin, 'a wheel, a folder, an interpreter or a requirement such as "django==5.2"', value);
}
