/** Searches many files for what could bind one name. The text only says which nodes are worth reading. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { absorb } from "../../model/absorbed-errors.ts";
import { memo } from "../../model/maps.ts";
import { ancestryOf, basesOf } from "../../python/index/classes.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { modulesIn } from "../../python/index/package-modules.ts";
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import type { Sources } from "../../python/index/sources.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import {
  ancestorsOf,
  type CallNode,
  type ClassNode,
  callOf,
  Kind,
  lastNameOf,
  type MemberAccessNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { dependentsOf } from "../../workspace/installed.ts";
import { isSelf, mayWrite, writesIn } from "./writes.ts";

const EXTENSION = /\.(?:so|pyd)$/;

/** What follows `anything.name` where it is a target, and what comes before the name in `setattr(object, "name", ...)`. */
const AFTER_TARGET = String.raw`[ \t]*(?::|[,)][^\n]*?(?:=|\bin\b)|=(?!=)|\bin\b)`;
const BEFORE_SET_NAME = String.raw`(?:setattr|__setattr__|setdefault|\.object)\([^"'#]*["']`;
const MAY_BE_SET = [String.raw`\.(?!\d)(\w+)(?=${AFTER_TARGET})`, String.raw`${BEFORE_SET_NAME}(\w+)`].map(
  (each) => new RegExp(each, "g"),
);

const patterns = new Map<string, RegExp>();

/** Matches a name between two other patterns. It starts with the name, which the engine finds far sooner than the rest. */
function patternFor(before: string, name: string, after: string): RegExp {
  const word = name.replace(/[^\p{L}\p{N}_]/gu, ".");
  const source = String.raw`${word}(?!\w)(?=${after})(?<=${before}(?<!\w)${word})`;
  return memo(patterns, source, () => new RegExp(source, "gm"));
}

/** The identifiers and the strings in which a word occurs. */
export function mentionsOf(name: string, within: ParseNode): ParseNode[] {
  return sourceFileOf(within).nodesMatching(patternFor("", name, ""), within);
}

/** Whether a string is the name, or a list of names such as `"add sub"`. */
export function spells(node: ParseNode, name: string): boolean {
  if (node.nodeType !== Kind.String || node.parent?.parent?.nodeType === Kind.StatementList) return false;
  const isSplit = node.parent?.parent?.nodeType === Kind.MemberAccess;
  return node.d.value === name || (isSplit && node.d.value.split(/[\s,]+/).includes(name));
}

export function classAround(node: ParseNode): ClassNode | undefined {
  for (const [outer] of ancestorsOf(node)) if (outer.nodeType === Kind.Class) return outer;
  return undefined;
}

export class Search {
  constructor(
    private readonly namespaces: Namespaces,
    private readonly filesSpelling: (word: string) => readonly string[],
    /** Those of them that may give an object an attribute of that name. */
    private readonly filesSetting = filesSpelling,
  ) {}

  /** The nodes for a name where it stands between these patterns. */
  find(before: string, name: string, after: string, paths = this.filesSpelling(name)): ParseNode[] {
    const { sources } = this.namespaces;
    const pattern = patternFor(before, name, after);
    return paths
      .filter((path) => sources.untrackedText(path).search(pattern) >= 0)
      .flatMap((path) => sources.file(path).nodesMatching(pattern));
  }

  /** Targets such as `anything.name = value`. */
  attributeTargets(name: string): MemberAccessNode[] {
    return this.find(String.raw`\.`, name, AFTER_TARGET, this.filesSetting(name)).flatMap(({ parent }) => {
      if (parent?.nodeType !== Kind.MemberAccess) return [];
      const accesses = accessesOf(parent);
      return accesses.length === 0 || accesses[0] === "set" ? [parent] : [];
    });
  }

  /** The objects in `setattr(object, "name", value)`, and in calls like it such as `patch.object(..., create=True)`. */
  private setattrTargets(name: string): ParseNode[] {
    return this.find(BEFORE_SET_NAME, name, `["']`, this.filesSetting(name)).flatMap((node) => {
      const call = node.parent?.parent?.parent;
      if (call?.nodeType !== Kind.Call || !spells(node, name)) return [];
      return call.d.args[0]?.d.valueExpr ?? [];
    });
  }

  /** The objects that are given an attribute, by an assignment or by a call. */
  objectsGiven(name: string): ParseNode[] {
    return [...this.attributeTargets(name).map(({ d }) => d.leftExpr), ...this.setattrTargets(name)];
  }

  /** The calls of anything that has a class's name. */
  callsOf(cls: ClassNode): CallNode[] {
    return this.find("", cls.d.name.d.value, String.raw`[(\[]`).flatMap((node) => {
      const named = node.parent?.nodeType === Kind.MemberAccess ? node.parent : node;
      return callOf(named.parent?.nodeType === Kind.Index ? named.parent : named) ?? [];
    });
  }

  /** `style = Style()`, and then `setattr(style, role, value)`. */
  fillsInstanceOf(cls: ClassNode, name: string): boolean {
    return this.callsOf(cls).some(({ parent }) => {
      if (parent?.nodeType !== Kind.Assignment) return false;
      return writesIn(sourceFileOf(parent).tree).some(
        (write) =>
          typeof write.target !== "string" &&
          lastNameOf(write.target) === lastNameOf(parent.d.leftExpr) &&
          mayWrite(this.namespaces.sources, write, name),
      );
    });
  }

  /** The names that a module or a class binds by `def`, `class`, an assignment or an import. */
  binders(name: string): ParseNode[] {
    const found = [
      ...this.find(String.raw`\b(?:def|class|import|as)[ \t]+`, name, ""),
      ...this.find(String.raw`(?:^[ \t]*|= )`, name, String.raw`[ \t]*(?::|=(?!=))`),
    ];
    return found.filter(
      (node) =>
        node.nodeType === Kind.Name &&
        scopeOf(node).owner.nodeType !== Kind.Function &&
        scopeOf(node).bindersOf(name).includes(node),
    );
  }

