/** What a dotted name is in a package's code. Where the code is too dynamic to tell, the answer is `unknown`. */
import { type Signature, signatureOfHeader } from "../../catalog/docstrings/signature.ts";
import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/modules.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import type { Binding } from "../../python/outline.ts";
import { exists, type Referent } from "../../python/referent.ts";
import { lineageOf, membersOf, type Site } from "./class-members.ts";

export interface Present {
  state: "present";
  /** As a registry's `type` has it, or `module`. */
  kind: string;
  /** Every qualified name on the way from the one asked for to the definition. */
  names: string[];
  module: Module | undefined;
  /** Its definitions: those of a stub, then those of the source. */
  sites: Site[];
}

export type Presence = Present | { state: "absent" } | { state: "unknown"; names: string[] };

/** What every class has, or what a decorator such as `dataclass` or `total_ordering` gives it. */
const FROM_OBJECT =
  /^__(?:init|new|del|repr|str|format|hash|eq|ne|[lg][te]|dir|sizeof|reduce(?:_ex)?|[gs]etstate|(?:set|del)attr|getattr(?:ibute)?|init_subclass|subclasshook|class_getitem|class|dict|doc|module|name)__$/;
const WRITES_GLOBALS = /\b(?:globals|vars|locals)\(\)(?:\.update|\[[^\]]+\] ?=)|sys\.modules\[__name__\]/;
const ABSENT: Presence = { state: "absent" };

export function lookUp(namespaces: Namespaces, qualified: string): Presence {
  const [top = "", ...parts] = qualified.split(".");
  const root = namespaces.sources.modules.resolve(top);
  if (!root) return ABSENT;
  let found: Presence = presentModule(root, []);
  for (const [index, part] of parts.entries()) {
    if (found.state === "absent") break;
    if (found.state === "unknown") {
      found = { state: "unknown", names: found.names.map((name) => `${name}.${part}`) };
      continue;
    }
    // A function may hide the submodule that it comes from.
    const child: Module | undefined = found.module && namespaces.sources.modules.child(found.module, part);
    found = child && index < parts.length - 1 ? presentModule(child, []) : lookInside(namespaces, found, part);
  }
  return found;
}

export function presentModule(module: Module, names: string[]): Present {
  return { state: "present", kind: "module", names: [...names, module.name], module, sites: [] };
}

export function lookInside(namespaces: Namespaces, owner: Present, name: string): Presence {
  if (owner.module) return lookInModule(namespaces, owner.module, name);
  const names = owner.names.map((each) => `${each}.${name}`);
  if (owner.kind !== "class") return { state: "unknown", names };
  const { classes, isComplete } = lineageOf(namespaces, owner.sites);
  const sitesOf = (member: string): Site[] => classes.flatMap((each) => membersOf(namespaces, each).get(member) ?? []);
  const all = sitesOf(name);
  const sites = all.filter((site) => site.name === all[0]?.name);
  if (sites.length > 0) return present(namespaces, sites, [...names, ...sites.map((site) => site.name)], true);
  const isOpen =
    !isComplete ||
    FROM_OBJECT.test(name) ||
    ["__getattr__", "__getattribute__"].some((hook) => sitesOf(hook).length > 0) ||
    classes.some((each) => hasGenerousMetaclass(namespaces, each));
  return isOpen || classes.some((each) => isPatched(namespaces, each, name)) ? { state: "unknown", names } : ABSENT;
}

