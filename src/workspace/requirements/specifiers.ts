/** The oldest version that a requirement admits, in the syntax of PEP 508 or of Poetry. */
import { canonicalName } from "../../model/package-name.ts";
import { compareVersions } from "../../model/version.ts";
import { parseRequirement } from "../installed.ts";

export interface LowerBound {
  /** The canonical name of a distribution, or `python`. */
  package: string;
  /** `null` when the requirement cannot be understood, so that it may admit any version. */
  version: string | null;
}

/** An operator and a release. What follows the release, as in `2.0rc1` or `2.*`, makes no difference to an API. */
const CLAUSE = /(===?|[<>!~]=|[<>~^=]?)\s*v?((?:\d+!)?\d+(?:\.\d+)*)[\w.*+-]*/g;

/** `numpy[extra] >=1.21, <3; python_version < "3.13"`. A path, a URL or a bare name gives no bound. */
export function boundsOfRequirement(requirement: string): LowerBound[] {
  // pip's options, such as `--hash`, may follow.
  const parsed = parseRequirement(requirement.replace(/\s--.*/, ""));
  if (parsed) return boundsOfSpecifier(parsed.key, parsed.specifier);
  const mistyped = /^\s*(\w[\w.-]*)\s*(?:\[.*?\])?[\s(]*[<>=!~^]/.exec(requirement)?.[1];
  return mistyped ? [{ package: canonicalName(mistyped), version: null }] : [];
}

/** `Programming Language :: Python :: 3.8`, which is all that an older project says of its Pythons. */
export function boundsOfClassifier(classifier: string): LowerBound[] {
  const version = /^\s*Programming Language :: Python :: (\d\.\d+)\s*$/.exec(classifier)?.[1];
  return version ? [{ package: "python", version }] : [];
}

/** One bound for each of Poetry's alternatives, as in `~2.7 || ^3.6`. `>3.8` admits 3.8.1, so it counts as `>=3.8`. */
export function boundsOfSpecifier(name: string, specifier: string): LowerBound[] {
  return specifier.split(/\|\|?/).flatMap((alternative): LowerBound[] => {
    const isUnderstood = /^[\s,()*]*$/.test(alternative.replace(CLAUSE, ""));
    const floors = [...alternative.matchAll(CLAUSE)].flatMap(([, operator = "", version = ""]) =>
      /^[<!]/.test(operator) ? [] : [version],
    );
    const version = isUnderstood ? floors.sort(compareVersions).at(-1) : null;
    return version === undefined ? [] : [{ package: canonicalName(name), version }];
  });
}
