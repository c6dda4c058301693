/** Turns Sphinx directives into entries, in the same way for a docs build and for `sundown list`. */
import { type Deprecation, type Domain, qualifiedName } from "../../model/deprecation.ts";
import type { Directive, KindLookup } from "../../registry/directives/directive.ts";
import { readDirective } from "../../registry/directives/read.ts";
import type { Fields } from "../../registry/fields.ts";
import { asPlainText } from "../../registry/markup.ts";
import { type Entry, idOf, type Source } from "../../registry/registry.ts";

export type LocatedDirective = Directive & { source: Source };

/** An entry that is known already is the outcome of a directive that says the same. */
export type Outcome = { entry: Entry } | { faults: string[] };

const WORDS_IN_ID = 4;

/** `entries` holds those that are known by id, and gains the directive's. */
export function addDirective(directive: LocatedDirective, entries: Map<string, Entry>, kindOf: KindLookup): Outcome {
  const read = readDirective(directive, kindOf);
  if ("faults" in read) return read;
  const { domain } = read;
  const fields = withId(domain, read.fields);
  const id = idOf(domain, fields);
  const known = entries.get(id);
  if (!known) {
    const entry = { domain, id, fields, line: directive.source.line, source: directive.source };
    entries.set(id, entry);
    return { entry };
  }
  if (JSON.stringify(known.fields) === JSON.stringify(fields)) return { entry: known };
  const location = known.source ? `${known.source.file}:${known.source.line}` : `line ${known.line} of the registry`;
  return {
    faults: [`duplicate id "${id}": the entry at ${location} has it too. Remove one, or give this one an :id:.`],
  };
}

/** A `behavior` needs an id. Its first words make one that does not depend on the order of the pages. */
function withId(domain: Domain, fields: Fields): Fields {
  const { id, behavior } = fields;
  if (id !== undefined || !behavior) return fields;
  const text = Array.isArray(behavior) ? behavior.join(" ") : asPlainText([{ kind: "markup", text: behavior }]);
  const words = text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
  return { id: [idOf(domain, fields), ...words.slice(0, WORDS_IN_ID)].join("-"), ...fields };
}

/** Of the names that were read from a plain directive's words, those that the docs describe, qualified. */
export function withKnownReplacements<D extends Deprecation>(deprecation: D, kindOf: KindLookup): D {
  const { target, advice } = deprecation;
  const owner = qualifiedName({ ...target, name: target.name.split(".").slice(0, -1).join(".") });
  const replacements = advice.replacements.flatMap((each) => {
    const candidates = [`${owner}.${each.name}`, `${target.module}.${each.name}`, each.name];
    const name = candidates.find(
      (candidate) => candidate !== qualifiedName(target) && kindOf(target.domain, candidate),
    );
    return name ? [{ ...each, name }] : [];
  });
  return { ...deprecation, advice: { ...advice, replacements } };
}
