import { ALWAYS, and, type Condition, concernsCall } from "../../model/condition.ts";
import type { Deprecation } from "../../model/deprecation.ts";
import { LineMap } from "../../model/line-map.ts";
import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/modules.ts";
import type { Sources } from "../../python/sources.ts";
import { conditionOf, factsOf } from "./declare.ts";
import { extentOf } from "./extent.ts";
import { type Documented, docstringsIn } from "./locate.ts";
import { MAY_HOLD_NOTICE, type Notice, noticesIn } from "./notices.ts";
import { linesOf } from "./outline.ts";
import { type Signature, signatureOfHeader } from "./signature.ts";

/** The deprecations that the docstrings of a module, and of its stub, declare. */
export function readDocstrings(module: Module, sources: Sources): Deprecation[] {
  const found = new Map<string, Deprecation>();
  for (const path of [module.source, module.stub]) {
    for (const deprecation of path === null ? [] : readFile(module, path, sources)) {
      const key = JSON.stringify([deprecation.target.name, deprecation.when]);
      // "Deprecated alias." is often followed by a directive, which knows the version.
      if (!found.get(key)?.lifecycle.deprecatedIn) found.set(key, deprecation);
    }
  }
  const isWhole = (name: string): boolean => found.has(JSON.stringify([name, ALWAYS]));
  return [...found.values()].filter(({ target, when }) => when.kind !== "access" || !isWhole(target.name));
}

function readFile(module: Module, path: string, sources: Sources): Deprecation[] {
  const text = sources.text(path);
  if (!/deprecated/i.test(text) || !MAY_HOLD_NOTICE.test(text)) return [];
  let lines: LineMap | undefined;
  const lineAt = (offset: number): number => {
    lines ??= new LineMap(text);
    return lines.lineAt(offset);
  };
  return docstringsIn(text, sources.blocksOf(path), MAY_HOLD_NOTICE).flatMap((documented) =>
    noticesIn(linesOf(documented.text)).flatMap((notice) =>
      claimsOf(notice, documented, { module, text, lineAt }).map(({ name, kind, when }) => ({
        target: { domain: "py" as const, module: module.name, name, kind },
        when,
        ...factsOf(notice),
        origin: { kind: "docstring" as const, path, line: lineAt(documented.start) + notice.index },
      })),
    ),
  );
}

interface File {
  module: Module;
  text: string;
  lineAt(offset: number): number;
}

interface Claim {
  name: string;
  kind: string;
  when: Condition;
}

function claimsOf(notice: Notice, documented: Documented, file: File): Claim[] {
  const { place } = notice;
  if (place.kind === "attribute") return place.names.flatMap((name) => attributeClaim(name, notice, documented));
  const callable = callableOf(documented, file.text);
  const parameters = callable?.signature?.map(({ name }) => name) ?? [];
  if (place.kind === "parameter") {
    if (!callable) return [];
    return place.names.filter(callable.accepts).map((name) => {
      const extent = extentOf(notice, { names: [name, ...place.names], isParameter: true, parameters });
      return { name: callable.name, kind: callable.kind, when: conditionOf(extent, notice, callable.signature, name) };
    });
  }
  const extent = extentOf(notice, { names: namesOf(documented, file.module), isParameter: false, parameters });
  // A module's docstring is often a manual, whose chapters tell of what is defined elsewhere.
  if (documented.kind === "module" && notice.isAside && extent.kind !== "whole") return [];
  const when = conditionOf(extent, notice, callable?.signature ?? null);
  if (callable && concernsCall(when)) return [{ name: callable.name, kind: callable.kind, when }];
  const kind = isProperty(documented, file.text) ? "property" : documented.kind;
  // To import or pass on a function is not one way of calling it.
  const reach: Condition = callable && extent.kind === "part" ? { kind: "access", access: "call" } : ALWAYS;
  return [{ name: documented.name, kind, when: and(reach, when, variantOf(documented, file)) }];
}

function attributeClaim(name: string, notice: Notice, owner: Documented): Claim[] {
  const scope = owner.name.replace(/\.__init__$/, "");
  if (owner.kind !== "class" && owner.kind !== "module" && scope === owner.name) return [];
  const extent = extentOf(notice, { names: [name], isParameter: false, parameters: [] });
  return [{ name: scope ? `${scope}.${name}` : name, kind: "attribute", when: conditionOf(extent, notice, null) }];
}

/** A private class is often served under its name without the underscore, and a constructor goes by its class's. */
function namesOf({ name }: Documented, module: Module): string[] {
  const path = (name || module.name).replace(/\.__(?:init|new)__$/, "");
  const last = path.slice(path.lastIndexOf(".") + 1);
  return [last, last.replace(/^_+/, "")];
}

interface Callable {
  name: string;
  kind: string;
  /** `null` for a class that inherits its constructor. */
  signature: Signature | null;
  accepts(parameter: string): boolean;
}

function callableOf(documented: Documented, text: string): Callable | undefined {
  const { block, kind } = documented;
  if (!block || isProperty(documented, text)) return undefined;
  const method = (name: string): Block | undefined =>
    block.members.findLast((each) => each.kind === "def" && each.name === name);
  const definition = kind === "class" ? (method("__init__") ?? method("__new__")) : block;
  const name = kind === "class" ? `${documented.name}.${definition?.name ?? "__init__"}` : documented.name;
  const decorators = definition ? decoratorsOf(definition, text) : "";
  const isBound = kind !== "function" && (definition?.name === "__new__" || !/@staticmethod\b/.test(decorators));
  const signature = definition
    ? signatureOfHeader(text.slice(definition.headerStart, definition.headerEnd), isBound)
    : null;
  // A decorator may accept a keyword that the function under it no longer has.
  const accepts = (parameter: string): boolean =>
    decorators !== "" || (signature?.some((each) => each.name === parameter || each.kind === "kwargs") ?? true);
  return { name, kind: kind === "function" ? kind : "method", signature, accepts };
}

function decoratorsOf(block: Block, text: string): string {
  return text.slice(block.start, block.headerStart);
}

function isProperty({ block, kind }: Documented, text: string): boolean {
  const pattern = /^\s*@[\w.]*(?:property|\.getter|\.setter|\.deleter)\s*$/im;
  return kind === "method" && block !== null && pattern.test(decoratorsOf(block, text));
}

/** A name may have several definitions, and the docstring of one does not speak for the others. */
function variantOf({ block, siblings }: Documented, { text, lineAt }: File): Condition {
  if (!block) return ALWAYS;
  const role = (each: Block) => /@[\w.]*\b(overload|setter|deleter)\s*$/m.exec(decoratorsOf(each, text))?.[1];
  const own = role(block);
  if (own === "overload") return { kind: "overload", line: lineAt(block.headerStart) };
  if (own) return { kind: "access", access: own === "setter" ? "set" : "del" };
  const isRival = (other: Block): boolean =>
    other.name === block.name && !role(other) && !MAY_HOLD_NOTICE.test(text.slice(other.start, other.end));
  return siblings.some(isRival) ? { kind: "opaque", text: "in one of its definitions" } : ALWAYS;
}
