/** Reads the deprecations that docstrings declare, each for the definition, parameter or attribute that it is about. */
import { ALWAYS, and, type Condition, concernsCall } from "../../model/condition.ts";
import { type Deprecation, filled } from "../../model/deprecation.ts";
import { methodsOf } from "../../python/index/classes.ts";
import type { Module } from "../../python/index/modules.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import type { Formal } from "../../python/index/signatures.ts";
import { signatureOf } from "../../python/index/signatures.ts";
import type { Sources } from "../../python/index/sources.ts";
import type { ClassNode, FunctionNode, ParseNode } from "../../python/syntax/nodes.ts";
import { decoratorNames, Kind } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { conditionOf, factsOf } from "./declare.ts";
import { extentOf } from "./extent.ts";
import { type Documented, docstringsIn } from "./locate.ts";
import { MAY_HOLD_NOTICE, type Notice, noticesIn } from "./notices.ts";
import { linesOf } from "./sections.ts";

const DEPRECATED = /deprecated/gi;

/** The deprecations that the docstrings of a module, and of its stub, declare. */
export function readDocstrings(module: Module, sources: Sources): Deprecation[] {
  const found = new Map<string, Deprecation>();
  for (const path of [module.source, module.stub]) {
    for (const deprecation of path === null ? [] : readFile(module, path, sources)) {
      const key = JSON.stringify([deprecation.target.name, deprecation.when]);
      // "Deprecated alias." is often followed by a directive, which knows the version.
      const known = found.get(key);
      if (!known?.lifecycle.deprecatedIn) found.set(key, known ? filled(deprecation, known) : deprecation);
    }
  }
  const isWhole = (name: string): boolean => found.has(JSON.stringify([name, ALWAYS]));
  return [...found.values()].filter(({ target, when }) => when.kind !== "access" || !isWhole(target.name));
}

function readFile(module: Module, path: string, sources: Sources): Deprecation[] {
  if (!sources.mentions(path, DEPRECATED) || !sources.mentions(path, MAY_HOLD_NOTICE)) return [];
  const file = sources.file(path);
  file.noteSearch(DEPRECATED, file.tree);
  return docstringsIn(file, MAY_HOLD_NOTICE).flatMap((documented) =>
    noticesIn(linesOf(documented.text)).flatMap((notice) =>
      claimsOf(notice, documented, module).map(({ name, kind, when }) => ({
        target: { domain: "py" as const, module: module.name, name, kind },
        when,
        ...factsOf(notice),
        origin: { kind: "docstring" as const, path, line: file.lineAt(documented.start) + notice.index },
      })),
    ),
  );
}

interface Claim {
  name: string;
  kind: string;
  when: Condition;
}

function claimsOf(notice: Notice, documented: Documented, module: Module): Claim[] {
  const { under } = notice;
  if (under.kind === "attribute") return under.names.flatMap((name) => attributeClaim(name, notice, documented));
  const callable = callableOf(documented);
  const parameters = callable?.signature?.map(({ name }) => name) ?? [];
  if (under.kind === "parameter") {
    if (!callable) return [];
    return under.names.filter(callable.accepts).map((name) => {
      const extent = extentOf(notice, { names: [name, ...under.names], isParameter: true, parameters });
      return { name: callable.name, kind: callable.kind, when: conditionOf(extent, notice, callable.signature, name) };
    });
  }
  const extent = extentOf(notice, { names: namesOf(documented, module), isParameter: false, parameters });
  // A module's docstring is often a manual, whose chapters tell of what is defined elsewhere.
  if (documented.kind === "module" && notice.isAside && extent.kind !== "whole") return [];
  const when = conditionOf(extent, notice, callable?.signature ?? null);
  if (callable && concernsCall(when)) return [{ name: callable.name, kind: callable.kind, when }];
  const kind = isProperty(documented) ? "property" : documented.kind;
  // To import or pass on a function is not one way of calling it.
  const reach: Condition = callable && extent.kind === "part" ? { kind: "access", access: "call" } : ALWAYS;
  return [{ name: documented.name, kind, when: and(reach, when, variantOf(documented)) }];
}

function attributeClaim(name: string, notice: Notice, owner: Documented): Claim[] {
  const scope = owner.name.replace(/\.__init__$/, "");
  if (owner.kind !== "class" && owner.kind !== "module" && scope === owner.name) return [];
  const extent = extentOf(notice, { names: [name], isParameter: false, parameters: [] });
  return [{ name: scope ? `${scope}.${name}` : name, kind: "attribute", when: conditionOf(extent, notice, null) }];
}

/** A private class is often exported under its name without the underscore, and a constructor goes by its class's. */
function namesOf({ name }: Documented, module: Module): string[] {
  const path = (name || module.name).replace(/\.__(?:init|new)__$/, "");
  const last = path.slice(path.lastIndexOf(".") + 1);
  return [last, last.replace(/^_+/, "")];
}

interface Callable {
  name: string;
  kind: string;
  /** `null` for a class that inherits its constructor. */
  signature: Formal[] | null;
  accepts(parameter: string): boolean;
}

function callableOf(documented: Documented): Callable | undefined {
  const { definition: own, kind } = documented;
  if (!own || isProperty(documented)) return undefined;
  const method = (name: string): FunctionNode | undefined =>
    own.nodeType === Kind.Class ? methodsOf(own).findLast(({ d }) => d.name.d.value === name) : undefined;
  const definition = own.nodeType === Kind.Class ? (method("__init__") ?? method("__new__")) : own;
  const name = kind === "class" ? `${documented.name}.${definition?.d.name.d.value ?? "__init__"}` : documented.name;
  const signature = definition ? signatureOf(definition) : null;
  // A decorator may accept a keyword that the function under it no longer has.
  const accepts = (parameter: string): boolean =>
    Boolean(definition?.d.decorators.length) ||
    (signature?.some((each) => each.name === parameter || each.kind === "kwargs") ?? true);
  return { name, kind: kind === "function" ? kind : "method", signature, accepts };
}

function isProperty({ definition, kind }: Documented): boolean {
  const names = definition && kind === "method" ? decoratorNames(definition) : [];
  return names.some((name) => /property$|^(?:getter|setter|deleter)$/i.test(name));
}

/** A name may have several definitions, and the docstring of one does not speak for the others. */
function variantOf({ definition }: Documented): Condition {
  if (!definition) return ALWAYS;
  const file = sourceFileOf(definition);
  const role = (each: FunctionNode | ClassNode): string | undefined =>
    decoratorNames(each).find((name) => name === "overload" || name === "setter" || name === "deleter");
  const own = role(definition);
  if (own === "overload") return { kind: "overload", line: file.lineAt(definition.d.name.start) };
  if (own) return { kind: "access", access: own === "setter" ? "set" : "del" };
  const isRival = ({ parent }: ParseNode): boolean =>
    (parent?.nodeType === Kind.Function || parent?.nodeType === Kind.Class) &&
    parent !== definition &&
    !role(parent) &&
    !MAY_HOLD_NOTICE.test(file.textOf(parent));
  return bindersOf(definition.d.name).some(isRival) ? { kind: "opaque", text: "in one of its definitions" } : ALWAYS;
}
