import { basename, dirname, join, relative, sep } from "node:path";
import { memo } from "../../model/maps.ts";
import { COMPANION } from "../../workspace/assets.ts";
import type { Files, Listing } from "../../workspace/files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { isWorthLowering } from "../cython/module.ts";
import { absentStdlibModules, STDLIB_STUBS, THIRD_PARTY_STUBS } from "./typeshed.ts";

export type Home = "project" | "stdlib" | "installed";

/** One importable module. There is one object for each, so modules can be compared and used as keys. */
export interface Module {
  readonly name: string;
  readonly home: Home;
  readonly parent: Module | null;
  /**
   * The `.py` that runs, or the `.pyx` that it is compiled from. For the standard library, only when its version is the
   * one checked against.
   */
  readonly source: string | null;
  /** The `.pyi` that describes it: beside the source, in a stub package or in typeshed. */
  readonly stub: string | null;
  /** Where its submodules and their stubs are. Empty unless it is a package. */
  readonly folders: readonly string[];
  readonly isNamespace: boolean;
}

export type ImportPaths = Pick<Workspace, "pythonVersion" | "environment" | "projectRoots" | "searchPaths">;

type Located = Pick<Module, "source" | "stub" | "folders" | "isNamespace">;

/** Built in, loaded before any user code, or part of the type system: a project's file cannot stand in for these. */
const UNSHADOWED = new Set(["builtins", "sys", "os", "abc", "io", "time", "typing", "typing_extensions", "_typeshed"]);
const EXTENSION = /^([^.]+)\.(?:[^.]+\.)?(?:so|pyd)$/;
const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const stems = new WeakMap<Listing, Map<string, boolean>>();

/** Finds modules as Python's import system would, and their stubs as PEP 561 says. It parses nothing. */
export class Modules {
  private readonly byPlace = new Map<string, Module>();
  private readonly topLevels = new Map<string, Module | undefined>();
  private readonly children = new Map<Module, Map<string, Module | undefined>>();
  private readonly resolved = new Map<Module | undefined, Map<string, Module | undefined>>();
  private readonly scriptFolders = new Map<Module, string>();
  private readonly absentStdlib: Set<string>;
  private readonly stdlibRoots: string[];
  private readonly projectRoots: string[];
  private readonly libraryRoots: string[];

  constructor(
    readonly files: Files,
    readonly paths: ImportPaths,
  ) {
    const { environment, pythonVersion } = paths;
    const stdlib = environment.version === pythonVersion ? environment.stdlib : null;
    this.absentStdlib = absentStdlibModules(files, pythonVersion);
    this.stdlibRoots = stdlib ? [STDLIB_STUBS, stdlib] : [STDLIB_STUBS];
    this.libraryRoots = [...paths.searchPaths, ...environment.sitePaths];
    this.projectRoots = paths.projectRoots.filter(
      (root) => root !== stdlib && !(environment.sitePaths.includes(root) && /-packages$/.test(root)),
    );
  }

  /** The module that `import name` gives in `importer`. Leading dots make the name relative. */
  resolve(name: string, importer?: Module): Module | undefined {
    const known = memo(this.resolved, importer, () => new Map<string, Module | undefined>());
    return memo(known, name, () => this.search(name, importer));
  }

  private search(name: string, importer: Module | undefined): Module | undefined {
    const dots = name.length - name.replace(/^\.+/, "").length;
    const parts = name.length > dots ? name.slice(dots).split(".") : [];
    let module = dots > 0 ? importer && this.ancestor(importer, dots) : this.topLevel(parts.shift() ?? "", importer);
    for (const part of parts) module = module && this.child(module, part);
    return module;
  }

  /** Whether the standard library has a module of this name in other versions than the one checked against. */
  isStdlibName(name: string): boolean {
    return this.absentStdlib.has(name);
  }

