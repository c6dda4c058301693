/** What a directive deprecates: the object that it stands under, or the children that `:targets:` names. */
import { type Domain, qualifiedName, type Target } from "../../model/deprecation.ts";
import { unknownName } from "../../model/unknown-name.ts";
import { DOMAINS, type Fields, oneOrMore } from "../fields.ts";
import type { Directive, KindLookup } from "./directive.ts";
import type { Options } from "./options.ts";
import { itemsOf, type Reference, referenceOf } from "./references.ts";

const KINDS_BY_ROLE: Record<string, string> = {
  func: "function",
  meth: "method",
  class: "class",
  exc: "exception",
  attr: "attribute",
  data: "data",
  const: "constant",
  mod: "module",
  macro: "macro",
  type: "type",
  member: "member",
};

export type TargetFields = Pick<Fields, "module" | "name" | "type">;

export function targetOf(
  { owners }: Directive,
  options: Options,
  kindOf: KindLookup,
  faults: string[],
): TargetFields & { domain: Domain } {
  const written = options.domain ?? owners[0]?.domain ?? "py";
  const domain = (Object.keys(DOMAINS) as Domain[]).find((each) => each === written);
  if (!domain) faults.push(`:domain: has the ${unknownName("value", written, Object.keys(DOMAINS))}`);
  if (!domain) return { domain: "none" };
  const parents = owners.filter((owner) => owner.domain === domain);
  const children = itemsOf(options.targets, domain !== "none").map(referenceOf);
  const [parent] = parents;
  // A function may stand beside its siblings, though, if they are named in full.
  const isRelative = (name: string): boolean => domain === "py" && !name.startsWith(`${parent?.module.split(".")[0]}.`);
  if (parent && /function|method/.test(parent.kind) && children.some(({ name }) => isRelative(name)))
    faults.push(`A ${parent.kind} has no children for :targets:. Use :param:, or move the directive to its parent.`);
  const targets =
    children.length === 0
      ? parents
      : children.map((child) => childOf(parent, child, domain, "param" in options, kindOf));
  const distinct = (key: keyof Target): string[] => [...new Set(targets.map((each) => each[key]).filter(Boolean))];
  const [modules, names, kinds] = [distinct("module"), distinct("name"), distinct("kind")];
  if (targets.length === 0 && (domain === "py" || !options.id))
    faults.push(`nothing of the domain \`${domain}\` is being described here. Name what is deprecated in :targets:.`);
  if (names.length > 0 && (modules.length > 1 || targets.some(({ name }) => !name)))
    faults.push("its targets are in different modules. Give each module a directive of its own.");
  if (options.param && names.length === 0 && targets.length > 0)
    faults.push(":param: needs a function, and this is a module. Name the function in :targets:.");
  const hasType = names.length > 0 && (domain === "py" || domain === "c");
  const type = hasType ? (kinds.length === 1 ? kinds[0] : "object") : undefined;
  return { domain, module: oneOrMore(modules), name: oneOrMore(names), type };
}

function childOf(
  parent: Target | undefined,
  { name, role, isCalled }: Reference,
  domain: Domain,
  hasParameter: boolean,
  kindOf: KindLookup,
): Target {
  const isCallable = isCalled || hasParameter;
  if (domain !== "py") {
    const isMember = domain === "c" && /^(?:struct|union|type)$/.test(parent?.kind ?? "") && !name.includes(".");
    const own = isMember ? `${parent?.name}.${name}` : name;
    const guess = isMember ? "member" : isCallable ? "function" : "object";
    return { domain, module: "", name: own, kind: kindOf(domain, own) ?? KINDS_BY_ROLE[role ?? ""] ?? guess };
  }
  // A name may repeat its class or its module.
  const prefixes = parent ? [qualifiedName(parent), parent.name] : [];
  const repeated = prefixes.find((prefix) => prefix && name.startsWith(`${prefix}.`));
  const isAbsolute = !parent || (!repeated && name.startsWith(`${parent.module.split(".")[0]}.`));
  const qualified = isAbsolute ? name : `${qualifiedName(parent)}.${name.slice(repeated ? repeated.length + 1 : 0)}`;
  const stated = kindOf(domain, qualified) ?? KINDS_BY_ROLE[role ?? ""];
  if (stated === "module" || !qualified.includes(".")) return { domain, module: qualified, name: "", kind: "module" };
  const module = isAbsolute ? qualified.replace(/\.(?:[A-Z]\w*\.)*[^.]+$/, "") : parent.module;
  const own = qualified.slice(module.length + 1);
  const guess = own.includes(".") ? (isCallable ? "method" : "attribute") : isCallable ? "function" : "object";
  return { domain, module, name: own, kind: stated ?? guess };
}
