import { memo } from "../../model/maps.ts";
import { Kind, type NameNode, type ParseNode } from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import { branchOf } from "./branches.ts";
import { type Binding, importsIn, indexModule, type ModuleIndex } from "./module-index.ts";
import { fileOf, type Module } from "./modules.ts";
import {
  absentReferent,
  type Definition,
  definedReferent,
  eitherOf,
  joined,
  moduleReferent,
  NOTHING,
  type Referent,
  withSteps,
} from "./referent.ts";
import { scopeOf } from "./scopes.ts";
import type { Sources } from "./sources.ts";
import { declarationOf, type Import } from "./targets.ts";

/**
 * Says what a module's names refer to, through imports, star imports and aliases, in its stub and in the source
 * behind it. It needs no types.
 */
export class Namespaces {
  private readonly indexes = new Map<string, ModuleIndex>();
  private readonly imports = new Map<string, Import[]>();
  private readonly attributes = new Map<Module, Map<string, Referent>>();
  private readonly globals = new Map<string, Map<string, Referent | undefined>>();
  private readonly exports = new Map<string, Set<string>>();
  /** The look-ups under way. One that meets a cycle is not remembered, as its answer depends on where it began. */
  private readonly pending = new Map<string, number>();
  private cycleDepth = Number.POSITIVE_INFINITY;

  constructor(readonly sources: Sources) {}

  indexOf(file: string): ModuleIndex {
    return memo(this.indexes, file, () => indexModule(this.sources, this.sources.file(file)));
  }

  indexedFiles(): string[] {
    return [...this.indexes.keys()];
  }

  /** Every import of a file that can run, those in functions too. */
  importsOf(file: string): Import[] {
    return memo(this.imports, file, () => importsIn(this.sources, this.sources.file(file)));
  }

  /** The name nodes behind a definition's bindings. */
  bindersOf({ file, bindings }: Definition): NameNode[] {
    return bindings.map(({ at }) => this.sources.file(file).nodeAt(at)).filter((node) => node.nodeType === Kind.Name);
  }

  /**
   * What a name, or a chain of attributes through modules, refers to where it stands, whatever the order of statements.
   * `undefined` for a local variable, and for an attribute of anything but a module.
   */
  referentOf(node: ParseNode): Referent | undefined {
    if (node.nodeType === Kind.MemberAccess) {
      const owner = this.referentOf(node.d.leftExpr);
      return owner && this.attribute(owner, node.d.member.d.value);
    }
    if (node.nodeType !== Kind.Name) return undefined;
    const { path } = sourceFileOf(node);
    const here = scopeOf(node);
    const name = here.mangled(node.d.value);
    let scope = here.scopeOfName(name);
    // In a class's body, a name that is bound further down still means what it means outside.
    if (scope.owner.nodeType === Kind.Class && scope.bindersOf(name).every(({ start }) => start > node.start))
      scope = scope.enclosing.scopeOfName(name);
    if (!scope.parent) return this.global(path, name) ?? this.builtin(name);
    const alternatives = scope.bindersOf(name).flatMap((binder) => {
      const declaration = declarationOf(binder);
      const branch = declaration.kind === "import" && branchOf(this.sources, binder);
      if (declaration.kind !== "import" || branch === "never") return [];
      const referent = this.imported(declaration.import, this.sources.modules.ofFile(path));
      return [{ referent, isFallback: branch === "fallback" }];
    });
    return alternatives.length > 0 ? eitherOf(alternatives) : undefined;
  }

  /** What an import statement in `importer` gives. */
  imported({ module: name, name: member }: Import, importer: Module): Referent {
    const module = this.sources.modules.resolve(name, importer);
    if (!module && name.startsWith(".")) return NOTHING;
    const referent = module ? moduleReferent(module) : absentReferent(name);
    return member === null ? referent : (this.attribute(referent, member) ?? NOTHING);
  }

  /** `referent.name`. It is `undefined` when the referent is not a module, so that its type has to say. */
  attribute(referent: Referent, name: string): Referent | undefined {
    if (referent.absent !== undefined) return absentReferent(`${referent.absent}.${name}`);
    if (!referent.module) return undefined;
    const member = this.member(referent.module, name);
    return referent.isConditional ? withSteps(member, { isConditional: true }) : member;
  }

