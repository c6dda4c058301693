/**
 * Modules, and names in modules, that an installed library does not have: `import flask.ext`,
 * `from flask import Markup`, `scipy.integrate.simps`. The index decides these, without any type.
 */
import type { Absence } from "../../catalog/absences.ts";
import type { Catalog } from "../../catalog/catalog.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import type { Referent } from "../../python/index/referent.ts";
import { mangledAt } from "../../python/syntax/mangling.ts";
import { type ImportAsNode, type ImportFromNode, Kind, moduleNameOf } from "../../python/syntax/nodes.ts";
import { isRead, reportAbsence } from "../absence/report.ts";
import { isPatchedByProject } from "../absence/suppliers.ts";
import { type Context, type Site, spanOf } from "../context.ts";
import { plainSubject, referentOf, subjectOfReferent } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";
import { nameSpanOf } from "./references.ts";

export const ABSENT_IMPORT = useKind({
  on: [Kind.ImportAs, Kind.ImportFrom],
  mayApply: ({ catalog, module }, node) =>
    absentModule(catalog, node, module) !== undefined ||
    importedNames(catalog, node, module).some(({ referent }) => absentName(catalog, referent, module)),
  find(context, node) {
    const { catalog, file } = context;
    const absence = absentModule(catalog, node, file.module);
    const { module } = node.d;
    if (absence)
      reportAbsence(context, absence, plainSubject([]), { node: module, span: spanOf(module), access: "get" });
    for (const { item, referent } of absence ? [] : importedNames(catalog, node, file.module))
      reportName(context, referent, { node: item, span: spanOf(item.d.name), access: "get" });
  },
});

export const ABSENT_NAME = useKind({
  on: [Kind.Name, Kind.MemberAccess],
  mayApply({ catalog, bounds, module }, node) {
    for (const referent of bounds.referentsOf(node)) if (absentName(catalog, referent, module)) return isRead(node);
    return false;
  },
  find(context, node) {
    const referent = isRead(node) && referentOf(context, node);
    if (referent) reportName(context, referent, { node, span: nameSpanOf(node), access: "get" });
  },
});

function reportName(context: Context, referent: Referent, site: Site): void {
  const absence = absentName(context.catalog, referent, context.file.module);
  if (absence && !isPatchedByProject(context, absence.api))
    reportAbsence(context, absence, subjectOfReferent(context, referent), site);
}

function importedNames({ namespaces }: Catalog, node: ImportAsNode | ImportFromNode, importer: Module) {
  if (node.nodeType === Kind.ImportAs) return [];
  const module = moduleNameOf(node.d.module);
  return node.d.imports.map((item) => ({
    item,
    referent: namespaces.imported({ module, name: mangledAt(item, item.d.name.d.value) }, importer),
  }));
}

/** The first part of an import's dotted name that is not there. */
function absentModule(catalog: Catalog, { d }: ImportAsNode | ImportFromNode, importer: Module): Absence | undefined {
  const { absences, sources } = catalog;
  const [top = "", ...parts] = moduleNameOf(d.module).split(".");
  let module = top ? sources.modules.resolve(top, importer) : undefined;
  const dropped = module && absences.ofTopLevel(module);
  if (dropped) return dropped;
  for (const name of parts) {
    if (!module || unitOf(module) === unitOf(importer)) break;
    const absence = absences.of({ module, owner: "", name, via: "import" });
    if (absence) return absence;
    module = sources.modules.child(module, name);
  }
  return undefined;
}

function absentName({ absences }: Catalog, { steps, isConditional }: Referent, user: Module): Absence | undefined {
  const step = steps[0];
  if (step?.module?.home !== "installed" || isConditional || step.isConditional || step.isAliased) return undefined;
  if (unitOf(step.module) === unitOf(user)) return undefined;
  return absences.of({ module: step.module, owner: "", name: step.name, via: "module" });
}
