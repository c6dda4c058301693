/** From a site to the names whose warnings it may decide. */

import { bindersOf } from "../../../python/index/scopes.ts";
import {
  ancestorsOf,
  type ClassNode,
  dottedPathOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  type NameNode,
  type ParseNode,
} from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { statementsWrapping } from "../../candidates/site-keys.ts";
import { isInDecorator, type Site } from "../../candidates/sites.ts";
import { bodyOf, namesWrittenBy } from "../../interpreter/body.ts";
import { orderOf } from "../../interpreter/classes.ts";
import { isPrivate } from "../../interpreter/functions.ts";
import { namespaceOf } from "../../interpreter/imports.ts";
import { Run } from "../../interpreter/machine.ts";
import type { Namespace } from "../../interpreter/namespace.ts";
import { alternativesOf, type Class, type Value } from "../../interpreter/values/values.ts";
import { summariesOf } from "../summarise.ts";
import { recordMetaclass } from "./classes.ts";
import { recordReplacedModule } from "./getattr.ts";
import { recordGlobal } from "./globals.ts";
import { recordMember } from "./members.ts";
import type { Analysis, BoundName } from "./table.ts";

/** Records all that some sites of one module may have made to warn. */
export function recordSites(analysis: Analysis, sites: Site[]): void {
  const globals = namespaceOf(analysis.m, sites[0]?.module);
  if (!globals) return;
  const written: string[] = [];
  let first: Site | undefined;
  for (const site of sites) {
    const { statement } = site;
    if (site.classes[0]?.d.name.d.value === "__getattr__") recordName(analysis, globals, site, "__getattr__");
    else if (statement.nodeType === Kind.Class) recordClass(analysis, globals, site, statement);
    else if (statement.nodeType === Kind.Function) recordFunction(analysis, globals, site, statement);
    else if (statement.nodeType !== Kind.Import && statement.nodeType !== Kind.ImportFrom) {
      recordStatement(analysis, globals, site);
      if (site.classes.length === 0) {
        first ??= site;
        written.push(...namesWrittenBy(statement));
      }
    }
    written.push(...recordPatches(analysis, globals, site));
  }
  if (first) recordReplacedModule(analysis, globals, nameAt(first, []), written);
}

function nameAt({ module, statement }: Site, path: string[]): BoundName {
  return { module: module.name, name: path.join("."), node: statement };
}

function pathOf(classes: ClassNode[]): string[] {
  return classes.map(({ d }) => d.name.d.value);
}

function classAt(globals: Namespace, classes: ClassNode[]): Class | undefined {
  let namespace: Namespace | undefined = globals;
  for (const name of pathOf(classes)) {
    const value: Value | undefined = namespace?.get(name);
    namespace = value && alternativesOf(value).find((option) => option.kind === "class")?.namespace;
  }
  return namespace?.owner;
}

/** Says whether the name warns. */
function recordName(analysis: Analysis, globals: Namespace, site: Site, name: string): boolean {
  const path = pathOf(site.classes);
  const cls = classAt(globals, site.classes);
  if (cls) return recordMember(analysis, cls, name, nameAt(site, path));
  // A decorator may have made a function of the class.
  return recordGlobal(analysis, globals, nameAt(site, [path[0] ?? name]));
}

function recordFunction(analysis: Analysis, globals: Namespace, site: Site, func: FunctionNode): void {
  const name = func.d.name.d.value;
  const { candidates, forwarding } = analysis.m;
  const mayWarn = (mention: NameNode): boolean =>
    name.endsWith("__") || isInDecorator(site, mention) || !candidates.isOnlyFactory(mention.d.value);
  if (!site.mentions.some(mayWarn) && forwarding.callsIn(func).length === 0) return;
  if (!recordName(analysis, globals, site, name) || site.mentions.length === 0) return;
  for (const statement of statementsWrapping(func))
    recordAssigned(analysis, globals, { ...site, statement, mentions: [] });
}