  child(parent: Module, name: string): Module | undefined {
    if (parent.folders.length === 0) return this.unstubbed(name, parent);
    let known = this.children.get(parent);
    if (!known) {
      known = new Map();
      this.children.set(parent, known);
    }
    if (!known.has(name))
      known.set(name, this.find(name, parent.folders, parent.home, parent) ?? this.unstubbed(name, parent));
    return known.get(name);
  }

  submodules(parent: Module): Module[] {
    const names = new Set<string>();
    for (const folder of parent.folders) {
      for (const [entry, kind] of this.files.list(folder)) {
        if (kind === "folder" || this.isReadable(folder, entry)) names.add(entry.replace(/\.py[ix]?$/, ""));
      }
    }
    return [...names]
      .filter((name) => IDENTIFIER.test(name) && name !== "__init__" && name !== "__pycache__")
      .flatMap((name) => this.child(parent, name) ?? []);
  }

  private isReadable(folder: string, entry: string): boolean {
    return /\.pyi?$/.test(entry) || (entry.endsWith(".pyx") && isWorthLowering(this.files, join(folder, entry)));
  }

  /** The module that a file is. One that no import root leads to is named from its outermost package. */
  ofFile(path: string): Module {
    return this.byPlace.get(path) ?? this.reachedFromRoot(path) ?? this.loose(path);
  }

  private reachedFromRoot(path: string): Module | undefined {
    const roots = [...this.projectRoots, ...this.libraryRoots, ...this.stdlibRoots]
      .filter((root) => path.startsWith(root + sep))
      .sort((a, b) => b.length - a.length);
    for (const root of roots) {
      const parts = relative(root, path)
        .replace(/\.py[ix]?$/, "")
        .split(sep);
      if (parts.at(-1) === "__init__") parts.pop();
      if (parts.length === 0 || !parts.every((part) => IDENTIFIER.test(part))) continue;
      const module = this.resolve(parts.join("."));
      if (module?.source === path || module?.stub === path) return module;
    }
    return undefined;
  }

  private loose(path: string): Module {
    const isInit = /^__init__\.pyi?$/.test(basename(path));
    const place = isInit ? dirname(path) : path;
    const folder = dirname(place);
    const init = folder === place ? undefined : this.initOf(folder);
    const parent = init ? this.ofFile(init) : null;
    const name = basename(place).replace(/\.[^.]*$/, "");
    const found = this.find(name, [folder], "project", parent);
    if (found && (found.source === path || found.stub === path)) return found;
    const isStub = path.endsWith(".pyi");
    const located = { source: isStub ? null : path, stub: isStub ? path : null, isNamespace: false };
    return this.intern(name, { ...located, folders: isInit ? [place] : [] }, "project", parent);
  }

  private initOf(folder: string): string | undefined {
    const name = ["__init__.py", "__init__.pyi"].find((init) => this.files.list(folder).has(init));
    return name && join(folder, name);
  }

  private ancestor(importer: Module, dots: number): Module | undefined {
    let module: Module | null = importer.folders.length > 0 ? importer : importer.parent;
    for (let level = 1; level < dots; level++) module = module?.parent ?? null;
    if (module) return module;
    // Outside any package, the folder serves as a namespace package.
    let folder = dirname(fileOf(importer) ?? "");
    for (let level = 1; level < dots; level++) folder = dirname(folder);
    const init = this.initOf(folder);
    const namespace = { source: null, stub: null, folders: [folder], isNamespace: true };
    return init ? this.ofFile(init) : this.intern(basename(folder), namespace, importer.home, null);
  }

  private topLevel(name: string, importer: Module | undefined): Module | undefined {
    const home = importer?.home ?? "project";
    if (home === "stdlib" || UNSHADOWED.has(name)) return this.onPath(name, "stdlib");
    const found = this.onPath(name, home);
    if (!importer || home !== "project") return found;
    // A script's own folder comes first, as it does when Python runs the script, or pytest a test.
    const own = memo(this.scriptFolders, importer, () => this.scriptFolder(importer));
    const sibling = this.projectRoots.includes(own) ? undefined : this.besideScript(name, own);
    if (sibling && sibling !== importer && (!found || !sibling.isNamespace)) return sibling;
    return found ?? this.aboveScript(name, own);
  }