  /** `module.name`. */
  member(module: Module, name: string): Referent {
    const known = memo(this.attributes, module, () => new Map<string, Referent>());
    const submodule = (): Referent => {
      const child = this.sources.modules.child(module, name);
      return child ? moduleReferent(child) : NOTHING;
    };
    const find = (): Referent => {
      const found = [module.stub, module.source].flatMap((file) => (file && this.global(file, name)) || []);
      const referent = joined(found);
      const isBound = referent.module || referent.definitions.length > 0;
      // Where only some branches bind the name to another module, the submodule has it on the others.
      const child = referent.module && submodule().module;
      const isOneOfTwo =
        child &&
        child !== referent.module &&
        module.source &&
        this.bindingsOf(module.source, name).every(({ branch }) => branch === "maybe");
      const bound = isOneOfTwo ? withSteps(referent, { isConditional: true }) : referent;
      const { steps, ...end } = isBound ? bound : joined([submodule(), referent]);
      const step = { module, name, qualified: `${module.name}.${name}`, isConditional: false, isAliased: false };
      return { ...end, steps: [step, ...steps] };
    };
    return (
      known.get(name) ?? this.guarded(known, name, `${fileOf(module)} ${module.name}.${name}`, find) ?? submodule()
    );
  }

  /** What a name that is bound at the top of a file refers to, once the file has run. */
  global(file: string, name: string): Referent | undefined {
    const known = memo(this.globals, file, () => new Map<string, Referent | undefined>());
    if (known.has(name)) return known.get(name);
    const bindings = this.bindingsOf(file, name);
    if (bindings.length === 0) return undefined;
    return this.guarded(known, name, `${file} ${name}`, () => this.combine(file, name, bindings));
  }

  /** A dotted name at the top of a file, as far as it leads through modules. `rest` is what is left. */
  path(file: string, parts: string[]): { referent: Referent; rest: string[] } | undefined {
    const [root = ""] = parts;
    const referent = this.global(file, root) ?? this.builtin(root);
    return referent && this.follow(referent, parts.slice(1));
  }

  follow(start: Referent, parts: string[]): { referent: Referent; rest: string[] } {
    let referent = start;
    for (const [index, part] of parts.entries()) {
      const next = this.attribute(referent, part);
      if (!next) return { referent, rest: parts.slice(index) };
      referent = next;
    }
    return { referent, rest: [] };
  }

  /** A qualified name such as `unittest.TestCase.run`, from no file in particular unless one is given. */
  qualified(name: string, importer?: Module): { referent: Referent; rest: string[] } {
    const parts = name.split(".");
    const { modules } = this.sources;
    let module = modules.resolve(parts[0] ?? "", importer);
    if (!module) return { referent: absentReferent(name), rest: [] };
    let taken = 1;
    // A function may hide the submodule that it comes from, so the parts before the last prefer the submodule.
    for (; taken < parts.length - 1; taken++) {
      const child: Module | undefined = modules.child(module, parts[taken] ?? "");
      if (!child) break;
      module = child;
    }
    return this.follow(moduleReferent(module), parts.slice(taken));
  }

  /** What the file's star imports give under a name, whether or not it is bound again. */
  starredReferents(file: string, name: string): Referent[] {
    const stars = this.indexOf(file).stars.filter((star) => this.starred(file, star).has(name));
    return stars.map(({ module }) => this.imported({ module, name }, this.sources.modules.ofFile(file)));
  }

  builtin(name: string): Referent | undefined {
    const builtins = this.sources.modules.resolve("builtins");
    const binding = builtins?.stub ? this.indexOf(builtins.stub).bindings.get(name)?.[0] : undefined;
    return builtins && binding && binding.kind !== "import" ? this.member(builtins, name) : undefined;
  }

