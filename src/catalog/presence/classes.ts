/** Whether a class, or an instance of exactly that class, has a member. */
import { memo } from "../../model/maps.ts";
import {
  basesWithMembers,
  classesOf,
  metaclassExpressionOf,
  methodsOf,
  selfTargetsOf,
} from "../../python/index/classes.ts";
import { methodOrder } from "../../python/index/method-order.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import type { Referent } from "../../python/index/referent.ts";
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { receiverOf } from "../../python/index/signatures.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import {
  ancestorsOf,
  type ClassNode,
  callOf,
  decoratorNames,
  type FunctionNode,
  Kind,
  lastNameOf,
  type NameNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { isCythonSource } from "../../workspace/source-kinds.ts";
import { ABSENT, type Answer, PRESENT, UNKNOWN } from "./answer.ts";
import { isOwnStub } from "./modules.ts";
import { mentionsOf, type PackageSearches, spells } from "./search.ts";
import {
  calleeOf,
  codeBehind,
  codeReachedFrom,
  functionAround,
  isFromStdlib,
  isSelf,
  mayWrite,
  type Write,
  writesIn,
} from "./writes.ts";

/** A class as it runs: its statements in the source, with those of a stub only where they can be believed. */
export interface Lineage {
  /** In method resolution order. */
  classes: ClassNode[];
  /** Every base is a known class. */
  isComplete: boolean;
}

/** What may give a class members that no statement of it binds. */
interface Opening {
  /** The same in two versions of a library that have the same mechanism. */
  label: string;
  /** It serves instances, and not the class itself. */
  isForInstances: boolean;
  code: ParseNode;
  write?: Write;
}

