/** The distributions in some import roots, and what their metadata says that they require. */
import { dirname } from "node:path";
import { satisfies, validRange } from "@renovatebot/pep440";
import { canonicalName } from "../model/package-name.ts";
import { isVersion } from "../model/version.ts";
import { type Distribution, described, distributionOf, headersOf, metadataIn, topLevelsOf } from "./distributions.ts";
import type { Files } from "./files.ts";

export interface Installed extends Distribution {
  /** The canonical name. */
  key: string;
  root: string;
  /** Its `.dist-info` or `.egg-info`. */
  metadata: string;
}

export interface Requirement {
  key: string;
  /** As it is written, without the marker. */
  text: string;
  specifier: string;
  marker: string;
}

/** PEP 508 without its URLs: `django`, `Django[argon2] >=5.2, <6`, `tzdata; sys_platform == "win32"`. */
const REQUIREMENT =
  /^(([A-Za-z0-9](?:[\w.-]*[A-Za-z0-9])?)\s*(?:\[[\w\s,.-]*\])?\s*\(?((?:(?:[<>]=?|[=!~]=|===)\s*[\w.*+!-]+\s*(?:,\s*)?)*)\)?)\s*(?:;(.*))?$/;

export function parseRequirement(written: string): Requirement | undefined {
  const [, text = "", name, specifier = "", marker = ""] = REQUIREMENT.exec(written.trim()) ?? [];
  return name ? { key: canonicalName(name), text: text.trim(), specifier: specifier.trim(), marker } : undefined;
}

/** What cannot be understood counts as met. */
export function isSatisfied({ specifier }: Requirement, version: string): boolean {
  return (
    !specifier || !validRange(specifier) || !isVersion(version) || satisfies(version, specifier, { prereleases: true })
  );
}

/** In import order. */
export function installedIn(files: Files, roots: string[]): Installed[] {
  return roots
    .flatMap((root) => metadataIn(files, root))
    .flatMap((metadata) => {
      const found = described(files, metadata);
      return found ? [{ ...found, key: canonicalName(found.name), root: dirname(metadata), metadata }] : [];
    });
}

/** Without those of its extras. */
export function requirementsOf(files: Files, { metadata }: Installed): Requirement[] {
  return [...headersOf(files, metadata).matchAll(/^Requires-Dist:(.*)$/gim)]
    .flatMap(([, written = ""]) => parseRequirement(written) ?? [])
    .filter(({ marker }) => !/\bextra\b/.test(marker));
}

/** The top-level modules of the distributions that require the one which provides a module. */
export function dependentsOf(files: Files, roots: string[], moduleName: string): string[] {
  const key = canonicalName(distributionOf(files, roots, moduleName)?.name ?? moduleName);
  return installedIn(files, roots)
    .filter((each) => requirementsOf(files, each).some((requirement) => requirement.key === key))
    .flatMap(({ name }) => topLevelsOf(files, roots, name));
}