  /** The names that `from module import *` takes from this file of a module. */
  exportsOf(file: string): Set<string> {
    const collect = (): Set<string> => {
      const { bindings, stars, exported } = this.indexOf(file);
      const names = new Set(exported?.names);
      if (exported?.isComplete) return names;
      for (const [name, list] of bindings)
        if (!name.startsWith("_") && list.at(-1)?.kind !== "deleted") names.add(name);
      // In a package, `from .graph import Graph` also binds `graph`.
      const imports = [...stars, ...[...bindings.values()].flat()].filter((each) => each.kind === "import");
      for (const { module } of /__init__\.pyi?$/.test(file) ? imports : []) {
        const [, submodule] = /^\.([^._]\w*)/.exec(module) ?? [];
        if (submodule) names.add(submodule);
      }
      for (const star of stars) for (const name of this.starred(file, star)) names.add(name);
      return names;
    };
    return this.exports.get(file) ?? this.guarded(this.exports, file, `* ${file}`, collect) ?? new Set();
  }

  /** The bindings of a name that may be in force once the file has run, star imports included. */
  bindingsOf(file: string, name: string): Binding[] {
    const { bindings, stars } = this.indexOf(file);
    let all = bindings.get(name) ?? [];
    if (stars.length > 0) {
      const starred = stars.filter((star) => this.starred(file, star).has(name)).map((star) => ({ ...star, name }));
      all = [...all, ...starred].sort((a, b) => a.at - b.at);
    }
    if (all.length === 0 || (all.length === 1 && all[0]?.kind !== "deleted")) return all;
    // `f = wrap(f)` and overloads build on what came before, so only an import or a `del` ends a definition.
    const last = all.findLastIndex(({ branch }) => branch === "always");
    const isDefinition = ({ kind }: Binding): boolean => kind !== "import" && kind !== "deleted";
    const keepsEarlier = last >= 0 && isDefinition(all[last] as Binding);
    return all.filter((binding, index) =>
      index >= last ? binding.kind !== "deleted" : keepsEarlier && isDefinition(binding),
    );
  }

  private starred(file: string, star: Import): Set<string> {
    const { modules } = this.sources;
    const module = modules.resolve(star.module, modules.ofFile(file));
    // Source stands on source and a stub on stubs, where a module has both.
    const from = module && (file.endsWith(".pyi") ? fileOf(module) : (module.source ?? module.stub));
    return from ? this.exportsOf(from) : new Set();
  }

  private combine(file: string, name: string, bindings: Binding[]): Referent {
    const module = this.sources.modules.ofFile(file);
    const own = bindings.filter(({ kind }) => kind !== "import");
    const defined = definedReferent({ module, file, name, bindings: own });
    const referentOf = (binding: Binding): Referent => {
      if (binding.kind === "import") return this.imported(binding, module);
      const path = binding.kind === "variable" && binding === own.at(-1) ? binding.alias : null;
      const alias = path && path.join(".") !== name ? this.path(file, path) : undefined;
      if (!alias || alias.rest.length > 0) return defined;
      const target = withSteps(alias.referent, { isAliased: true });
      return target.module ? target : joined([target, defined]);
    };
    const typing = bindings.filter(({ branch }) => branch === "typing").map(referentOf);
    const running = bindings.filter(({ branch }) => branch !== "typing");
    const alternatives = running.map((binding) => ({
      referent: referentOf(binding),
      isFallback: binding.branch === "fallback",
    }));
    return joined([...typing, eitherOf(alternatives)]);
  }

  private guarded<V>(known: Map<string, V>, key: string, task: string, find: () => V): V | undefined {
    const depth = this.pending.size;
    const began = this.pending.get(task);
    if (began !== undefined || depth > MAX_CHAIN) {
      this.cycleDepth = Math.min(this.cycleDepth, began ?? depth);
      return undefined;
    }
    this.pending.set(task, depth);
    try {
      const value = find();
      if (this.cycleDepth >= depth || ++this.unremembered > MAX_UNREMEMBERED) known.set(key, value);
      return value;
    } finally {
      this.pending.delete(task);
      if (this.cycleDepth >= depth) this.cycleDepth = Number.POSITIVE_INFINITY;
      if (depth === 0) this.unremembered = 0;
    }
  }

  private unremembered = 0;
}

const MAX_CHAIN = 400;
/** Without this bound, modules that all star-import each other would take factorial time. */
const MAX_UNREMEMBERED = 2000;
