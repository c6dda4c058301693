import type { Block } from "../../../python/blocks.ts";
import type { Site } from "../../candidates/sites.ts";
import { isImport, namesTouchedBy } from "../../interpreter/code/outline.ts";
import { namespaceOf } from "../../interpreter/imports.ts";
import { Run } from "../../interpreter/machine.ts";
import type { Namespace } from "../../interpreter/namespace.ts";
import { alternativesOf, type Class, type Value } from "../../interpreter/values/values.ts";
import { findingsOf } from "../summarise.ts";
import { studyGlobal } from "./bindings.ts";
import { studyMetaclass } from "./classes.ts";
import type { Binding } from "./harvest.ts";
import { studyMember } from "./members.ts";
import { studyDisguise } from "./served-names.ts";
import type { Study } from "./study.ts";

const PLAIN_ALIAS = /^\w+\s*(?::[^=]+)?=\s*[\w.]+\s*(?:#.*)?$/;

/** Studies all that the statements of one module, which mention leads, may have made to warn. */
export function studySites(study: Study, sites: Site[]): void {
  const { m } = study;
  const globals = namespaceOf(m, sites[0]?.module);
  if (!globals) return;
  const touched: string[] = [];
  let first: Site | undefined;
  for (const site of sites) {
    studySite(study, globals, site);
    touched.push(...studyAssignments(study, globals, site));
    if (site.block.kind !== "other" || site.classes.length > 0 || isImport(site.file, site.block)) continue;
    first ??= site;
    touched.push(...namesTouchedBy(site.file, site.block));
  }
  if (first) studyDisguise(study, globals, bindingAt(first, []), touched);
}

function bindingAt({ module, file, block }: Site, path: string[]): Binding {
  return { module: module.name, name: path.join("."), place: { file, offset: block.start } };
}

function studySite(study: Study, globals: Namespace, site: Site): void {
  const { block, file, mentions } = site;
  const { leads } = study.m;
  if (site.classes[0]?.name === "__getattr__") studyName(study, globals, site, "__getattr__");
  else if (block.kind === "class") studyClassHeader(study, globals, site);
  else if (block.kind === "other") studyStatement(study, globals, site);
  else {
    const mayWarn = mentions.some(
      ({ name, offset }) =>
        offset < block.headerStart || block.name.endsWith("__") || leads.kindsOf(name).join() !== "maker",
    );
    if (!mayWarn || !studyName(study, globals, site, block.name)) return;
    // `size = property(_get_size)` warns too, though it mentions no lead.
    const siblings = site.classes.at(-1)?.members ?? file.blocks;
    const use = new RegExp(`=.*\\b${block.name}\\b(?!\\s*\\()`, "s");
    for (const sibling of siblings) {
      if (sibling.kind !== "other" || sibling.start < block.start || sibling.end - sibling.start > 500) continue;
      if (use.test(file.slice(sibling))) studyAssigned(study, globals, { ...site, block: sibling, mentions: [] });
    }
  }
}

function classAt(globals: Namespace, classes: Block[]): Class | undefined {
  let namespace: Namespace | undefined = globals;
  for (const { name } of classes) {
    const value: Value | undefined = namespace?.get(name);
    namespace = value && alternativesOf(value).find((option) => option.kind === "class")?.namespace;
  }
  return namespace?.owner;
}

function studyName(study: Study, globals: Namespace, site: Site, name: string): boolean {
  const path = site.classes.map((block) => block.name);
  const cls = classAt(globals, site.classes);
  if (cls) return studyMember(study, cls, name, bindingAt(site, path));
  // A decorator may have made a function of the class.
  return studyGlobal(study, globals, bindingAt(site, [path[0] ?? name]));
}

function studyClassHeader(study: Study, globals: Namespace, site: Site): void {
  const { block, mentions } = site;
  const { leads } = study.m;
  const binding = bindingAt(
    site,
    [...site.classes, block].map(({ name }) => name),
  );
  const isDecorated = mentions.some(({ offset }) => offset < block.headerStart);
  if (isDecorated && site.classes.length === 0) studyGlobal(study, globals, { ...binding, isDecorated });
  const inherited = mentions
    .filter(({ offset }) => offset >= block.headerStart)
    .flatMap(({ name }) => leads.kindsOf(name));
  const cls = classAt(globals, [...site.classes, block]);
  if (!cls) return;
  if (inherited.includes("base")) {
    for (const member of block.members) {
      if (member.name === "__init__" || member.name === "__new__")
        studyName(study, globals, { ...site, classes: [...site.classes, block], block: member }, member.name);
    }
  }
  studyMetaclass(study, cls, binding);
}

function studyStatement(study: Study, globals: Namespace, site: Site): void {
  const { file, block } = site;
  const namespace = site.classes.length > 0 ? classAt(globals, site.classes)?.namespace : globals;
  const index = namespace?.outline.statements.findIndex(({ blocks }) => blocks.includes(block)) ?? -1;
  if (!namespace || index < 0 || isImport(file, block)) return;
  const run = namespace.runStatement(index);
  studyAssigned(study, globals, site);
  if (namespace === globals && namesTouchedBy(file, block).length === 0) studyImport(study, run, site, index);
}

function studyAssigned(study: Study, globals: Namespace, site: Site): void {
  const { file, block, classes } = site;
  const text = file.slice(block);
  for (const name of /^\w+[.[]/.test(text) ? [] : namesTouchedBy(file, block)) {
    // A second name for a function is followed to the first when it is used.
    if (classes.length > 0 || !PLAIN_ALIAS.test(text) || name === "__getattr__") studyName(study, globals, site, name);
  }
}

function studyImport({ m, harvest }: Study, run: Run, site: Site, index: number): void {
  const subject = { parts: new Set<Value>(), workers: new Set<Value>() };
  const findings = run.warnings.length > 0 ? m.attempt(new Run(), () => findingsOf(m, run, subject, [])) : [];
  harvest.record(bindingAt(site, []), "module", findings ?? [], String(index).padStart(6));
}

/** The names that the statement bound from outside, as `setattr` does. Gives those of the module itself. */
function studyAssignments(study: Study, globals: Namespace, site: Site): string[] {
  const own: string[] = [];
  const done = new Set<string>();
  const { assignments } = study.m;
  for (let next = assignments.shift(); next; next = assignments.shift()) {
    const { namespace, name } = next;
    const { owner, home } = namespace;
    const key = `${home.name} ${owner?.path} ${name}`;
    if (done.has(key) || !home.module || home.name.split(".")[0] !== site.module.name.split(".")[0]) continue;
    done.add(key);
    const isDecorated = site.block.kind === "class" && owner?.name === site.block.name;
    const binding = {
      ...bindingAt(site, [owner ? owner.path : name]),
      module: isDecorated ? site.module.name : home.name,
      isDecorated,
    };
    if (owner) studyMember(study, owner, name, binding);
    else if (name !== "__class__") studyGlobal(study, namespace, binding);
    if (namespace === globals) own.push(name);
  }
  return own;
}