  private scriptFolder(importer: Module): string {
    const unit = unitOf(importer);
    const file = fileOf(unit) ?? "";
    return dirname(unit.folders.length > 0 ? dirname(file) : file);
  }

  private besideScript(name: string, folder: string): Module | undefined {
    const located = this.locate(name, [folder]);
    const file = located && fileOf(located);
    return file ? this.ofFile(file) : this.find(name, [folder], "project", null);
  }

  /** Tests and tools often put a folder above them on `sys.path`. */
  private aboveScript(name: string, own: string): Module | undefined {
    const isInProject = (folder: string): boolean => this.projectRoots.some((root) => folder.startsWith(root + sep));
    for (let folder = dirname(own); isInProject(folder); folder = dirname(folder)) {
      const found = this.besideScript(name, folder);
      if (found && !found.isNamespace) return found;
    }
    return undefined;
  }

  /** Libraries look in the project last, so that what is read from them does not depend on it. */
  private onPath(name: string, from: Home): Module | undefined {
    const key = `${from} ${name}`;
    if (this.topLevels.has(key)) return this.topLevels.get(key);
    const project = () => this.find(name, this.projectRoots, "project", null);
    const stdlib = () => this.find(name, this.stdlibRoots, "stdlib", null);
    const extra = () => this.installed(name, this.paths.searchPaths);
    const site = () =>
      this.installed(name, this.paths.environment.sitePaths) ??
      this.editable(name) ??
      this.find(name, [COMPANION], "installed", null);
    const order = {
      project: [project, extra, stdlib, site],
      installed: [extra, stdlib, site, project],
      stdlib: [stdlib],
    };
    let found: Module | undefined;
    let namespace = false;
    for (const look of order[from]) {
      const module = look();
      namespace ||= module?.isNamespace ?? false;
      if (module && !module.isNamespace) {
        found = module;
        break;
      }
    }
    if (!found && namespace) found = this.namespace(name);
    this.topLevels.set(key, found);
    return found;
  }

  /** A namespace package spans every root. */
  private namespace(name: string): Module | undefined {
    const home = this.locate(name, this.projectRoots) ? "project" : "installed";
    const located = this.locate(name, [...this.projectRoots, ...this.libraryRoots]);
    const stubs = join(THIRD_PARTY_STUBS, name);
    const extra = home === "installed" && this.files.kindOf(stubs) ? [stubs] : [];
    return located && this.intern(name, { ...located, folders: [...located.folders, ...extra] }, home, null);
  }

  private installed(name: string, roots: string[]): Module | undefined {
    const located = this.locate(name, roots);
    const isTyped = located?.stub || located?.folders.some((folder) => this.files.list(folder).has("py.typed"));
    const stubs =
      this.locate(`${name}-stubs`, this.libraryRoots) ??
      (located && !located.isNamespace && !isTyped && roots !== this.paths.searchPaths
        ? this.locate(name, [THIRD_PARTY_STUBS])
        : undefined);
    if (!located)
      return stubs?.stub && roots !== this.paths.searchPaths ? this.intern(name, stubs, "installed", null) : undefined;
    const merged = stubs && { stub: stubs.stub ?? located.stub, folders: [...stubs.folders, ...located.folders] };
    return this.intern(name, { ...located, ...merged }, "installed", null);
  }

  private editable(name: string): Module | undefined {
    const place = this.paths.environment.editables[name];
    const located = typeof place === "string" && this.locate(basename(place).replace(/\.py$/, ""), [dirname(place)]);
    return located ? this.intern(name, located, "installed", null) : undefined;
  }

