/** The types that a docstring gives to a result or a parameter, in the numpydoc, Google and Sphinx styles. */
import { memo } from "../../../model/maps.ts";
import { classesOf } from "../../index/classes.ts";
import { type Module, unitOf } from "../../index/modules.ts";
import type { Namespaces } from "../../index/namespaces.ts";
import { modulesIn } from "../../index/package-modules.ts";
import { type ClassNode, docstringOf, type FunctionNode, type ParameterNode, stringOf } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { classAround, classAt, instancesOf } from "./classes.ts";
import { collection, sequence } from "./containers.ts";
import type { Inference } from "./inference.ts";
import { informative, isComplete, type Lazy, NOTHING, union, type Values, withOrigin } from "./values.ts";

const NUMPY_RETURNS =
  /^([ \t]*)(Returns|Yields)[ \t]*\r?\n\1-{3,}[ \t]*\r?\n([\s\S]*?)(?=^\1\S.*\r?\n\1-{3,}|(?![\s\S]))/m;
const GOOGLE_RETURNS = /^[ \t]*(Returns?|Yields):[ \t]*\r?\n?[ \t]*((?:[^:\n]|:\w+:(?=`))+?)(?::(?:\s|$)|[ \t]*$)/m;
const SPHINX_RETURNS = /^[ \t]*[:@]rtype:[ \t]*(.+)/m;
/** `:returns: a :class:`Row` object`, which has no `:rtype:`. */
const SPHINX_PROSE = /^[ \t]*:returns?:\s*(?:(?:an?|the|new)\s+)*(:(?:py:)?class:`[^`]+`)/im;
const COLLECTION = /^(?:an? )?(list|sequence|iterable|iterator|generator|array|set)(?: of |\[)(.+?)s?\]?$/i;

/** The code's own answer, with the docstring's where the code gave none. A tuple is filled in part by part. */
export function orDocumented(inference: Inference, actual: Values, documented: Lazy): Values {
  const known = informative(actual);
  if (known.length === 0) return isComplete(actual) ? actual : union(actual, documented());
  return actual.map((value) => {
    if (value.kind !== "container" || value.type !== "tuple" || !value.items) return value;
    const { items } = value;
    const part = (index: number): Values =>
      documented().flatMap(
        (each) => (each.kind === "container" && each.items?.length === items.length && each.items[index]?.()) || [],
      );
    return { ...value, items: items.map((item, index) => () => orDocumented(inference, item(), () => part(index))) };
  });
}

export function documentedResult(inference: Inference, node: FunctionNode): Values {
  const text = stringOf(docstringOf(node)) ?? "";
  const read = (type: string): Values => typeIn(inference, node, type);
  const [, indent = "", heading, body] = NUMPY_RETURNS.exec(text) ?? [];
  const [, label, google] = GOOGLE_RETURNS.exec(text) ?? [];
  const entries = (body?.split(/\r?\n/) ?? []).filter(
    (line) => /^\S/.test(line.slice(indent.length)) && !line.includes(".. "),
  );
  const types = entries.map((line) => line.trim().replace(/^\w[\w, ]*\s?:\s+/, ""));
  const only = types[0] ?? (SPHINX_RETURNS.exec(text) ?? SPHINX_PROSE.exec(text))?.[1] ?? google;
  const values =
    types.length > 1
      ? sequence(
          inference,
          "tuple",
          types.map((type) => () => read(type)),
        )
      : only
        ? read(only)
        : NOTHING;
  return (heading ?? label) === "Yields" ? collection("iterator", () => values) : values;
}

export function documentedParameter(inference: Inference, owner: FunctionNode, node: ParameterNode): Values {
  const name = node.d.name?.d.value;
  const cls = owner.d.name.d.value === "__init__" ? classAround(owner) : undefined;
  const text = [owner, cls].map((each) => (each && stringOf(docstringOf(each))) ?? "").join("\n");
  if (!name || !text.includes(name)) return NOTHING;
  const forms = [
    `[:@]type ${name}:[ \\t]*(.+)`,
    `:param ([^:\\n]+) ${name}:`,
    `${name} \\((.+?)\\):`,
    `${name} : (.+)`,
  ];
  const type = new RegExp(`^[ \\t]*(?:${forms.join("|")})`, "m").exec(text)?.slice(1).find(Boolean);
  const values = type ? typeIn(inference, owner, type) : NOTHING;
  return inference.isInProject(node) ? withOrigin(values, "documented", node) : values;
}

/** Such as "`~.axes.Axes` or list of Axes, optional". The parts that name no class give nothing. */
function typeIn(inference: Inference, at: FunctionNode, written: string): Values {
  const plain = written
    .replace(/:[\w:]+:(?=`)/g, "")
    .replace(/`[^`<]*<([^`>]+)>`/g, "$1")
    .replace(/[`~]/g, "")
    .replace(/\bOptional\[(.*)\]/, "$1")
    .replace(/,? *(?:optional|default\b.*)|\.$/g, "");
  return inference.each(plain.split(/,? or |\s*\|\s*|, (?![^[(]*[\])])/), (part) => {
    const [, kind, item] = COLLECTION.exec(part.trim()) ?? [];
    if (kind && item)
      return collection("iterator", () => union(typeIn(inference, at, item), typeIn(inference, at, `${item}s`)));
    const name = /^(?:(?:an?|the) )?\.?([A-Za-z_][\w.]*)(?: (?:instance|object))?$/i.exec(part.trim())?.[1];
    const cls = name && classNamed(inference.namespaces, sourceFileOf(at).path, name);
    return cls ? instancesOf([classAt(inference, cls)]) : NOTHING;
  });
}

/** As the file would resolve it, or as an absolute name, or as a name in the packages around the file. */
function classNamed(namespaces: Namespaces, file: string, name: string): ClassNode | undefined {
  const parts = name.split(".");
  const last = parts.at(-1) ?? "";
  const whole = (found: ReturnType<Namespaces["path"]>): ClassNode | undefined =>
    found?.rest.length === 0 ? classesOf(namespaces, found.referent)[0] : undefined;
  let cls = whole(namespaces.path(file, parts)) ?? (parts.length > 1 ? whole(namespaces.qualified(name)) : undefined);
  const own = namespaces.sources.modules.ofFile(file);
  if (!/^[A-Z]/.test(last)) return cls;
  for (let module: Module | null = own; module && !cls; module = module.parent)
    cls =
      whole(namespaces.qualified(`${module.name}.${name}`)) ?? whole(namespaces.qualified(`${module.name}.${last}`));
  return cls ?? (own.home === "installed" ? onlyClassNamed(namespaces, unitOf(own), last) : undefined);
}

const DEFINITION = /^class (\w+)/gm;
const definers = new WeakMap<Module, Map<string, Module | null>>();

/** Sphinx finds `.Axes` anywhere in a package, and so does this, if only one module defines the name. */
function onlyClassNamed(namespaces: Namespaces, unit: Module, name: string): ClassNode | undefined {
  const { sources } = namespaces;
  const byName = memo(definers, unit, () => {
    const found = new Map<string, Module | null>();
    for (const module of modulesIn(sources.modules, unit))
      for (const [, each = ""] of module.source ? sources.untrackedText(module.source).matchAll(DEFINITION) : [])
        found.set(each, found.has(each) ? null : module);
    return found;
  });
  const module = byName.get(name);
  return module ? classesOf(namespaces, namespaces.member(module, name))[0] : undefined;
}
