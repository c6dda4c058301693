/** Import statements, and imports by a literal name: `import cgi`, `from lib import old`, `import_module("cgi")`. */

import { coversSubmodules } from "../../catalog/staged.ts";
import { concernsCall } from "../../model/condition.ts";
import { argumentOf } from "../../python/syntax/literals.ts";
import { mangledAt } from "../../python/syntax/mangling.ts";
import {
  type CallNode,
  type ImportFromNode,
  Kind,
  moduleNameOf,
  type ParseNode,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { stringsOf } from "../lookup/literal-strings.ts";
import { deprecationsOfImport } from "../lookup/module-imports.ts";
import { isCallOf, plainSubject, subjectOfReferent } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";

const IMPORTERS = ["importlib.import_module", "builtins.__import__", "importlib.__import__"];

export const IMPORT = useKind({
  on: [Kind.ImportAs],
  mayApply: (lookups, node) => isDeprecatedModule(lookups, mangledAt(node, moduleNameOf(node.d.module))),
  find: (context, node) => void findModule(context, moduleNameOf(node.d.module), node.d.module),
});

export const IMPORT_FROM = useKind({
  on: [Kind.ImportFrom],
  mayApply(lookups, { d }) {
    const module = mangledAt(d.module, moduleNameOf(d.module));
    const isDeprecated = (name: string): boolean =>
      lookups.inReach
        .ofReferent(lookups.catalog.namespaces.imported({ module, name }, lookups.module))
        .some(({ when }) => !concernsCall(when));
    return (
      isDeprecatedModule(lookups, module) ||
      d.imports.some((each) => isDeprecated(mangledAt(each, each.d.name.d.value)))
    );
  },
  find: findImportedNames,
});

export const DYNAMIC_IMPORT = useKind({
  on: [Kind.Call],
  mayApply(lookups, node) {
    if (!lookups.refersTo(node.d.leftExpr, (name) => IMPORTERS.includes(name))) return false;
    return stringsOf(argumentOf(node, 0, "name")).some(
      (name) => name.startsWith(".") || isDeprecatedModule(lookups, name),
    );
  },
  find: findDynamicImport,
});

function isDeprecatedModule({ catalog, module }: Lookups, name: string): boolean {
  return deprecationsOfImport(catalog, name, module).length > 0;
}

function findImportedNames(context: Context, node: ImportFromNode): void {
  const { catalog, file, matches } = context;
  const module = moduleNameOf(node.d.module);
  const parent = catalog.sources.modules.resolve(module, file.module);
  const items = node.d.imports.map((each) => ({
    each,
    referent: catalog.namespaces.imported({ module, name: each.d.name.d.value }, file.module),
  }));
  // `from package import submodule` uses no more of the package than `import package.submodule` does.
  const takesSubmodules =
    items.length > 0 && items.every(({ referent }) => parent && referent.module?.parent === parent);
  const isModuleReported = findModule(context, module, node.d.module, takesSubmodules);
  for (const { each, referent } of items) {
    const site = { node: each, span: spanOf(each.d.name), access: "get" as const };
    const before = matches.length;
    judge(context, subjectOfReferent(context, referent), site);
    if (referent.module && !referent.isConditional && !isModuleReported && matches.length === before) {
      judge(context, plainSubject(catalog.ofModule(referent.module.name, referent.module), referent), site);
    }
  }
}

function findDynamicImport(context: Context, node: CallNode): void {
  if (!isCallOf(context, node, ...IMPORTERS)) return;
  const literal = argumentOf(node, 0, "name");
  if (!literal) return;
  const anchor = stringOf(argumentOf(node, 1, "package"));
  for (const name of stringsOf(literal)) {
    if (!name.startsWith(".")) findModule(context, name, literal);
    else if (anchor && !name.startsWith("..")) findModule(context, anchor + name, literal);
  }
}

function findModule(context: Context, name: string, node: ParseNode, takesSubmodules = false): boolean {
  const deprecations = deprecationsOfImport(context.catalog, name, context.file.module).filter(
    (each) => !takesSubmodules || coversSubmodules(each),
  );
  judge(context, plainSubject(deprecations), { node, span: spanOf(node), access: "get" });
  return deprecations.length > 0;
}
