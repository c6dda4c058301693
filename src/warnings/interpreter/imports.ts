import { type Module, unitOf } from "../../python/index/modules.ts";
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { type ImportFromNode, type ImportNode, moduleNameOf } from "../../python/syntax/nodes.ts";
import { speaksOfWarnings } from "../candidates/names.ts";
import { bodyOf } from "./body.ts";
import { isModelFile } from "./library.ts";
import type { Machine } from "./machine.ts";
import { type Home, Namespace } from "./namespace.ts";
import { defer, evaluateLate, moduleScopeOf, writeName } from "./scopes.ts";
import { lasting } from "./values/containers.ts";
import { int, type ModuleValue, sequence, str, unknown, type Value } from "./values/values.ts";

/** No module is taken to shadow these through `import *`, which saves reading all that it draws on. */
const COMMON_BUILTINS =
  /^(?:is(?:instance|subclass)|(?:get|set|has)attr|len|type|super|str|list|tuple|dict|set|int|float|bool|range|zip|enumerate|property|object|(?:class|static)method|(?:Value|Type|Key|Attribute|Runtime|NotImplemented)Error|(?:Deprecation|Future|User|Runtime)Warning)$/;

export function moduleValue(m: Machine, name: string, module: Module | undefined): ModuleValue {
  let value = m.modules.get(module ?? name);
  if (!value) {
    value = { kind: "module", name: module?.name ?? name, module };
    m.modules.set(module ?? name, value);
  }
  return value;
}

export function currentHome(m: Machine): Home {
  return moduleScopeOf(m.frame.scope).home;
}

export function importModule(m: Machine, name: string, from: Home): ModuleValue {
  const isOwn = name === from.module?.name;
  return moduleValue(m, name, isOwn ? from.module : m.library.modules.resolve(name, from.module));
}

/** The names that the module's own code binds. */
export function namespaceOf(m: Machine, module: Module | undefined): Namespace | undefined {
  if (!module) return undefined;
  if (!m.namespaces.has(module)) {
    const file = m.library.sourceOf(module);
    m.namespaces.set(module, file && new Namespace(m, { name: module.name, module, file }, bodyOf(file.tree), null));
  }
  return m.namespaces.get(module);
}

/** A name in the model of a module. */
export function modelled(m: Machine, moduleName: string, name: string): Value | undefined {
  if (!m.namespaces.has(moduleName)) {
    const file = m.library.modelOf(moduleName);
    m.namespaces.set(
      moduleName,
      file && new Namespace(m, { name: moduleName, module: undefined, file }, bodyOf(file.tree), null),
    );
  }
  return m.namespaces.get(moduleName)?.get(name);
}

export function builtin(m: Machine, name: string): Value {
  return modelled(m, "builtins", name) ?? m.external(`builtins.${name}`);
}

/** A global as a function sees it, at some time after the module has run. */
export function globalOf(m: Machine, globals: Namespace, name: string): Value | undefined {
  const { home } = globals;
  if (name === "__name__") return str(home.name);
  if (name === "__package__") return str((home.module?.folders.length ? home.name : home.module?.parent?.name) ?? "");
  const model = home.module && modelled(m, home.name, name);
  const value = model ?? globals.get(name) ?? (COMMON_BUILTINS.test(name) ? undefined : starred(m, globals, name));
  if (!value || !m.run.subject || isModelFile(home.file)) return value;
  const isSetting = /^[a-z]/.test(name);
  const isFlag = value.kind === "bool" || value.kind === "none";
  if ((isSetting && isFlag) || isAssignedByFunction(home, name)) return unknown(value);
  if (isSetting && value.kind === "table") value.isPublic = true;
  if (isSetting && value.kind === "instance") value.attributes.isPublic = true;
  return lasting(name, value);
}

/** Through `global name`, so that its value may change at any time. */
function isAssignedByFunction({ file }: Home, name: string): boolean {
  const scope = scopeOwnedBy(file.tree);
  const last = scope.bindersOf(name).at(-1);
  return last !== undefined && scopeOf(last) !== scope;
}

