/** Reads the lists and the cross-references in an option's value. */
import { isDottedName } from "../check-sense.ts";
import { looksLikeName } from "../flat/replacement.ts";
import { bareName } from "../registry.ts";

/** The items of a list that is parted by commas, or by spaces too. A role or a quoted string stays whole. */
export function itemsOf(text = "", isSpaced = true): string[] {
  const item = isSpaced ? /(?:`[^`]*`|[^,\s])+/g : /(?:``.*?``|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\[.*?\]|\(.*?\)|[^,])+/g;
  return (text.match(item) ?? []).map((each) => each.trim()).filter(Boolean);
}

export interface Reference {
  name: string;
  role: string | undefined;
  isCalled: boolean;
  /** It began with `~`, which shows only its last part. */
  isShort: boolean;
}

/** ``:func:`~oven.grill` ``, ``:func:`the grill <oven.grill>` ``, ``` ``grill()`` ```, `*fan*` or a bare name. */
export function referenceOf(written: string): Reference {
  const [, role, inner = written] = /^(?:[:{](?:\w+:)*(\w+)[:}])?[`*]+(.*?)[`*]+$/.exec(written) ?? [];
  const name = /<([^<>]+)>$/.exec(inner)?.[1] ?? inner;
  return { name: bareName(name), role, isCalled: name.endsWith("()"), isShort: name.startsWith("~") };
}

/** The names in `:replace:`, or `undefined` if it holds a URL or prose. */
export function namesIn(text = ""): Reference[] | undefined {
  const references = itemsOf(text.replace(/,? or /g, ","), false).map(referenceOf);
  const isName = ({ name, role }: Reference): boolean =>
    (role ? isDottedName(name) : looksLikeName(name)) && !/^(?:ref|doc|term|pep|rfc)$/.test(role ?? "");
  return references.length > 0 && references.every(isName) ? references : undefined;
}
