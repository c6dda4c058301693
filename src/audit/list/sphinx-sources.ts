/** Reads the `deprecated` and `deprecated-removed` directives of reStructuredText, each for the object it is under. */

import { conditionOf, factsOf } from "../../catalog/docstrings/declare.ts";
import { extentOf } from "../../catalog/docstrings/extent.ts";
import { directiveAt, type Notice } from "../../catalog/docstrings/notices.ts";
import { optionsAt } from "../../catalog/docstrings/options.ts";
import { ancestorsOf, isUnderline, type Line, linesOf } from "../../catalog/docstrings/sections.ts";
import type { Deprecation, Domain, Origin, Target } from "../../model/deprecation.ts";
import type { LocatedDirective } from "./directive-entries.ts";

const DIRECTIVE = /^\.\. +(?:(\w+):)?([\w-]+)::\s*(.*)$/;
const DEPRECATION = /^\.\. +deprecated(?:-removed)?::/;

const PYTHON_KINDS: Record<string, string> = {
  function: "function",
  decorator: "function",
  coroutinefunction: "function",
  awaitablefunction: "function",
  class: "class",
  exception: "exception",
  method: "method",
  coroutinemethod: "method",
  awaitablemethod: "method",
  abstractmethod: "method",
  decoratormethod: "method",
  classmethod: "classmethod",
  staticmethod: "staticmethod",
  attribute: "attribute",
  property: "property",
  data: "data",
  type: "data",
};
const OTHER_DOMAINS: Record<string, Domain> = { envvar: "envvar", option: "program", cmdoption: "program" };
const C_KINDS = new Set(["function", "macro", "type", "var", "member", "struct", "enum", "enumerator", "union"]);

export interface Described {
  target: Target;
  /** The names in its signature. */
  parameters: string[];
}

/** What the directives without options declare. */
export function readSphinxSource(path: string, text: string): Deprecation[] {
  const lines = linesOf(text);
  return directivesAmong(lines).flatMap((index) => {
    if (optionsAt(lines, index)) return [];
    const ancestors = ancestorsOf(lines, index);
    const owner = ancestors.find((at) => describedAt(lines, at).length > 0);
    // Inside a list item or a footnote, it is about that and not about the module.
    if (owner === undefined && ancestors.some((at) => !DIRECTIVE.test(lines[at]?.text ?? ""))) return [];
    const start = owner === undefined ? moduleLine(lines, index, /^(?:auto)?module$/) : owner;
    const notice = start === undefined ? undefined : directiveAt(lines.slice(start + 1), index - start - 1);
    if (!notice || start === undefined) return [];
    const described = owner === undefined ? moduleDescribed(lines, start, index) : stackedAt(lines, owner);
    const origin = { kind: "docstring" as const, path, line: index + 1 };
    return described.flatMap((each) => deprecationsOfNotice(notice, each, origin));
  });
}

/** The directives that have options. */
export function fullDirectivesIn(path: string, text: string): LocatedDirective[] {
  const lines = linesOf(text);
  return directivesAmong(lines).flatMap((index) => {
    const directive = optionsAt(lines, index);
    if (!directive) return [];
    const described = ancestorsOf(lines, index).map((at) =>
      describedAt(lines, at).length > 0 ? stackedAt(lines, at) : [],
    );
    const module = currentModule(lines, index);
    const owners = described.find((each) => each.length > 0)?.map(({ target }) => target);
    const inModule: Target[] = module ? [{ domain: "py", module, name: "", kind: "module" }] : [];
    return [{ ...directive, owners: owners ?? inModule, source: { file: path, line: index + 1 } }];
  });
}

/** Every object that a source describes. */
export function describedIn(text: string): Target[] {
  const lines = linesOf(text);
  return lines.flatMap((line, index): Target[] => {
    const [, , name, module = ""] = DIRECTIVE.exec(line.text) ?? [];
    if (name === "module" || name === "automodule") return [{ domain: "py", module, name: "", kind: "module" }];
    return describedAt(lines, index).map(({ target }) => target);
  });
}

/** The lines on which a deprecation directive starts, other than in an example or a comment. */
export function directivesAmong(lines: Line[]): number[] {
  const isQuoted = (index: number): boolean =>
    ancestorsOf(lines, index).some((at) => isLiteralOrComment(lines[at]?.text ?? ""));
  return lines.flatMap(({ text }, index) => (DEPRECATION.test(text) && !isQuoted(index) ? [index] : []));
}

export function deprecationsOfNotice(notice: Notice, described: Described, origin: Origin): Deprecation[] {
  return conditionsOf(described, notice).map((when) => ({
    target: described.target,
    when,
    ...factsOf(notice),
    origin,
  }));
}

function isLiteralOrComment(text: string): boolean {
  const name = DIRECTIVE.exec(text)?.[2];
  return name === undefined ? text.endsWith("::") || /^\.\.(?: |$)/.test(text) : /code|literal|doctest/.test(name);
}

function conditionsOf({ target, parameters }: Described, notice: Notice): Deprecation["when"][] {
  // The positions in a manual's signatures are not to be trusted, so the conditions go by name alone.
  if (notice.under.kind === "parameter") {
    return notice.under.names.map((name) =>
      conditionOf(extentOf(notice, { names: [name], isParameter: true, parameters }), notice, null, name),
    );
  }
  const own = (target.name || target.module).split(".").at(-1) ?? "";
  const extent = extentOf(notice, { names: [own], isParameter: false, parameters });
  return target.kind === "module" && extent.kind !== "whole" ? [] : [conditionOf(extent, notice, null)];
}