function recordClass(analysis: Analysis, globals: Namespace, site: Site, node: ClassNode): void {
  const { m } = analysis;
  const classes = [...site.classes, node];
  const bound = nameAt(site, pathOf(classes));
  const isDecorated = site.mentions.some((mention) => isInDecorator(site, mention));
  if (isDecorated && site.classes.length === 0) recordGlobal(analysis, globals, { ...bound, isDecorated });
  const cls = classAt(globals, classes);
  if (!cls) return;
  if (site.mentions.length > 0) recordMetaclass(analysis, cls, bound);
  else if (orderOf(m, cls).some((base) => base.kind === "class" && base !== cls && m.candidates.bases.has(base.name))) {
    for (const [statement, [name]] of bodyOf(node).written) {
      if (statement.nodeType === Kind.Function && (name === "__init__" || name === "__new__"))
        recordName(analysis, globals, { ...site, classes, statement }, name);
    }
  }
}

function recordStatement(analysis: Analysis, globals: Namespace, site: Site): void {
  const { statement, classes } = site;
  const namespace = classes.length > 0 ? classAt(globals, classes)?.namespace : globals;
  const around = new Set<ParseNode>([statement, ...[...ancestorsOf(statement)].map(([outer]) => outer)]);
  const index = namespace?.body.statements.findIndex((each) => around.has(each)) ?? -1;
  if (!namespace || index < 0) return;
  const run = namespace.runStatement(index);
  recordAssigned(analysis, globals, site);
  if (namespace === globals && namesWrittenBy(statement).length === 0) recordImport(analysis, run, site, index);
}

function recordAssigned(analysis: Analysis, globals: Namespace, site: Site): void {
  const { statement, classes } = site;
  const { leftExpr, rightExpr } = statement.nodeType === Kind.Assignment ? statement.d : {};
  if (statement.nodeType === Kind.Call || leftExpr?.nodeType === Kind.MemberAccess || leftExpr?.nodeType === Kind.Index)
    return;
  // A second name for a public function of another module is followed to the first when it is used.
  const isAlias = classes.length === 0 && rightExpr !== undefined && isPublicImport(rightExpr);
  for (const name of namesWrittenBy(statement))
    if (!isAlias || name === "__getattr__") recordName(analysis, globals, site, name);
}

function isPublicImport(value: ParseNode): boolean {
  const isOwn =
    value.nodeType === Kind.Name && bindersOf(value).some(({ parent }) => parent?.nodeType === Kind.Function);
  return dottedPathOf(value) !== undefined && !isOwn && !isPrivate(lastNameOf(value));
}

/** The warnings that a statement gives when its module is imported. */
function recordImport({ m, table }: Analysis, run: Run, site: Site, index: number): void {
  const subject = { parts: new Set<Value>(), innermost: new Set<Value>() };
  const summaries = run.warnings.length > 0 ? m.attempt(new Run(), () => summariesOf(m, run, subject, [])) : [];
  table.record(nameAt(site, []), "module", summaries ?? [], String(index).padStart(6));
}

/** The names that the site bound from outside their class or module, as `setattr` does. Gives those of its own module. */
function recordPatches(analysis: Analysis, globals: Namespace, site: Site): string[] {
  const own: string[] = [];
  const done = new Set<string>();
  const { patches } = analysis.m;
  for (let next = patches.shift(); next; next = patches.shift()) {
    const { namespace, name, by = site.statement } = next;
    const { owner, home } = namespace;
    const key = `${home.name} ${owner?.path} ${name}`;
    if (done.has(key) || !home.module || home.name.split(".")[0] !== site.module.name.split(".")[0]) continue;
    done.add(key);
    const node = by.nodeType === Kind.Decorator ? (by.parent ?? by) : by;
    const isDecorated = node.nodeType === Kind.Class && owner?.name === node.d.name.d.value;
    const module = isDecorated ? analysis.m.library.modules.ofFile(sourceFileOf(node).path).name : home.name;
    const bound = { module, name: owner ? owner.path : name, node, isDecorated };
    if (owner) recordMember(analysis, owner, name, bound);
    else if (name !== "__class__") recordGlobal(analysis, namespace, bound);
    if (namespace === globals) own.push(name);
  }
  return own;
}
