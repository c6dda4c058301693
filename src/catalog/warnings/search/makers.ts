/** Guesses from the text alone at what gives something that warns. A wrong guess costs time, and no more. */
import { blocksOf } from "../../../python/blocks.ts";
import type { Leads } from "./leads.ts";
import { blocksAround, lineBefore, type Mention, type Site } from "./sites.ts";

const MAX_WITH_INNER_CODE = 30_000;
const MAX_FORWARDING = 4000;
/** A class that warns in one of these does so for whatever it is applied to or stands in for. */
const PROTOCOL = /^__(?:get|set|delete|set_name|getattr|getattribute|call)__$/;
const MAKING = /^__(?:init|new|call|set_name|get|init_subclass)__$/;

export function noteMakers(leads: Leads, site: Site): void {
  const { block, classes } = site;
  const owner = classes.at(-1);
  const inBody = site.mentions.filter(({ offset }) => offset >= block.headerEnd || block.bodyStart === block.end);
  if (inBody.length === 0) return;
  const isMaker = inBody.some((mention) => makesFrom(leads, site, mention));
  if (owner && (PROTOCOL.test(block.name) || (isMaker && MAKING.test(block.name)))) leads.add(owner.name, "maker");
  else if (isMaker && !block.name.endsWith("__")) leads.add(block.name, "maker");
}

function makesFrom(leads: Leads, { file, block }: Site, { name, offset }: Mention): boolean {
  const size = block.end - block.bodyStart;
  if (size > MAX_WITH_INNER_CODE) return false;
  const line = lineBefore(file.text, offset);
  if (/\blambda\b|\bpartial\(/.test(line)) return true;
  const isMakerName =
    leads.is(name, "maker") || (/[Dd]eprecat/.test(name) && !leads.is(name, "helper") && !/^\s*[\w.]*$/.test(line));
  if (isMakerName && size <= MAX_FORWARDING) return true;
  const start = file.indentStart(block.bodyStart);
  const body = file.text.slice(start, block.end);
  if (!/\b(?:def|class)\s/.test(body.slice(0, offset - start + 200))) return false;
  const [inner] = blocksAround(blocksOf(body), offset - start);
  return inner !== undefined && inner.kind !== "other";
}