/** The nearest line above that sets the module. */
function moduleLine(lines: Line[], before: number, names: RegExp): number | undefined {
  for (let at = before - 1; at >= 0; at--) if (names.test(DIRECTIVE.exec(lines[at]?.text ?? "")?.[2] ?? "")) return at;
  return undefined;
}

function currentModule(lines: Line[], index: number): string | undefined {
  const name = DIRECTIVE.exec(lines[moduleLine(lines, index, /^(?:auto|current)?module$/) ?? -1]?.text ?? "")?.[3];
  return name === "None" ? undefined : name;
}

/** A directive is the module's own only in its introduction, before any other heading or description. */
function moduleDescribed(lines: Line[], start: number, index: number): Described[] {
  const isPast = (_: Line, offset: number): boolean => {
    const at = start + offset;
    return (isUnderline(lines[at]) && lines[at - 1]?.text !== "") || describedAt(lines, at).length > 0;
  };
  if (lines.slice(start, index).some(isPast)) return [];
  const module = DIRECTIVE.exec(lines[start]?.text ?? "")?.[3] ?? "";
  return [{ target: { domain: "py", module, name: "", kind: "module" }, parameters: [] }];
}

/** Directives written one directly under another share the description of the last. */
function stackedAt(lines: Line[], index: number): Described[] {
  const isStacked = lines[index - 1]?.indent === lines[index]?.indent && describedAt(lines, index - 1).length > 0;
  return [...(isStacked ? stackedAt(lines, index - 1) : []), ...describedAt(lines, index)];
}

function describedAt(lines: Line[], index: number): Described[] {
  const [, domain = "py", directive = "", first = ""] = DIRECTIVE.exec(lines[index]?.text ?? "") ?? [];
  const name = directive.replace(/^auto/, "");
  const other = Object.hasOwn(OTHER_DOMAINS, name) ? OTHER_DOMAINS[name] : undefined;
  const kind = domain === "py" && Object.hasOwn(PYTHON_KINDS, name) ? PYTHON_KINDS[name] : undefined;
  if (!other && !kind && !(domain === "c" && C_KINDS.has(name))) return [];
  const described = signaturesAt(lines, index, first).flatMap((text): Described[] => {
    if (kind) return pythonObject(lines, index, text, kind, directive !== name);
    const found = other ? /^[^\s,=<[]+/.exec(text)?.[0] : cName(text);
    return found
      ? [{ target: { domain: other ?? "c", module: "", name: found, kind: name.replace("cmd", "") }, parameters: [] }]
      : [];
  });
  return described.filter((each, at) => described.findIndex(({ target }) => target.name === each.target.name) === at);
}

/** A directive's argument has one signature a line, and a backslash continues a line. */
function signaturesAt(lines: Line[], index: number, first: string): string[] {
  const texts = [first];
  for (let at = index + 1; lines[at]?.text && (lines[at] as Line).indent > (lines[index] as Line).indent; at++) {
    const { text } = lines[at] as Line;
    if (text.startsWith(":") || text.startsWith("..")) break;
    texts.push(text);
  }
  return texts.join("\n").replaceAll("\\\n", " ").split("\n");
}

function cName(declaration: string): string | undefined {
  return (/\(\s*\*\s*([\w.]+)\)\s*\(/.exec(declaration) ?? /([\w.]+)\s*(?:[([]|$)/.exec(declaration))?.[1];
}

function pythonObject(lines: Line[], index: number, text: string, kind: string, isAutodoc: boolean): Described[] {
  const [, written, list] = /^@?([\w.]+)(?:\[[^(]*\])?\s*(?:\((.*)\).*)?$/.exec(text) ?? [];
  if (written === undefined) return [];
  const parent = ancestorsOf(lines, index).flatMap((at) => describedAt(lines, at))[0]?.target;
  const current = currentModule(lines, index);
  const isMember = parent?.domain === "py" && /^(?:class|exception)$/.test(parent.kind);
  const inClass = isMember && !written.startsWith(`${parent.name}.`) ? `${parent.name}.${written}` : written;
  const { module, name } = splitName(inClass, isMember ? parent.module : current, kind, isAutodoc && !isMember);
  const names = list?.replace(/=(?:\([^)]*\)|[^,])*|:[^,=]*/g, "").match(/\w+/g);
  return [{ target: { domain: "py", module, name, kind }, parameters: names ?? [] }];
}

/** Splits a name into its module and the rest. With no current module, the name has to be qualified. */
export function splitName(
  written: string,
  current: string | undefined,
  kind: string,
  isAutodoc: boolean,
): Pick<Target, "module" | "name"> {
  const parts = written.split(".");
  const depth = /method$|^attribute$|^property$/.test(kind) ? 2 : 1;
  const isQualified = parts.length > depth && (current === undefined || isAutodoc);
  if (isQualified) return { module: parts.slice(0, -depth).join("."), name: parts.slice(-depth).join(".") };
  const module = current ?? "builtins";
  return {
    module,
    name: written.startsWith(`${module}.`) && parts.length > depth ? written.slice(module.length + 1) : written,
  };
}