function starred(m: Machine, globals: Namespace, name: string, seen = new Set<Namespace>()): Value | undefined {
  if (seen.has(globals)) return undefined;
  seen.add(globals);
  for (const spelling of globals.body.starred.toReversed()) {
    const { module } = importModule(m, spelling, globals.home);
    const source = isWorthReading(m, module, name, globals.home) ? namespaceOf(m, module) : undefined;
    if (!source || (name.startsWith("_") && !source.body.writers.has("__all__"))) continue;
    const value = source.get(name) ?? starred(m, source, name, seen);
    if (value) return value;
  }
  return undefined;
}

/** The code of other packages is read only where it may have to do with warnings. */
function isWorthReading(m: Machine, module: Module | undefined, name: string, from: Home): boolean {
  if (!module) return false;
  if (m.options.readsAllPackages && module.home !== "stdlib" && module.name !== "typing_extensions") return true;
  if (!from.module) return module.home !== "stdlib" && m.namespaces.has(module);
  return unitOf(module) === unitOf(from.module) || m.candidates.includes(name) || speaksOfWarnings(module.name);
}

/** `undefined` when the module is known not to have it. */
export function moduleMember(m: Machine, owner: ModuleValue, name: string, from: Home): Value | undefined {
  if (name === "__name__") return str(owner.name);
  if (name === "__dict__") return { kind: "view", of: owner };
  if (owner.name === "sys" && name === "version_info") return versionInfo(m);
  if (owner.name === "builtins") return builtin(m, name);
  const model = modelled(m, owner.name, name);
  if (model) return model;
  const { module } = owner;
  const globals = isWorthReading(m, module, name, from) ? namespaceOf(m, module) : undefined;
  const child = module && m.library.modules.child(module, name);
  const isBound = globals?.body.writers.has(name) ?? false;
  const value =
    globals && (isBound || !child) ? (importedOnDemand(m, globals, name) ?? globalOf(m, globals, name)) : undefined;
  // `from . import x` in a package binds `x` to itself, which is found as an unknown value.
  if (value && !(child && value.kind === "unknown")) return value;
  if (child) return moduleValue(m, child.name, child);
  const isClosed = globals && globals.body.starred.length === 0 && !globals.body.writers.has("__getattr__");
  return isClosed ? undefined : m.external(`${owner.name}.${name}`);
}

/** A name that `__getattr__` imports on demand. The import under `if TYPE_CHECKING` says from where. */
function importedOnDemand(m: Machine, globals: Namespace, name: string): Value | undefined {
  const { body, home } = globals;
  if (!body.writers.has("__getattr__") || globals.has(name)) return undefined;
  for (const declaration of scopeOwnedBy(home.file.tree).bindersOf(name).map(declarationOf)) {
    if (declaration.kind !== "import" || declaration.import.name === null) continue;
    const source = namespaceOf(m, importModule(m, declaration.import.module, home).module);
    if (source) return source.get(declaration.import.name);
  }
  return undefined;
}

function versionInfo(m: Machine): Value {
  const numbers = m.library.sources.pythonVersion.split(".").map((part) => int(Number(part)));
  // The newest patch release, as which a version without one is understood.
  return sequence("tuple", [...numbers, int(99), str("final"), int(0)]);
}

/** Inside `try`, a module that cannot be found may still be there at run time. */
function checkPresence(m: Machine, name: string, home: Home): void {
  if (m.run.handlers.length > 0 && !importModule(m, name, home).module) m.unfollowed();
}

export function executeImport(m: Machine, { d }: ImportNode): void {
  const home = currentHome(m);
  for (const { d: item } of d.list) {
    const name = moduleNameOf(item.module);
    const top = name.split(".")[0] as string;
    checkPresence(m, name, home);
    const imported = defer(() => importModule(m, item.alias ? name : top, home));
    writeName(m, item.alias?.d.value ?? top, imported);
  }
}

export function executeImportFrom(m: Machine, { d }: ImportFromNode): void {
  const home = currentHome(m);
  const { scope } = m.frame;
  const source = moduleNameOf(d.module);
  checkPresence(m, source, home);
  for (const { d: item } of d.imports) {
    const name = item.name.d.value;
    const member = (): Value => {
      const owner = importModule(m, source, home);
      const child = owner.module === home.module && home.module && m.library.modules.child(home.module, name);
      return child ? moduleValue(m, child.name, child) : (moduleMember(m, owner, name, home) ?? unknown());
    };
    writeName(
      m,
      item.alias?.d.value ?? name,
      defer(() => evaluateLate(m, scope, member)),
    );
  }
}
