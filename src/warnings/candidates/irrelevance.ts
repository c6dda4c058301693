import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/index/modules.ts";
import { endOfString } from "../../python/logical-lines.ts";
import { builtin, namespaceOf } from "../interpreter/imports.ts";
import type { Machine } from "../interpreter/machine.ts";
import { lineageOf } from "../interpreter/values/types.ts";
import { isDeprecationCategory } from "../interpreter/warn.ts";
import { hasSeed } from "./leads.ts";
import type { Mention } from "./sites.ts";

const MAY_MAKE_WARNING = /Warning\b|[Dd]eprecat\w*[(.]|DEPRECAT|WARNING|RemovedIn|(?<!format|str|join|dedent|repr)\($/;
const MAX_RELAY_SIZE = 3000;
const ORDINARY = /^(?:User|Runtime|Syntax|Import|Unicode|Bytes|Resource|Encoding)Warning$/;

/** Whether the mention is a call of `warn` that plainly has another category, which most have. Nothing is parsed. */
export function isOrdinaryWarning(m: Machine, module: Module, block: Block, { name, offset }: Mention): boolean {
  const text = m.library.sources.text(module.source as string);
  if (name !== "warn" || text.charAt(offset + name.length) !== "(") return false;
  const [message = "", ...rest] = argumentsAt(text, offset + name.length + 1);
  const given = rest.find((each, index) => each.startsWith("category=") || (index === 0 && !each.includes("=")));
  const isStandard = text.endsWith("warnings.", offset);
  if (given === undefined && message && (isStandard || !m.leads.is(name, "helper"))) {
    // The message may be an instance, which has the category with it.
    const isParameter =
      /^\w+$/.test(message) && new RegExp(`\\b${message}\\b`).test(text.slice(block.headerStart, block.headerEnd));
    const isRelayed = (isParameter || hasSeed(block.name)) && block.end - block.start < MAX_RELAY_SIZE;
    return message.startsWith('"') || !(isRelayed || MAY_MAKE_WARNING.test(text.slice(block.start, offset) + message));
  }
  const category = /^(?:category=)?(\w+Warning)$/.exec(given ?? "")?.[1];
  if (!category || /Deprecat|Future/.test(category)) return false;
  if (ORDINARY.test(category)) return true;
  const lineage = lineageOf(m, namespaceOf(m, module)?.get(category) ?? builtin(m, category));
  return lineage.includes("builtins.Warning") && !isDeprecationCategory(lineage);
}

/** The arguments of a call, with each string and each bracket cut down to one character. */
function argumentsAt(text: string, start: number): string[] {
  let outline = "";
  let depth = 0;
  for (let at = start; at < text.length && depth >= 0; at++) {
    const character = text.charAt(at);
    if (character === '"' || character === "'") {
      at = endOfString(text, at) - 1;
      if (depth === 0) outline = `${outline.replace(/\b[rfu]+$/i, "")}"`;
    } else if (character === "#") return [];
    else if ("([{".includes(character)) outline += depth++ === 0 ? "(" : "";
    else if (")]}".includes(character)) depth--;
    else if (depth === 0 && character.trim()) outline += character;
  }
  return outline.includes(",*") ? [] : outline.split(",").filter(Boolean);
}