const HOOKS = ["__getattr__", "__getattribute__"];
/** These copy the attributes of another instance, or pass on the one that a caller sets. */
const COPIES = /^(?:__(?:[gs]etstate|copy|deepcopy|reduce(?:_ex)?|setattr|delattr|eq|repr|dir)__|_?(?:copy|clone))$/;
const CLASS_OF = /\b(?:__class__|type\(\w+\))(?![.(])/g;
const FORWARDS = /\bgetattr(?=\()/g;

export class ClassPresence {
  private readonly lineages = new WeakMap<ClassNode, Lineage>();
  private readonly openings = new WeakMap<ClassNode, Opening[]>();
  private readonly known = new WeakMap<ClassNode, Map<string, Answer>>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly searches: PackageSearches,
  ) {}

  /** `name` is mangled. */
  member(cls: ClassNode, name: string, onInstance: boolean): Answer {
    const own = this.inStatements(cls, name, onInstance);
    if (own.state === "present" || (own.state === "unknown" && !own.openings)) return own;
    return memo(this.knownOf(cls), `${name} ${onInstance} whole`, () => {
      const { classes } = this.lineageOf(cls);
      const theirs = classes.filter((each) => this.moduleOf(each).home !== "stdlib");
      if (theirs.some((each) => this.isAttached(each, name, onInstance))) return UNKNOWN;
      const isInBinary = (each: ClassNode): boolean =>
        this.isCompiled(each) && this.searches.mayBeCompiledIn(this.moduleOf(each), name);
      if (!theirs.some(isInBinary)) return own;
      return { state: "unknown", openings: [...(own.state === "unknown" ? (own.openings ?? []) : []), "compiled"] };
    });
  }

  /** The answer as far as the `class` statements go. It is quick, and `absent` wherever `member` is. */
  inStatements(cls: ClassNode, name: string, onInstance: boolean): Answer {
    return memo(this.knownOf(cls), `${name} ${onInstance}`, () => {
      const { classes, isComplete } = this.lineageOf(cls);
      if (classes.some((each) => defines(each, name, onInstance || !this.isPlain(classes)))) return PRESENT;
      // Python and the decorators of its standard library add special methods, and stubs leave private names out.
      const hidesPrivate = (each: ClassNode): boolean => this.isCompiled(each) || this.moduleOf(each).home === "stdlib";
      if (!isComplete || /^__\w+__$/.test(name) || (name.startsWith("_") && classes.some(hidesPrivate))) return UNKNOWN;
      if ((this.isCompiled(cls) && isForCheckers(cls)) || this.isMarker(classes)) return UNKNOWN;
      const metaclasses = this.metaclassesOf(classes);
      if (!metaclasses || (!onInstance && name === "mro")) return UNKNOWN;
      if (metaclasses.some((meta) => mentionsOf(name, meta).some((node) => isName(node) || spells(node, name))))
        return UNKNOWN;
      if (classes.some((each) => isListedIn(each, name))) return UNKNOWN;
      const openings = this.openingsOf(cls, onInstance).filter(
        ({ write }) => !write || mayWrite(this.namespaces.sources, write, name),
      );
      if (openings.length === 0) return ABSENT;
      const isForwarder = ({ code, write }: Opening): boolean =>
        !write && (sourceFileOf(code).isStub || sourceFileOf(code).nodesMatching(FORWARDS, code).some(isName));
      return openings.some(isForwarder) ? UNKNOWN : { state: "unknown", openings: labelsFor(openings, name) };
    });
  }

  /** The labels of all that may give the class further members. */
  labelsOf(cls: ClassNode, name: string, onInstance: boolean): string[] {
    const isCompiled = this.lineageOf(cls).classes.some((each) => this.isCompiled(each));
    return [...labelsFor(this.openingsOf(cls, onInstance), name), ...(isCompiled ? ["compiled"] : [])];
  }

  lineageOf(cls: ClassNode): Lineage {
    return memo(this.lineages, cls, () => {
      // A cycle of bases ends here.
      this.lineages.set(cls, { classes: [cls], isComplete: false });
      const statements = this.statementsOf(cls);
      const bases = (statements ?? [cls])
        .flatMap((each) => basesWithMembers(this.namespaces, each))
        .map((base) => (lastNameOf(base) === "Any" ? [] : this.classesAt(base)));
      const parents = [...new Set(bases.flat())];
      const inherited = methodOrder(cls, parents, (base) => this.lineageOf(base).classes).slice(1);
      return {
        classes: [...new Set([...(statements ?? [cls]), ...inherited])],
        isComplete:
          statements !== undefined &&
          bases.every((found) => found.length > 0) &&
          parents.every((base) => this.lineageOf(base).isComplete),
      };
    });
  }

  /** The statement that runs, unless the name stands for different classes on different branches. */
  soleClassOf(referent: Referent): ClassNode | undefined {
    const all = classesOf(this.namespaces, referent);
    const running = all.filter((each) => !sourceFileOf(each).isStub);
    const places = new Set(running.map((each) => `${sourceFileOf(each).path} ${each.d.name.d.value}`));
    return referent.isConditional || places.size > 1 || !isOnlyClasses(referent) ? undefined : all.at(-1);
  }

  /** The metaclasses and their ancestors, apart from `type`. `undefined` when one is not known. */
  metaclassesOf(classes: ClassNode[]): ClassNode[] | undefined {
    const found = classes.flatMap((each) => metaclassExpressionOf(each) ?? []).map((each) => this.classesAt(each));
    const lineages = found.flat().map((each) => this.lineageOf(each));
    if (found.some((each) => each.length === 0) || lineages.some(({ isComplete }) => !isComplete)) return undefined;
    return lineages.flatMap(({ classes: all }) => all).filter((each) => this.moduleOf(each).name !== "builtins");
  }

  /** A `__new__` that is written in Python may give an instance of a subclass, as that of `pandas.Index` does. */
  choosesClass(cls: ClassNode): boolean {
    return this.lineageOf(cls).classes.some(
      (each) => this.moduleOf(each).home !== "stdlib" && !sourceFileOf(each).isStub && defines(each, "__new__", false),
    );
  }

  /** Whether a metaclass, or a base that is not known, may put something else in place of what the body assigns. */
  mayReplace(cls: ClassNode, name: string): boolean {
    const { classes, isComplete } = this.lineageOf(cls);
    const isMade = (binder: NameNode): boolean =>
      binder.parent?.nodeType === Kind.Assignment && binder.parent.d.rightExpr.nodeType === Kind.Call;
    return !(isComplete && this.hasStandardMetaclass(classes)) && scopeOwnedBy(cls).bindersOf(name).some(isMade);
  }

  /** Only a stub describes it, outside the standard library. */
  isCompiled(cls: ClassNode): boolean {
    return (
      this.moduleOf(cls).home !== "stdlib" && (this.statementsOf(cls) ?? []).every((each) => sourceFileOf(each).isStub)
    );
  }

  moduleOf(node: ParseNode): Module {
    return this.namespaces.sources.modules.ofFile(sourceFileOf(node).path);
  }

  /** A category of warning, or a class to which its stub gives no members. Code names these, and asks nothing of them. */
  private isMarker(classes: ClassNode[]): boolean {
    const isEmpty = (each: ClassNode): boolean =>
      this.moduleOf(each).stub !== null &&
      [...scopeOwnedBy(each).binders.keys()].every((name) => name.startsWith("__"));
    const isCategory = (each: ClassNode): boolean =>
      each.d.name.d.value === "Warning" && this.moduleOf(each).name === "builtins";
    return classes.every(isEmpty) || classes.some(isCategory);
  }

  /** Nothing turns the annotations of these classes into attributes, as `dataclass` and `NamedTuple` do. */
  private isPlain(classes: ClassNode[]): boolean {
    const isStdlib = (each: ClassNode): boolean => this.moduleOf(each).home === "stdlib";
    return (
      this.hasStandardMetaclass(classes) &&
      classes.every(
        (each) => each.d.decorators.length === 0 && !(isStdlib(each) && each.d.name.d.value === "NamedTuple"),
      )
    );
  }

  private hasStandardMetaclass(classes: ClassNode[]): boolean {
    return this.metaclassesOf(classes)?.every((each) => this.moduleOf(each).home === "stdlib") ?? false;
  }

  private knownOf(cls: ClassNode): Map<string, Answer> {
    return memo(this.known, cls, () => new Map<string, Answer>());
  }

  /** Empty unless the expression is a class on every branch. */
  private classesAt(node: ParseNode): ClassNode[] {
    const referent = this.namespaces.referentOf(node);
    return referent && isOnlyClasses(referent) ? classesOf(this.namespaces, referent) : [];
  }

  /** All the statements for the class that one stands for. `undefined` when something else may be behind its name. */
  private statementsOf(cls: ClassNode): ClassNode[] | undefined {
    const module = this.moduleOf(cls);
    const { isStub, path } = sourceFileOf(cls);
    if (isCythonSource(path)) return undefined;
    if (scopeOf(cls).parent) return isStub ? undefined : [cls];
    const name = cls.d.name.d.value;
    const referent = this.namespaces.member(module, name);
    const all = [...new Set([cls, ...classesOf(this.namespaces, referent)])];
    if (module.home === "stdlib") return all.filter((each) => sourceFileOf(each).isStub || all.length === 1);
    if (!isOnlyClasses(referent) || all.some((each) => isCythonSource(sourceFileOf(each).path))) return undefined;
    const believed = all.filter((each) => {
      const file = sourceFileOf(each);
      return !file.isStub || this.moduleOf(each).home === "stdlib" || isOwnStub(this.moduleOf(each), file.path);
    });
    return believed.length === 0 ? undefined : believed;
  }

  private openingsOf(cls: ClassNode, onInstance: boolean): Opening[] {
    const { classes } = this.lineageOf(cls);
    const own = (each: ClassNode): Opening[] => memo(this.openings, each, () => this.findOpenings(each));
    const ofMetaclasses = (this.metaclassesOf(classes) ?? []).flatMap((meta) =>
      this.moduleOf(meta).home === "stdlib" ? [] : [...own(meta), ...namespaceEdits(meta)],
    );
    return [...classes.flatMap(own).filter((each) => onInstance || !each.isForInstances), ...ofMetaclasses];
  }

  private findOpenings(cls: ClassNode): Opening[] {
    const { namespaces } = this;
    const hooks = methodsOf(cls)
      .filter(({ d }) => HOOKS.includes(d.name.d.value))
      .map((code): Opening => ({ label: code.d.name.d.value, isForInstances: true, code }));
    const assigned = HOOKS.filter(
      (each) => scopeOwnedBy(cls).binders.has(each) && !hooks.some((h) => h.label === each),
    );
    const openings = [...hooks, ...assigned.map((label) => ({ label: `${label} =`, isForInstances: true, code: cls }))];
    if (sourceFileOf(cls).isStub) return openings;
    for (const write of writesIn(cls)) {
      const method = functionAround(write.node);
      const isOwnScope = write.target === "locals" && !method;
      if ((typeof write.target === "string" && !isOwnScope) || COPIES.test(method?.d.name.d.value ?? "")) continue;
      const label = `write in ${method?.d.name.d.value ?? "the body"}`;
      // The `__dict__` of a class cannot be written to.
      const isForInstances = lastNameOf(write.node) === "__dict__" || isMadeByInstance(write, method);
      openings.push({ label, isForInstances, code: method ?? cls, write });
    }
    for (const write of writesIn(sourceFileOf(cls).tree)) {
      if (typeof write.target !== "string" && lastNameOf(write.target) === cls.d.name.d.value)
        openings.push({ label: "write in its module", isForInstances: false, code: write.node, write });
    }
    for (const user of [...cls.d.decorators.map(({ d }) => d.expr), ...usersOf(cls)]) {
      const callee = calleeOf(user);
      if (isFromStdlib(namespaces, callee) && lastNameOf(callee) !== "setattr") continue;
      const label = `passed to ${lastNameOf(callee)}`;
      const definitions = codeBehind(namespaces, callee);
      const isOpaque = user.parent?.nodeType === Kind.Decorator || lastNameOf(callee) === "setattr";
      if (definitions.length === 0 && isOpaque) openings.push({ label, isForInstances: false, code: user });
      for (const code of definitions.flatMap((each) => codeReachedFrom(namespaces, each))) {
        for (const write of writesIn(code).filter(({ target }) => typeof target !== "string" && !isSelf(target)))
          openings.push({ label, isForInstances: false, code: user, write });
      }
    }
    return openings;
  }

  /** `Grid.name = value` or `instance.name = value`, anywhere in the package. */
  private isAttached(cls: ClassNode, name: string, onInstance: boolean): boolean {
    const search = this.searches.around(this.moduleOf(cls));
    const className = cls.d.name.d.value;
    const mayBeIt = (target: ParseNode): boolean => {
      if (isSelf(target)) return false;
      const referent = this.namespaces.referentOf(target);
      const named = classesOf(this.namespaces, referent);
      if (named.length > 0) return named.some(({ d }) => d.name.d.value === className);
      return !referent?.module && (onInstance || !this.isCompiled(cls));
    };
    const targets = search.objectsGiven(name);
    const patchers = search.find(String.raw`\bsetattr\(\s*[\w.]*?`, className, String.raw`\s*,\s*[^"'\s]`);
    return targets.some(mayBeIt) || patchers.some((node) => sourceFileOf(node) !== sourceFileOf(cls));
  }
}

/** `size: int` and `self.size = 0` give the name to the instances, and not to the class. */
function defines(cls: ClassNode, name: string, forInstances: boolean): boolean {
  const isDeclaration = ({ parent }: ParseNode): boolean =>
    parent?.nodeType === Kind.TypeAnnotation &&
    parent.parent?.nodeType !== Kind.Assignment &&
    !sourceFileOf(cls).isStub;
  const isOnClass = (target: ParseNode): boolean => {
    const { owner } = scopeOf(target);
    return owner.nodeType === Kind.Function && receiverOf(owner) === "class";
  };
  return (
    scopeOwnedBy(cls)
      .bindersOf(name)
      .some((binder) => forInstances || !isDeclaration(binder)) ||
    selfTargetsOf(cls, name).some((target) => forInstances || isOnClass(target))
  );
}

/** A write in a method to `self`, or to a variable that no mention of a class in the method could have been given. */
function isMadeByInstance({ target }: Write, method: FunctionNode | undefined): boolean {
  if (isSelf(target)) return true;
  const isLocal =
    typeof target !== "string" &&
    target.nodeType === Kind.Name &&
    scopeOf(target)
      .bindersOf(target.d.value)
      .some((binder) => assignedValueOf(binder));
  return (
    isLocal &&
    method !== undefined &&
    receiverOf(method) === "instance" &&
    !sourceFileOf(method).mentions(CLASS_OF, method)
  );
}

/** A string that spells the name, in the code of an opening or outside the functions of its file, is one of its own. */
function labelsFor(openings: Opening[], name: string): string[] {
  return openings.flatMap(({ label, code }) => {
    const isNear = (node: ParseNode): boolean => spells(node, name) && [undefined, code].includes(functionAround(node));
    const count = mentionsOf(name, sourceFileOf(code).tree).filter(isNear).length;
    return [label, ...Array.from({ length: count }, (_, index) => `${label}, string ${index}`)];
  });
}

/** A stub's stand-in for objects of other classes. */
function isForCheckers(cls: ClassNode): boolean {
  return cls.d.name.d.value.startsWith("_") || decoratorNames(cls).includes("type_check_only");
}

function isName({ nodeType }: ParseNode): boolean {
  return nodeType === Kind.Name;
}

function isOnlyClasses({ definitions }: Referent): boolean {
  return definitions.every(({ bindings }) =>
    bindings.every((binding) => binding.kind === "class" || (binding.kind === "variable" && binding.alias !== null)),
  );
}

/** A string in the class's own body or decorators, as in `__slots__`, `_fields` or `@delegates("name")`. */
function isListedIn(cls: ClassNode, name: string): boolean {
  return !sourceFileOf(cls).isStub && mentionsOf(name, cls).some((node) => spells(node, name) && !functionAround(node));
}

/** The calls in the class's own file that are given it as the module runs, or that run in a loop over it. */
function usersOf(cls: ClassNode): ParseNode[] {
  const { tree } = sourceFileOf(cls);
  const outside = [tree.d.statements.filter((each) => each.start > cls.start)].flat();
  return outside
    .filter(({ nodeType }) => nodeType !== Kind.Function && nodeType !== Kind.Class)
    .flatMap((statement) => mentionsOf(cls.d.name.d.value, statement).filter(isName))
    .flatMap((node): ParseNode[] => {
      if (node.parent?.nodeType === Kind.Argument) return node.parent.parent ? [node.parent.parent] : [];
      const loop = [...ancestorsOf(node)].find(
        ([outer, inner]) => outer.nodeType === Kind.For && outer.d.iterableExpr === inner,
      );
      return loop ? writesIn(loop[0]).flatMap((write) => callOf(write.node) ?? []) : [];
    });
}

/** A metaclass that stores into a mapping by a computed key may be filling the new class's namespace. */
function namespaceEdits(meta: ClassNode): Opening[] {
  return methodsOf(meta)
    .filter(({ d }) => /^__(?:new|prepare|init)__$/.test(d.name.d.value))
    .filter((method) => sourceFileOf(method).mentions(EDITS_MAPPING, method))
    .map((code) => ({ label: `metaclass ${code.d.name.d.value}`, isForInstances: false, code }));
}

const EDITS_MAPPING = /\[[^"'\]][^\]\n]*\]\s*=(?!=)|\.update\(/g;