  /** The classes that define a member, or assign it to `self`, and are subclasses of `bases` or mixed into one. */
  subclassesWith(name: string, bases: ClassNode[]): ClassNode[] {
    const owners = [...this.binders(name), ...this.objectsGiven(name).filter(isSelf)].flatMap((node) => {
      const owner = isSelf(node) ? classAround(node) : scopeOf(node).owner;
      return owner?.nodeType === Kind.Class ? [owner] : [];
    });
    const derives = (cls: ClassNode): boolean =>
      ancestryOf(this.namespaces, [cls]).classes.some((each) => bases.includes(each));
    return [...new Set(owners)].filter(
      (owner) => !bases.includes(owner) && (derives(owner) || this.directSubclasses(owner).some(derives)),
    );
  }

  private directSubclasses(base: ClassNode): ClassNode[] {
    return this.find(String.raw`\bclass[ \t]+\w+[^:#]*?`, base.d.name.d.value, "").flatMap((node) => {
      const outer = classAround(node);
      return outer && basesOf(outer).length > 1 && scopeOwnedBy(outer) !== scopeOf(node) ? [outer] : [];
    });
  }
}

/** The search of each package, which starts when something seems to be missing from it. */
export class PackageSearches {
  private readonly modules = new Map<Module, Module[]>();
  private readonly dependents = new Map<Module, Module[]>();
  private readonly searches = new Map<Module, Search>();
  private readonly cython = new Map<string, boolean>();
  private readonly binaries = new Map<string, Buffer | undefined>();

  constructor(private readonly namespaces: Namespaces) {}

  modulesAround(module: Module): Module[] {
    const unit = unitOf(module);
    return memo(this.modules, unit, () => modulesIn(this.namespaces.sources.modules, unit));
  }

  /** The installed packages that require a module's distribution, as its plug-ins do. */
  dependentsOf(module: Module): Module[] {
    const { modules } = this.namespaces.sources;
    const roots = [...modules.paths.searchPaths, ...modules.paths.environment.sitePaths];
    const find = (): Module[] =>
      dependentsOf(modules.files, roots, unitOf(module).name).flatMap((name) => modules.resolve(name) ?? []);
    return memo(this.dependents, unitOf(module), find);
  }

  /** For a package of the project, the caller tells the cache which words it depends on. */
  around(module: Module): Search {
    return memo(this.searches, unitOf(module), () => {
      const { sources } = this.namespaces;
      const paths = this.modulesAround(module).flatMap(({ source, stub }) => source ?? stub ?? []);
      const found = new Map<string, string[]>();
      let setters: Map<string, Set<string>> | undefined;
      return new Search(
        this.namespaces,
        (word) => memo(found, word, () => paths.filter((path) => sources.untrackedText(path).includes(word))),
        (name) => {
          setters ??= filesByNameSet(sources, paths);
          return /^\w+$/.test(name) ? [...(setters.get(name) ?? [])] : paths;
        },
      );
    });
  }

  /**
   * Whether compiled code may define a name that its stub leaves out: the extension holds it as a C string, or none is
   * found. For a stub that describes a module with source, any extension of the package may be the one.
   */
  mayBeCompiledIn(module: Module, name: string): boolean {
    const { files } = this.namespaces.sources.modules;
    const extensionsIn = (folder: string): string[] =>
      [...files.list(folder).keys()].filter((entry) => EXTENSION.test(entry)).map((entry) => join(folder, entry));
    const all = this.modulesAround(module).flatMap(({ folders }) => folders.flatMap(extensionsIn));
    const beside = module.stub?.replace(/\.pyi$/, ".");
    const own = beside ? extensionsIn(join(beside, "..")).filter((path) => path.startsWith(beside)) : [];
    // Cython code is a module of its own, which has its own stub.
    const paths = own.length > 0 ? own : all.filter((path) => !this.isCython(path));
    return paths.length === 0 || paths.some((path) => this.isCython(path) || holdsString(this.bytesOf(path), name));
  }

  /** Cython compresses its strings, so they cannot be searched. */
  private isCython(path: string): boolean {
    return memo(this.cython, path, () => this.bytesOf(path)?.includes("__pyx_") ?? false);
  }

  private bytesOf(path: string): Buffer | undefined {
    return memo(this.binaries, path, () => {
      try {
        return readFileSync(path);
      } catch (error) {
        absorb(error, path);
        return undefined;
      }
    });
  }
}

/** One pass over a package serves every name, of which a short one such as `T` is in all its files. */
function filesByNameSet(sources: Sources, paths: string[]): Map<string, Set<string>> {
  const files = new Map<string, Set<string>>();
  for (const path of paths)
    for (const pattern of MAY_BE_SET)
      for (const [, name = ""] of sources.untrackedText(path).matchAll(pattern))
        memo(files, name, () => new Set()).add(path);
  return files;
}

/** A shorter name turns up by chance, and in longer names. */
const MIN_TELLING_LENGTH = 6;

/** A file that could not be read may hold anything. */
function holdsString(bytes: Buffer | undefined, name: string): boolean {
  if (!bytes) return true;
  if (name.length >= MIN_TELLING_LENGTH) return bytes.includes(name);
  // A binary is full of zeros, so a search that starts with one is slow.
  for (let at = bytes.indexOf(`${name}\0`); at >= 0; at = bytes.indexOf(`${name}\0`, at + 1))
    if (bytes[at - 1] === 0) return true;
  return false;
}
