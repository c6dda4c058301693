import { stripVTControlCharacters } from "node:util";
import { and, type Condition } from "../../../model/condition.ts";
import { type Deprecation, suggested, type Target, UNKNOWN_LIFECYCLE } from "../../../model/deprecation.ts";
import { memo } from "../../../model/maps.ts";
import { mangledPath } from "../../../python/syntax/mangling.ts";
import type { ParseNode } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { isModelFile } from "../../interpreter/library.ts";
import type { Machine } from "../../interpreter/machine.ts";
import type { Summary } from "../summarise.ts";

const MAX_MESSAGE = 1000;
/** "..., use <new_name>", where the interpreter could not work out the name, tells the reader nothing. */
const UNREAD_ADVICE = /[,;]?\s+(?:please )?use [`'"]*<[\w.]+>(?:\(\))?[`'"]*(?: instead)?\.?(?=\s*$)/i;

/** The interpreter of one package, and what it has found so far. */
export interface Analysis {
  m: Machine;
  table: DeprecationTable;
}

/** A name in a module, and the statement that binds it. */
export interface BoundName {
  module: string;
  name: string;
  node: ParseNode;
  /** It is a class, and is recorded for the sake of a decorator on it. */
  isDecorated?: boolean;
}

export function memberOf(bound: BoundName, name: string, node = bound.node): BoundName {
  return { module: bound.module, name: bound.name ? `${bound.name}.${name}` : name, node };
}

/** The summaries, for one kind of use alone. */
export function restricted(summaries: Summary[], condition: Condition): Summary[] {
  return summaries.map((summary) => ({ ...summary, when: and(condition, summary.when) }));
}

/** The deprecations of a package, by target. A target that is recorded again gets the later result. */
export class DeprecationTable {
  /** By module, by dotted name after mangling, and by aspect. */
  private readonly modules = new Map<string, Map<string, Map<string, Deprecation[]>>>();

  /** `aspect` tells apart the records of one target that do not replace each other. */
  record(bound: BoundName, kind: Target["kind"], summaries: Summary[], aspect = ""): void {
    const deprecations = summaries
      .filter(({ category, when }) => category !== null && when.kind !== "never")
      .flatMap((summary) => deprecationOf(bound, kind, summary) ?? []);
    const targets = memo(this.modules, bound.module, () => new Map());
    memo(targets, mangledPath(bound.name), () => new Map()).set(aspect, deprecations);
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

export function deprecationOf(
  { module, name, node }: BoundName,
  kind: string,
  summary: Pick<Summary, "when" | "category" | "message" | "facts" | "node" | "isDeclared">,
): Deprecation | undefined {
  const origin = [summary.node, node].find((each) => each && !isModelFile(sourceFileOf(each)));
  if (!origin) return undefined;
  const file = sourceFileOf(origin);
  const { deprecatedIn, removedIn, replacements } = summary.facts;
  const message = stripVTControlCharacters(summary.message)
    .replace(UNREAD_ADVICE, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, MAX_MESSAGE);
  return {
    target: { domain: "py", module, name, kind },
    when: summary.when,
    lifecycle: {
      ...UNKNOWN_LIFECYCLE,
      deprecatedIn,
      removal: removedIn === null ? UNKNOWN_LIFECYCLE.removal : { state: "scheduled", version: removedIn },
      category: summary.category,
    },
    advice: {
      message: /^(?:<\w[\w.]*>|\W)*$/.test(message) ? null : message,
      reason: null,
      replacements: replacements.map(suggested),
      url: null,
    },
    origin: { kind: summary.isDeclared ? "decorator" : "warning", path: file.path, line: file.lineAt(origin.start) },
  };
}
