/** Import statements, and imports by a literal name: `import cgi`, `from lib import old`, `import_module("cgi")`. */
import { moduleNameOf } from "../../python/engine/bindings.ts";
import { argumentOf } from "../../python/literals.ts";
import {
  type CallNode,
  type ImportFromNode,
  type ModuleNameNode,
  type ParseNode,
  stringOf,
} from "../../python/syntax.ts";
import { type Context, type Span, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { stringsOf } from "../literal-strings.ts";
import { knownsOfImport } from "../module-imports.ts";
import { isCallOf, plainSubject, subjectOfReferent } from "../subjects.ts";

export function findImportedModule(context: Context, node: ModuleNameNode): boolean {
  return findModule(context, moduleNameOf(node), node, spanOf(node));
}

export function findImportedNames(context: Context, node: ImportFromNode): void {
  const { catalog, file, sightings } = context;
  const module = moduleNameOf(node.d.module);
  const isModuleReported = findImportedModule(context, node.d.module);
  for (const each of node.d.imports) {
    const referent = catalog.namespaces.imported({ module, name: each.d.name.d.value }, file.module);
    const site = { node: each, span: spanOf(each.d.name), access: "get" as const };
    const before = sightings.length;
    judge(context, subjectOfReferent(context, referent), site);
    if (referent.module && !referent.isDoubtful && !isModuleReported && sightings.length === before) {
      judge(context, plainSubject(catalog.ofModule(referent.module.name, referent.module), referent), site);
    }
  }
}

export function findDynamicImport(context: Context, node: CallNode): void {
  if (!isCallOf(context, node, "importlib.import_module", "builtins.__import__", "importlib.__import__")) return;
  const literal = argumentOf(node, 0, "name");
  if (!literal) return;
  const anchor = stringOf(argumentOf(node, 1, "package"));
  for (const name of stringsOf(context, literal)) {
    if (!name.startsWith(".")) findModule(context, name, literal, spanOf(literal));
    else if (anchor && !name.startsWith("..")) findModule(context, anchor + name, literal, spanOf(literal));
  }
}

function findModule(context: Context, name: string, node: ParseNode, span: Span): boolean {
  const knowns = knownsOfImport(context.catalog, name, context.file.module);
  judge(context, plainSubject(knowns), { node, span, access: "get" });
  return knowns.length > 0;
}
