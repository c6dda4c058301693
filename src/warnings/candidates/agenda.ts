/** Which sites have to be studied before a name's warnings are known. */
import { append } from "../../model/maps.ts";
import { mangledPath } from "../../python/syntax/mangling.ts";
import { namesTouchedBy } from "../interpreter/code/outline.ts";
import type { Leads } from "./leads.ts";
import type { Site } from "./sites.ts";

const CONSTRUCTS = /^(?:__init__|__new__|_missing_)$/;
const SERVES_NAMES = /^__(?:getattr|getattribute|setattr)__$/;
const MAX_SIBLING_SIZE = 500;

/**
 * The sites by key. `A.b` is for that name and all within it, `A.` for any member of `A`, `.` for any name of the
 * module, and `=A` for that name alone.
 */
export function agendaOf(sites: Site[], leads: Leads): Map<string, Site[]> {
  const agenda = new Map<string, Site[]>();
  for (const site of sites) for (const key of new Set(keysOf(site, leads))) append(agenda, mangledPath(key), site);
  return agenda;
}

/** The keys that bear on a dotted name, the outermost first. The module's own name is empty. */
export function keysFor(path: string): string[] {
  const parts = path ? path.split(".") : [];
  const owners = parts.map((_, at) => parts.slice(0, at + 1).join("."));
  return [".", ...owners.flatMap((owner) => (owner === path ? [owner, `=${owner}`] : [owner, `${owner}.`]))];
}

function keysOf({ block, classes, file, mentions }: Site, leads: Leads): string[] {
  const owner = classes.map(({ name }) => name).join(".");
  const inScope = (name: string): string => (owner ? `${owner}.${name}` : name);
  // A decorator may make a module's `__getattr__` out of a class.
  if (classes[0]?.name === "__getattr__") return ["."];
  if (block.kind === "other" || SERVES_NAMES.test(block.name)) return [`${owner}.`];
  // A decorator that is given a name may bind it, as an old name for what it decorates.
  const given = [...file.text.slice(block.start, block.headerStart).matchAll(/["']([A-Za-z_]\w*)["']/g)];
  const keys = [block.name, ...given.map(([, name = ""]) => name)].map(inScope);
  if (block.kind === "class") {
    const name = inScope(block.name);
    return mentions.every((each) => leads.isOnlyBase(each.name))
      ? [`${name}.__init__`, `${name}.__new__`, `=${name}`]
      : keys;
  }
  const users = (classes.at(-1)?.members ?? file.blocks).filter(
    (sibling) =>
      sibling.kind === "other" &&
      sibling.start > block.start &&
      sibling.end - sibling.start <= MAX_SIBLING_SIZE &&
      file.slice(sibling).includes(block.name),
  );
  return [
    ...keys,
    ...users.flatMap((user) => namesTouchedBy(file, user)).map(inScope),
    ...(CONSTRUCTS.test(block.name) ? [`=${owner}`] : []),
  ];
}
