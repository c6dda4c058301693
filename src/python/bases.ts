import type { Block } from "./blocks.ts";
import type { Namespaces } from "./namespaces.ts";
import type { Definition, Referent } from "./referent.ts";
import { splitOutsideBrackets } from "./version-tests.ts";

/** The bases of a top-level class that its header names plainly. */
export function basesOf(namespaces: Namespaces, { file, bindings }: Definition): Referent[] {
  const text = namespaces.sources.text(file);
  return bindings
    .flatMap(({ kind, block }) => (kind === "class" ? baseNames(text, block) : []))
    .map((name) => namespaces.path(file, name.split(".")))
    .flatMap((found) => (found && found.rest.length === 0 ? [found.referent] : []));
}

function baseNames(text: string, { headerStart, headerEnd }: Block): string[] {
  const header = text.slice(headerStart, headerEnd).replace(/#.*/g, "");
  const [, opened = ""] = splitOutsideBrackets(header, /\(/y);
  const [list = ""] = splitOutsideBrackets(opened, /\)/y);
  return splitOutsideBrackets(list, /,/y).flatMap((base) => /^\s*([\w.]+)\s*(?:\[|$)/.exec(base)?.[1] ?? []);
}

/** The referent and all its ancestors, each once, depth first. */
export function ancestryOf(namespaces: Namespaces, referent: Referent, seen = new Set<string>()): Referent[] {
  const fresh = referent.definitions.filter(({ file, name }) => !seen.has(`${file} ${name}`));
  if (fresh.length === 0 && referent.definitions.length > 0) return [];
  for (const { file, name } of fresh) seen.add(`${file} ${name}`);
  const bases = fresh.flatMap((definition) => basesOf(namespaces, definition));
  return [referent, ...bases.flatMap((base) => ancestryOf(namespaces, base, seen))];
}
