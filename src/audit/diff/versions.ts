/** What the two arguments of `sundown diff` stand for. */
import { basename, join, resolve } from "node:path";
import { InputError } from "../../model/errors.ts";
import { isFile, isFolder } from "../../workspace/disk.ts";
import {
  type EnvironmentOptions,
  isPackage,
  type Library,
  libraryNamed,
  openLibrary,
  pathsOf,
} from "../library/library.ts";

const INTERPRETER = /^(?:python|pypy)[\d.]*t?(?:\.exe)?$/;
const ENVIRONMENT_MARKS = ["pyvenv.cfg", "bin/python3", "python.exe"];

/** A package's folder, a folder that holds it, the name of an installed one, or a Python that has it installed. */
export function openVersion(spec: string, name: string | undefined, options: EnvironmentOptions): Library {
  const path = resolve(options.cwd ?? "", spec);
  if (/\.(?:whl|zip|tar\.gz|tgz)$/.test(spec) && !isFolder(path))
    throw new InputError(`${spec}: an archive cannot be compared. Unpack it, and give the folder.`);
  const isPython = isFolder(path)
    ? !isPackage(path) && ENVIRONMENT_MARKS.some((mark) => isFile(join(path, mark)))
    : INTERPRETER.test(basename(spec));
  if (isPython && name === undefined)
    throw new InputError(`${spec} is a Python. Say with --package what to compare in it.`);
  const library =
    isPython && name !== undefined
      ? libraryNamed(name, pathsOf({ ...options, python: spec }))
      : openLibrary(spec, options, name);
  if (library.roots.length > 0) return library;
  throw new InputError(`${spec}: ${name === undefined ? "no Python package" : `no package \`${name}\``} is in it.`);
}

/** Comparing two different packages would report all of the first as removed. */
export function requireSamePackage(older: Library, newer: Library): void {
  const [before = [], after = []] = [older, newer].map(({ roots }) => roots.map(({ name }) => name));
  if (before.some((name) => after.includes(name))) return;
  throw new InputError(
    `The old version holds ${before.slice(0, 5).join(", ")} and the new one ${after.slice(0, 5).join(", ")}. If they are one package, name it with --package.`,
  );
}
