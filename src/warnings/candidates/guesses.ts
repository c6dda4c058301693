/** Guesses from the text of a site at the names that it makes leads of. A wrong guess costs time, and no more. */
import { blocksOf } from "../../python/blocks.ts";
import { codeOf } from "../interpreter/code/definition.ts";
import { isImport } from "../interpreter/code/outline.ts";
import { isPrivate } from "../summaries/blame.ts";
import { hasSeed, type Lead, type Leads } from "./leads.ts";
import { blocksAround, lineBefore, type Mention, type Site } from "./sites.ts";

/** From this round on, a new helper or maker has to speak of warnings in its name or in its code. */
const MAX_UNNAMED_ROUNDS = 2;
const MAX_WITH_INNER_CODE = 30_000;
const MAX_FORWARDING = 2500;
const MAX_MESSENGER = 1500;
const BLAMES_FURTHER = /stacklevel\s*=\s*(?:[3-9]|[\w.]*level\b(?!\()|\w+ *\+)|Warning,\s*[3-9]/;
/** A class that warns in one of these does so for whatever it is applied to or stands in for. */
const PROTOCOL = /^__(?:get|set|delete|set_name|getattr|getattribute)__$/;
const MAKING = /^__(?:init|new|call|set_name|get|init_subclass)__$/;
/** What comes before a value that is returned or installed. */
const HANDS_ON = /^\s*(?:return\b|@|[\w.]*[.[][\w.[\]"']+ = )|\bsetattr\(/;

export function noteLeads(leads: Leads, site: Site, round: number): void {
  const { block, classes } = site;
  const add = (name: string, kind: Lead): void => {
    const isNear = round < MAX_UNNAMED_ROUNDS || site.mentions.some((mention) => hasSeed(mention.name));
    if (kind === "base" || isNear || hasSeed(name)) leads.add(name, kind);
  };
  if (block.kind === "other") {
    if (classes.length === 0) for (const [name, kind] of boundLeads(leads, site)) leads.add(name, kind);
    return;
  }
  const inside = site.mentions.filter(({ offset }) => offset >= block.headerStart);
  // A class of warnings speaks of them without giving any.
  if (
    [block, ...classes].some(
      (each) => each.kind === "class" && /Warning\b/.test(site.file.text.slice(each.headerStart, each.headerEnd)),
    )
  )
    return;
  if (block.kind === "class") {
    for (const kind of inside.flatMap(({ name }) => leads.kindsOf(name))) if (kind !== "helper") add(block.name, kind);
    return;
  }
  const owner = classes.at(-1);
  const warns = inside.some(({ name }) => leads.kindsOf(name).join() !== "maker");
  const makes = inside.some((mention) => makesFrom(leads, site, mention));
  if (owner && !/^__(?:init|new)__$/.test(block.name) && (warns || inside.length < site.mentions.length))
    leads.methods.add(block.name);
  if (!block.name.endsWith("__")) {
    if (makes) add(block.name, "maker");
    // A function that does nothing but pass on a message is as near to the warning as the one that it calls.
    if (warns && isMessenger(site)) leads.add(block.name, "helper");
    else if (warns && mayHelp(site)) add(block.name, "helper");
  } else if (owner) {
    const relays =
      block.name === "__call__" && site.file.text.slice(block.headerStart, block.headerEnd).includes("*args");
    if ((makes && MAKING.test(block.name)) || (warns && (relays || PROTOCOL.test(block.name))))
      add(owner.name, "maker");
    if ((warns || inside.length < site.mentions.length) && /^__(?:init|new)__$/.test(block.name))
      add(owner.name, "base");
  }
}

/** `import ... as`, `alert = warnings.warn`, `retired = deprecated(since="2.0")`. */
function boundLeads(leads: Leads, { file, block, mentions }: Site): [string, Lead][] {
  const text = file.slice(block);
  const [, assigned, isCall] = /^(\w+)\s*(?::[^=]+)?=\s*[\w.]+(\()?/.exec(text) ?? [];
  return mentions.flatMap(({ name, offset }): [string, Lead][] => {
    const alias = isImport(file, block)
      ? /^\s+as\s+(\w+)/.exec(file.text.slice(offset + name.length, block.end))?.[1]
      : assigned;
    if (!alias || alias.endsWith("__") || /Warning$/.test(alias)) return [];
    if (isCall && !/^[^(]*partial/.test(text))
      return hasSeed(name) || hasSeed(alias) || isPrivate(alias) ? [[alias, "maker"]] : [];
    const known = leads.kindsOf(name);
    const guessed: Lead[] = name === "warn" ? ["helper"] : ["helper", "maker"];
    return (known.length > 0 ? known : guessed).map((kind) => [alias, kind]);
  });
}

/** A public function that gives a result is no helper, unless it aims past its caller. */
function mayHelp({ file, block, classes }: Site): boolean {
  const code = file.slice(codeOf(file, block));
  // Many methods have each name, so that one whose level is worked out at run time would lead everywhere.
  return (
    isPrivate(block.name) ||
    hasSeed(block.name) ||
    BLAMES_FURTHER.test(code) ||
    (classes.length === 0 && /stacklevel=[\w.]+\(/.test(code))
  );
}

/** It ends with a warning that is made from its arguments. */
function isMessenger({ file, block, mentions }: Site): boolean {
  const code = file.slice(codeOf(file, block));
  if (code.length > MAX_MESSENGER || /\breturn +(?!None\b|#)\S|\byield\b/.test(code)) return false;
  const parameters =
    file.text.slice(block.headerStart, block.headerEnd).match(/(?<=[(,]\s*)(?!self\b|cls\b)\w+/g) ?? [];
  const last = blocksOf(file.text.slice(file.indentStart(block.bodyStart), block.end)).at(-1);
  const isLast =
    last !== undefined && mentions.some(({ offset }) => offset >= file.indentStart(block.bodyStart) + last.start);
  return isLast && parameters.some((name) => new RegExp(`\\b${name}\\b`).test(code));
}

function makesFrom(leads: Leads, { file, block }: Site, { name, offset }: Mention): boolean {
  const start = file.indentStart(block.bodyStart < block.end ? block.bodyStart : block.headerStart);
  const size = block.end - codeOf(file, block).start;
  if (size > MAX_WITH_INNER_CODE) return false;
  const body = file.text.slice(start, block.end);
  const line = lineBefore(file.text, offset);
  // What a call on a line of its own gives is thrown away, unless it is applied at once.
  const isKept = !/^\s*[\w.]*$/.test(line) || /^\w+\([^()]*\)\(/.test(file.text.slice(offset, offset + 300));
  const isMakerName = isKept && (leads.is(name, "maker") || (/[Dd]eprecat/.test(name) && !leads.is(name, "helper")));
  if (isMakerName && hasSeed(block.name)) return true;
  const isDeferred = /\blambda\b|\bpartial(?:method)?\(/.test(line);
  const assigned = /^\s*(\w+) = /.exec(line)?.[1];
  const isResult = HANDS_ON.test(line) || (assigned !== undefined && isHandedOn(body, assigned));
  if ((isDeferred || (isMakerName && size <= MAX_FORWARDING)) && (isResult || (hasSeed(name) && !isDeferred)))
    return true;
  if (!/\b(?:def|class)\s/.test(body.slice(0, offset - start + 200))) return false;
  const [inner] = blocksAround(blocksOf(body), offset - start);
  return inner !== undefined && inner.kind !== "other" && (hasSeed(block.name) || isHandedOn(body, inner.name));
}

/** Whether a function returns or installs one of its own values, perhaps inside a wrapper. */
function isHandedOn(body: string, name: string): boolean {
  const uses = [...body.matchAll(new RegExp(`(?<![.\\w])${name}\\b(?!\\s*[(.=])`, "g"))];
  return uses.some(({ index }) => {
    const line = lineBefore(body, index);
    // On a line of its own, it is an argument of a call that began above.
    return HANDS_ON.test(line) || /^\s*(?:\w+=)?$|^\s*\w+ = [\w.]*(?:wrap|property|method|cast|decorat|$)/.test(line);
  });
}