  private find(name: string, folders: readonly string[], home: Home, parent: Module | null): Module | undefined {
    if (home === "stdlib" && this.absentStdlib.has(parent ? `${parent.name}.${name}` : name)) return undefined;
    const located = this.locate(name, folders);
    return located && this.intern(name, located, home, parent);
  }

  /** typeshed leaves out private modules such as `re._constants`. That another version of Python has one will do. */
  private unstubbed(name: string, parent: Module): Module | undefined {
    const { stdlib } = this.paths.environment;
    if (!stdlib || parent.home !== "stdlib" || !/^_[^_]/.test(name) || this.isStdlibName(`${parent.name}.${name}`))
      return undefined;
    if (!this.locate(name, [join(stdlib, ...parent.name.split("."))])?.source) return undefined;
    return this.intern(name, { source: null, stub: null, folders: [], isNamespace: false }, "stdlib", parent);
  }

  /** The first folder with code wins. Stubs in the folders before it describe that code. */
  private locate(name: string, folders: readonly string[]): Located | undefined {
    // An empty name would stand for the folder itself, and have the one above it listed.
    if (!name) return undefined;
    let stub: string | null = null;
    const inner: string[] = [];
    for (const folder of folders) {
      const listing = this.files.list(folder);
      const own = listing.get(name) === "folder" ? join(folder, name) : undefined;
      const isPackage = own !== undefined && this.initOf(own) !== undefined;
      // Most folders on a path have nothing of that name.
      if (!own && !this.stemsIn(folder).has(name)) continue;
      const stem = isPackage ? join(own, "__init__") : join(folder, name);
      const source = this.sourceAt(stem);
      const isStubbed = this.files.kindOf(`${stem}.pyi`) === "file";
      if (isStubbed) stub ??= `${stem}.pyi`;
      if (own && (isPackage || !(source || isStubbed))) inner.push(own);
      if (source || this.stemsIn(folder).get(name)) {
        // A plain module may be stubbed as a package, as `os` is.
        return { source, stub, folders: isPackage || stub?.endsWith("__init__.pyi") ? inner : [], isNamespace: false };
      }
    }
    return stub || inner.length > 0 ? { source: null, stub, folders: inner, isNamespace: !stub } : undefined;
  }

  private sourceAt(stem: string): string | null {
    if (this.files.kindOf(`${stem}.py`) === "file") return `${stem}.py`;
    return isWorthLowering(this.files, `${stem}.pyx`) ? `${stem}.pyx` : null;
  }

  /** The names of a folder's files without their suffixes, and for each whether it is an extension module. */
  private stemsIn(folder: string): Map<string, boolean> {
    const listing = this.files.list(folder);
    return memo(stems, listing, () => {
      const found = new Map<string, boolean>();
      for (const entry of listing.keys()) {
        const compiled = EXTENSION.exec(entry)?.[1];
        const stem = compiled ?? entry.replace(/\.[^.]*$/, "");
        found.set(stem, compiled !== undefined || found.get(stem) === true);
      }
      return found;
    });
  }

  private intern(name: string, located: Located, home: Home, parent: Module | null): Module {
    const fullName = parent ? `${parent.name}.${name}` : name;
    const place = located.source ?? located.stub ?? `${fullName} ${located.folders.join(" ")}`;
    let module = this.byPlace.get(place);
    if (!module) {
      module = { ...located, name: fullName, home, parent };
      this.byPlace.set(place, module);
      if (located.stub) this.byPlace.set(located.stub, module);
    }
    return module;
  }
}

/** The file that a type checker reads: the stub, else the source. */
export function fileOf(module: Pick<Module, "source" | "stub">): string | null {
  return module.stub ?? module.source;
}

/** What a module is shipped as part of: its outermost package that is not a namespace, or itself. */
export function unitOf(module: Module): Module {
  let unit = module;
  for (let above = module.parent; above; above = above.parent) if (!above.isNamespace) unit = above;
  return unit;
}
