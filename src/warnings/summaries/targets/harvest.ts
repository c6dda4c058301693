import { and, type Condition } from "../../../model/condition.ts";
import { type Deprecation, suggested, type Target, UNKNOWN_LIFECYCLE } from "../../../model/deprecation.ts";
import { memo } from "../../../model/maps.ts";
import { mangledPath } from "../../../python/syntax/mangling.ts";
import type { Place } from "../../interpreter/code/source-file.ts";
import type { Finding } from "../summarise.ts";

const MAX_MESSAGE = 1000;

/** A name in a module, and the statement that binds it. */
export interface Binding {
  module: string;
  name: string;
  place: Place;
  /** It is a class, and is studied for the sake of a decorator on it. */
  isDecorated?: boolean;
}

export function memberOf(binding: Binding, name: string, place = binding.place): Binding {
  return { module: binding.module, name: binding.name ? `${binding.name}.${name}` : name, place };
}

/** The findings, for one kind of use alone. */
export function restricted(findings: Finding[], condition: Condition): Finding[] {
  return findings.map((finding) => ({ ...finding, when: and(condition, finding.when) }));
}

/** The deprecations of a package, by target. A target that is studied again gets the later result. */
export class Harvest {
  /** By module, by dotted name after mangling, and by aspect. */
  private readonly modules = new Map<string, Map<string, Map<string, Deprecation[]>>>();

  /** `aspect` tells apart the studies of one target that do not replace each other. */
  record(binding: Binding, kind: Target["kind"], findings: Finding[], aspect = ""): void {
    const deprecations = findings
      .filter(({ category, when }) => category !== null && when.kind !== "never")
      .flatMap((finding) => deprecationOf(binding, kind, finding) ?? []);
    const targets = memo(this.modules, binding.module, () => new Map());
    memo(targets, mangledPath(binding.name), () => new Map()).set(aspect, deprecations);
  }

  at(module: string, path: string): Deprecation[] {
    const aspects = [...(this.modules.get(module)?.get(path) ?? [])];
    return aspects.sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, deprecations]) => deprecations);
  }

  /** The names that warn and that begin with a prefix. */
  pathsUnder(module: string, prefix: string): string[] {
    const paths = [...(this.modules.get(module)?.keys() ?? [])];
    return paths.filter((path) => path.startsWith(prefix) && this.at(module, path).length > 0).sort();
  }
}

function deprecationOf({ module, name, place }: Binding, kind: string, finding: Finding): Deprecation | undefined {
  const { file, offset } = finding.place?.file.path ? finding.place : place;
  if (file.path === null) return undefined;
  const { deprecatedIn, removedIn, replacements } = finding.facts;
  const message = finding.message.replace(/\s+/g, " ").trim().slice(0, MAX_MESSAGE);
  return {
    target: { domain: "py", module, name, kind },
    when: finding.when,
    lifecycle: {
      ...UNKNOWN_LIFECYCLE,
      deprecatedIn,
      removal: removedIn === null ? UNKNOWN_LIFECYCLE.removal : { state: "scheduled", version: removedIn },
      category: finding.category,
    },
    advice: {
      message: /^(?:<[\w.]+>|\W)*$/.test(message) ? null : message,
      reason: null,
      replacements: replacements.map(suggested),
      url: null,
    },
    origin: { kind: finding.isDeclared ? "decorator" : "warning", path: file.path, line: file.lineAt(offset) },
  };
}
