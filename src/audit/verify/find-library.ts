/** Finds the code that a registry is about. */
import { dirname } from "node:path";
import { InputError } from "../../model/errors.ts";
import { likelyImportNames } from "../../model/package-name.ts";
import { listOf } from "../../registry/fields.ts";
import type { Registry } from "../../registry/registry.ts";
import {
  type EnvironmentOptions,
  isPackage,
  type Library,
  libraryAround,
  libraryAt,
  pathsOf,
} from "../library/library.ts";

/** The packages that its entries name, looked for beside it and then in the environment. */
export function findLibrary(registries: Registry[], options: EnvironmentOptions): Library {
  const paths = pathsOf(options);
  const folder = dirname(registries[0]?.path ?? "");
  const entries = registries.flatMap((registry) => registry.entries).filter(({ domain }) => domain === "py");
  const modules = entries.flatMap(({ fields }) => listOf(fields.module));
  if (modules.length === 0 && isPackage(folder)) return libraryAt(folder, paths);
  const projects = registries.flatMap(({ project }) => (project.name ? likelyImportNames(project.name) : []));
  const named = modules.length > 0 ? modules : projects;
  const library = named.length > 0 ? libraryAround(named, paths, folder) : libraryAt(folder, paths);
  if (library.roots.length > 0) return library;
  const tops = [...new Set(named.map((name) => name.split(".")[0]))].join(", ");
  throw new InputError(
    `The code${tops && ` of ${tops}`} is neither beside the registry nor installed. Give its folder with --package, or its environment with --python.`,
  );
}
