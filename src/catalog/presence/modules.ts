/** Whether a module has a name, and whether a package has a submodule. The source decides, where there is one. */
import { dirname } from "node:path";
import { lastPart } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { callOf, Kind, lastNameOf, type ParseNode, statementsOf, stringOf } from "../../python/syntax/nodes.ts";
import { type SourceFile, sourceFileOf } from "../../python/syntax/source-file.ts";
import { ModuleGetattr } from "../../warnings/module-getattr.ts";
import { isCythonSource } from "../../workspace/source-kinds.ts";
import { ABSENT, type Answer, absentUnless, PRESENT, UNKNOWN } from "./answer.ts";
import { mentionsOf, type PackageSearches, spells } from "./search.ts";
import {
  calleeOf,
  codeBehind,
  codeReachedFrom,
  functionAround,
  isSelf,
  loopBehind,
  mayWrite,
  type Write,
  writesIn,
} from "./writes.ts";

/** What the import system, or the type of all modules, provides. */
const OF_EVERY_MODULE =
  /^__(?:name|doc|file|path|package|loader|spec|cached|builtins|dict|class|annotations|dir|repr|str|getattribute)__$/;
const IMPORT_MODULE = /\b(?:import_module|__import__)\b/g;
const SYS_MODULES = /\bmodules(?=\s*(?:\[|\.\s*(?:get|update|setdefault)\b))/g;
const IMPORT_HOOKS = /\b(?:meta_path|path_hooks|declare_namespace|extend_path)\b|\b__path__(?=\s*(?:[+:]?=|\.|\[))/g;
/** The standard library's `enum` can put its members into a module. */
const ENUM_EXPORTS = /\b(?:global_enum|_convert_)\b/g;

const SAYS_NOTHING =
  /^(?:module|package|has|no|not|is|an|attribute|name|named|defined|found|in|from|cannot|import|unknown)$/i;

/** A stub from typeshed or from a `-stubs` package may describe another version, and is often incomplete. */
export function isOwnStub(module: Module, stub: string): boolean {
  if (module.source) return dirname(stub) === dirname(module.source);
  return !/[\\/]typeshed[\w-]*[\\/]stubs[\\/]|-stubs[\\/]/.test(stub);
}

export class ModulePresence {
  private readonly known = new Map<Module, Map<string, Answer>>();
  private readonly handedOver = new Map<SourceFile, boolean>();
  private readonly takers = new Map<Module, SourceFile[]>();
  private getattr: ModuleGetattr | undefined;

  constructor(
    private readonly namespaces: Namespaces,
    private readonly searches: PackageSearches,
  ) {}

  /** `module.name`, or `from module import name`. */
  attribute(module: Module, name: string): Answer {
    const known = memo(this.known, module, () => new Map<string, Answer>());
    return memo(known, name, () => {
      // Two hooks may ask each other.
      known.set(name, UNKNOWN);
      const own = this.inNamespace(module, name, new Set());
      if (own.state !== "absent") return own;
      const mayExist =
        this.isInStub(module, name) ||
        (module.folders.length > 0 && this.submodule(module, name).state !== "absent") ||
        this.isSetFromOutside(module, name) ||
        this.filesTaking(module).some((file) => writesIn(file.tree).length > 0);
      return mayExist ? UNKNOWN : own;
    });
  }

  /** `import parent.name`. */
  submodule(parent: Module, name: string): Answer {
    const { sources } = this.namespaces;
    const child = sources.modules.child(parent, name);
    const isLeftoverStub = child?.stub && parent.source && !child.source && !isOwnStub(child, child.stub);
    if (child && (!isLeftoverStub || this.hasFileFor(parent, name))) return PRESENT;
    if (!parent.source || this.hasFileFor(parent, name)) return UNKNOWN;
    for (let above: Module | null = parent; above; above = above.parent) {
      const file = above.source ? sources.file(above.source) : undefined;
      if (file?.nodesMatching(IMPORT_HOOKS).some(isName) || (file && registersModule(file, name))) return UNKNOWN;
    }
    // Another module of the package may install a finder, or an alias, from a table that has the name.
    const tables = this.searches.around(parent).find(`["'.]`, name, `["']`).map(sourceFileOf);
    const installsFinder = (file: SourceFile): boolean =>
      file.nodesMatching(IMPORT_HOOKS).some((node) => lastNameOf(node) === "meta_path");
    return absentUnless(
      tables.some((file) => installsFinder(file) || registersModule(file, name)) ||
        this.filesTaking(parent).some(installsFinder),
    );
  }

  /** Compiled, or byte-compiled. */
  private hasFileFor(parent: Module, name: string): boolean {
    const { files } = this.namespaces.sources.modules;
    const isCode = (entry: string): boolean => entry.startsWith(`${name}.`) && /\.(?:pyc|pyw|so|pyd)$/.test(entry);
    return parent.folders.some((folder) => [...files.list(folder).keys()].some(isCode));
  }

  /** What the module's own code leaves in it. `seen` ends a cycle of star imports. */
  private inNamespace(module: Module, name: string, seen: Set<Module>): Answer {
    const { namespaces } = this;
    const child = namespaces.sources.modules.child(module, name);
    if ((child && this.submodule(module, name) === PRESENT) || OF_EVERY_MODULE.test(name)) return PRESENT;
    if (!module.source) return this.inCompiled(module, name);
    const file = namespaces.sources.file(module.source);
    const bindings = namespaces.bindingsOf(file.path, name);
    if (bindings.some(({ branch }) => branch !== "typing")) return PRESENT;
    // Cython gives a module more than its `.pyx` shows.
    if (isCythonSource(file.path)) return UNKNOWN;
    // A package that shows a name to type checkers alone has some way to provide it. A plain module only annotates with it.
    const index = namespaces.indexOf(file.path);
    const isOffered =
      module.folders.length > 0 || index.exported?.names.has(name) || bindings.some(({ kind }) => kind === "def");
    const isForOtherPython = !index.bindings.has(name) && scopeOwnedBy(file.tree).binders.has(name);
    if ((bindings.length > 0 && isOffered) || isForOtherPython) return UNKNOWN;
    seen.add(module);
    if (this.mayComeByStar(module, file, name, seen) || this.mayBeWritten(file, name, seen)) return UNKNOWN;
    return namespaces.bindingsOf(file.path, "__getattr__").length > 0 ? this.byGetattr(module, file, name) : ABSENT;
  }

  private byGetattr(module: Module, file: SourceFile, name: string): Answer {
    this.getattr ??= new ModuleGetattr(
      this.namespaces.sources,
      (other, each) => this.attribute(other, each).state === "absent",
    );
    const failure = this.getattr.failureFor(module, name);
    if (!failure) return UNKNOWN;
    const advice = adviceIn(failure.message ?? "", module, name);
    if (advice) return { state: "absent", advice };
    // A call that the interpreter had no reason to run may have put the name into a table: `register("name", value)`.
    const isRegistered = (node: ParseNode): boolean =>
      spells(node, name) && node.parent?.parent?.nodeType === Kind.Argument;
    return absentUnless(mentionsOf(name, file.tree).some(isRegistered));
  }

  private inCompiled(module: Module, name: string): Answer {
    const { stub } = module;
    if (!stub) return UNKNOWN;
    if (this.namespaces.bindingsOf(stub, name).length > 0) return PRESENT;
    const { bindings, stars } = this.namespaces.indexOf(stub);
    const isOpen = name.startsWith("_") || bindings.has("__getattr__") || stars.length > 0 || !isOwnStub(module, stub);
    return absentUnless(isOpen || (module.home !== "stdlib" && this.searches.mayBeCompiledIn(module, name)));
  }

  /** A stub may have a name for annotations alone. Another's stub that has a function is of another version. */
  private isInStub(module: Module, name: string): boolean {
    const { stub } = module;
    const bindings = stub ? this.namespaces.bindingsOf(stub, name) : [];
    return bindings.some(({ kind }) => kind !== "def" || (stub !== null && isOwnStub(module, stub)));
  }

  private mayComeByStar(module: Module, file: SourceFile, name: string, seen: Set<Module>): boolean {
    const { namespaces } = this;
    return namespaces.indexOf(file.path).stars.some((star) => {
      const from = namespaces.sources.modules.resolve(star.module, module);
      if (!from || from.home === "stdlib") return !from?.stub || namespaces.bindingsOf(from.stub, name).length > 0;
      if (seen.has(from) || (from.source && this.isLeftOutOfAll(from.source, name))) return false;
      const answer = this.inNamespace(from, name, seen);
      // Where the code computes its names, the package's own stub may list them.
      if (answer.state === "unknown" && from.stub && isOwnStub(from, from.stub) && this.isLeftOutOfAll(from.stub, name))
        return false;
      // A star takes no submodule that nothing has imported, and no private name that `__all__` does not list.
      const isListed = from.source !== null && namespaces.indexOf(from.source).bindings.has("__all__");
      return answer.state !== "absent" && (isListed || !from.source || !name.startsWith("_"));
    });
  }

  /** Where the list starts empty, a decorator of another module may fill it. */
  private isLeftOutOfAll(path: string, name: string): boolean {
    const { exported } = this.namespaces.indexOf(path);
    return exported?.isComplete === true && exported.names.size > 0 && !exported.names.has(name);
  }

  /** What `__getattr__` stores is what it has just answered, so it adds nothing. */
  private mayBeWritten(file: SourceFile, name: string, seen: Set<Module>): boolean {
    const { namespaces } = this;
    const isInHook = (node: ParseNode): boolean => functionAround(node)?.d.name.d.value === "__getattr__";
    const isWritten = writesIn(file.tree).some(
      (write) =>
        (write.target === "globals" || (write.target === "locals" && !scopeOf(write.node).parent)) &&
        !isInHook(write.node) &&
        mayWrite(namespaces.sources, write, name) &&
        !this.copiesModuleWithout(write, name, seen),
    );
    const takesItself = (node: ParseNode): boolean => lastNameOf(keyInSysModules(node) ?? node) === "__name__";
    return (
      isWritten ||
      file.nodesMatching(SYS_MODULES).some((node) => takesItself(node) && !isInHook(node)) ||
      file.nodesMatching(ENUM_EXPORTS).some(isName) ||
      memo(this.handedOver, file, () => this.isHandedOver(file))
    );
  }

  /** `for name in other.__all__: globals()[name] = ...` writes no name that `other` lacks. Nor does one over `dir(other)`. */
  private copiesModuleWithout(write: Write, name: string, seen: Set<Module>): boolean {
    const names = loopBehind(write);
    const isDir = names?.nodeType === Kind.Call && /^(?:dir|vars)$/.test(lastNameOf(names.d.leftExpr));
    const isAll = names?.nodeType === Kind.MemberAccess && lastNameOf(names) === "__all__";
    const other = isDir ? names.d.args[0]?.d.valueExpr : isAll ? names.d.leftExpr : undefined;
    const module = other && this.namespaces.referentOf(other)?.module;
    return module !== undefined && (seen.has(module) || this.inNamespace(module, name, seen).state === "absent");
  }

  /** A decorator, or a statement such as `install(__name__)`, whose function reaches for the module that calls it. */
  private isHandedOver(file: SourceFile): boolean {
    const { namespaces } = this;
    const reached = (call: ParseNode): ParseNode[] =>
      codeBehind(namespaces, calleeOf(call))
        .filter((code) => namespaces.sources.modules.ofFile(sourceFileOf(code).path).home !== "stdlib")
        .flatMap((code) => codeReachedFrom(namespaces, code));
    const named = mentionsOf("__name__", file.tree).flatMap((node) =>
      node.parent?.nodeType === Kind.Argument && !scopeOf(node).parent ? (node.parent.parent ?? []) : [],
    );
    const changesModule = (code: ParseNode): boolean =>
      (sourceFileOf(code).mentions(SYS_MODULES, code) || sourceFileOf(code).mentions(IMPORT_MODULE, code)) &&
      (writesIn(code).length > 0 || sourceFileOf(code).nodesMatching(SYS_MODULES, code).some(isStoreInSysModules));
    const writesToCaller = (code: ParseNode): boolean => writesIn(code).some(({ target }) => target === "frame");
    const calls = statementsOf(file.tree).filter(({ nodeType }) => nodeType === Kind.Call);
    const decorators = statementsOf(file.tree).flatMap((each) =>
      each.nodeType === Kind.Class || each.nodeType === Kind.Function ? each.d.decorators.map(({ d }) => d.expr) : [],
    );
    return (
      [...named, ...decorators].flatMap(reached).some(changesModule) || calls.flatMap(reached).some(writesToCaller)
    );
  }

  /** The files of a module's package that take it by its name, as `sys.modules["package"]`, and so can fill it. */
  private filesTaking(module: Module): SourceFile[] {
    const find = (): ParseNode[] =>
      this.searches.around(module).find(String.raw`\bmodules\[["']`, module.name, String.raw`["']\](?!\.| *=)`);
    return memo(this.takers, module, () => find().map(sourceFileOf));
  }

  /** `package.name = value` or `setattr(package, name, value)`, elsewhere in the package. */
  private isSetFromOutside(module: Module, name: string): boolean {
    const search = this.searches.around(module);
    const computed = search.find(String.raw`\bsetattr\(\s*[\w.]*?`, lastPart(module.name), String.raw`\s*,\s*[^"'\s]`);
    const targets = [
      ...search.objectsGiven(name),
      ...computed.map((node) => (node.parent?.nodeType === Kind.MemberAccess ? node.parent : node)),
    ];
    const findsModules = (target: ParseNode): boolean => {
      const [file, code] = [sourceFileOf(target), functionAround(target) ?? sourceFileOf(target).tree];
      return file.mentions(SYS_MODULES, code) || file.mentions(IMPORT_MODULE, code);
    };
    return targets.some((target) => {
      const referent = this.namespaces.referentOf(target);
      return referent?.module
        ? referent.module === module
        : !isSelf(target) && !referent?.definitions.length && findsModules(target);
    });
  }
}

/** What an exception says beyond "module 'x' has no attribute 'y'". */
function adviceIn(message: string, module: Module, name: string): string | undefined {
  const text = message
    .replace(/\s+/g, " ")
    .replace(/^(?:module|package)? ?\S+ (?:object )?has no attribute:? \S+ ?/i, "")
    .trim();
  const words =
    text
      .replaceAll(module.name, "")
      .replaceAll(name, "")
      .match(/[A-Za-z]{2,}/g) ?? [];
  return words.some((word) => !SAYS_NOTHING.test(word)) ? text : undefined;
}

function isName({ nodeType }: ParseNode): boolean {
  return nodeType === Kind.Name;
}

/** For the word `modules`: the key in `sys.modules[key]` and in `sys.modules.get(key)`. */
function keyInSysModules(word: ParseNode): ParseNode | undefined {
  const user = userOf(word);
  if (user?.nodeType === Kind.Index) return user.d.items[0]?.d.valueExpr;
  return user && callOf(user)?.d.args[0]?.d.valueExpr;
}

function userOf(word: ParseNode): ParseNode | undefined {
  if (word.nodeType !== Kind.Name) return undefined;
  return word.parent?.nodeType === Kind.MemberAccess && word.parent.d.member === word
    ? word.parent.parent
    : word.parent;
}

function isStoreInSysModules(word: ParseNode): boolean {
  const user = userOf(word);
  if (user?.nodeType === Kind.Index) return accessesOf(user).includes("set");
  return user !== undefined && /^(?:update|setdefault)$/.test(lastNameOf(user));
}

/** Whether a file may put a module whose name has this part into `sys.modules`. */
function registersModule(file: SourceFile, part: string): boolean {
  return file
    .nodesMatching(SYS_MODULES)
    .filter(isStoreInSysModules)
    .some((word) => textOfKey(keyInSysModules(word))?.split(".").includes(part) ?? true);
}

/** The text of a module's name that is made of literals and `__name__`, which stands for itself. */
function textOfKey(key: ParseNode | undefined): string | undefined {
  if (key?.nodeType === Kind.Name) return /^__(?:name|package)__$/.test(key.d.value) ? key.d.value : undefined;
  if (key?.nodeType === Kind.BinaryOperation) {
    const [left, right] = [textOfKey(key.d.leftExpr), textOfKey(key.d.rightExpr)];
    return left !== undefined && right !== undefined ? `${left}.${right}` : undefined;
  }
  const [only, other] = key?.nodeType === Kind.StringList ? key.d.strings : [];
  if (only?.nodeType !== Kind.FormatString || other) return stringOf(key);
  const isKnown = only.d.fieldExprs.every((field) => textOfKey(field) !== undefined);
  return isKnown ? only.d.middleTokens.map(({ escapedValue }) => escapedValue).join(".") : undefined;
}