/** Whether a metaclass in the same file may give the class members that it does not define. */
function hasGenerousMetaclass({ sources }: Namespaces, { file, block }: Site): boolean {
  const header = sources.text(file).slice(block.headerStart, block.headerEnd);
  const name = /\bmetaclass\s*=\s*(?:\w+\.)*(\w+)/.exec(header)?.[1];
  const own = sources.blocksOf(file).find((each) => each.kind === "class" && each.name === name);
  return (
    own !== undefined && /\bdef __getattr(?:ibute)?__\b|\bsetattr\(/.test(sources.text(file).slice(own.start, own.end))
  );
}

function lookInModule(namespaces: Namespaces, module: Module, name: string): Presence {
  const referent = namespaces.member(module, name);
  const names = referent.steps.map(({ qualified }) => qualified);
  if (referent.module) return presentModule(referent.module, names);
  if (exists(referent)) return present(namespaces, sitesOfReferent(referent), names, false);
  const isImported = [module.source, module.stub].some((file) => file && namespaces.bindingsOf(file, name).length > 0);
  return isImported || mayServe(namespaces, module, name) ? { state: "unknown", names } : ABSENT;
}

function sitesOfReferent({ definitions }: Referent): Site[] {
  return definitions.flatMap(({ module, file, name, bindings }) =>
    bindings.map(({ block }) => ({ name: `${module.name}.${name}`, file, block })),
  );
}

function present(namespaces: Namespaces, sites: Site[], names: string[], isMember: boolean): Present {
  return { state: "present", kind: kindOf(namespaces, sites, isMember), names, module: undefined, sites };
}

function kindOf(namespaces: Namespaces, sites: Site[], isMember: boolean): string {
  const site = sites.find(({ block }) => block.kind !== "other");
  if (!site) return isMember ? "attribute" : "data";
  if (site.block.kind === "class") return "class";
  if (!isMember) return "function";
  const decorators = decoratorsOf(namespaces, site);
  if (/@(?:\w+\.)?(?:abstract|cached_)?property\b|\.(?:[gs]ett|delet)er\b/.test(decorators)) return "property";
  if (/property\b/i.test(decorators)) return "attribute";
  return /@(classmethod|staticmethod)\b/.exec(decorators)?.[1] ?? "method";
}

export function decoratorsOf(namespaces: Namespaces, { file, block }: Site): string {
  return namespaces.sources.text(file).slice(block.start, block.headerStart);
}

/** Whether a module may have a name that none of its statements binds. */
function mayServe(namespaces: Namespaces, module: Module, name: string): boolean {
  const file = module.source ?? module.stub;
  if (file === null) return !module.isNamespace;
  const { sources } = namespaces;
  const text = sources.text(file);
  const { bindings, stars } = namespaces.outlineOf(file);
  const isBlindStar = (star: { module: string }): boolean => {
    const from = sources.modules.resolve(star.module, module);
    const other = from && (from.source ?? from.stub);
    return !other || (WRITES_GLOBALS.test(sources.text(other)) && isQuoted(text + sources.text(other), name));
  };
  if (stars.some(isBlindStar) || WRITES_GLOBALS.test(text)) return true;
  const hook = bindings.get("__getattr__")?.at(-1);
  return hook !== undefined && (isQuoted(text, name) || !refusesOtherNames(text, hook.block, bindings));
}

function refusesOtherNames(text: string, hook: Block, bindings: ReadonlyMap<string, Binding[]>): boolean {
  const body = text.slice(hook.headerEnd, hook.end);
  // The names in a table that comes from another module are not quoted in this one.
  const tables = [...body.matchAll(/\bin (\w+)|(\w+)(?:\[|\.get\()/g)].map(([, a, b]) => a ?? b ?? "");
  if (tables.some((table) => bindings.get(table)?.some(({ kind }) => kind === "import"))) return false;
  return hook.kind === "def" && /\braise AttributeError\b/.test(body) && !/\bgetattr\(|\bimport_module\(/.test(body);
}

function isQuoted(text: string, name: string): boolean {
  return text.includes(`"${name}"`) || text.includes(`'${name}'`);
}

/** `Oven.toast = ...` after the class, `setattr` with the name, or in it a slot, a hook or an assignment of that name. */
function isPatched(namespaces: Namespaces, { file, block }: Site, name: string): boolean {
  const text = namespaces.sources.text(file);
  const body = text.slice(block.start, block.end);
  const isSet = text.includes(`${block.name}.${name} =`) || (text.includes("setattr(") && isQuoted(text, name));
  const isListed = /\b__(?:slots|setattr|delattr)__\b/.test(body) && isQuoted(body, name);
  return isSet || isListed || body.includes(`.${name} =`);
}

/** Whether a decorator names the parameter, as one does that goes on accepting an old keyword. */
export function isNamedByDecorator(namespaces: Namespaces, { sites }: Present, parameter: string): boolean {
  return sites.some((site) =>
    decoratorsOf(namespaces, site)
      .match(/[\p{L}\p{N}_]+/gu)
      ?.includes(parameter),
  );
}

/** How a function, a method or a class is called, or `null` when no one `def` says. */
export function signatureAt(namespaces: Namespaces, found: Present): Signature | null {
  if (found.kind === "class") {
    const constructors = ["__init__", "__new__"].map((name) => lookInside(namespaces, found, name));
    const own = constructors.find((each) => each.state === "present");
    // A decorator, such as `dataclass`, may write a constructor that hides the inherited one.
    const isWritten = found.sites.some((site) => decoratorsOf(namespaces, site).includes("dataclass"));
    return own && !isWritten ? signatureAt(namespaces, own) : null;
  }
  const site = found.sites.findLast(({ block }) => block.kind === "def");
  if (!site || found.kind === "property" || /\boverload\b/.test(decoratorsOf(namespaces, site))) return null;
  const header = namespaces.sources.text(site.file).slice(site.block.headerStart, site.block.headerEnd);
  return signatureOfHeader(header, found.kind === "method" || found.kind === "classmethod");
}
