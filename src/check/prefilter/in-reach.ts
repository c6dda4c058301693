/** The deprecations that lie within reach of a referent or of an abstract value, whatever their conditions. */
import type { Catalog } from "../../catalog/catalog.ts";
import { viaGetattr } from "../../catalog/getattr-hooks.ts";
import type { Members } from "../../catalog/members.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";
import { concernsCall } from "../../model/condition.ts";
import { memo } from "../../model/maps.ts";
import type { ClassSymbol } from "../../python/flow/bounds/classes.ts";
import type { FunctionSymbol } from "../../python/flow/bounds/functions.ts";
import type { AbstractValue } from "../../python/flow/bounds/values.ts";
import type { Referent } from "../../python/index/referent.ts";

/** The classes behind literals, displays and definitions, which bounds do not tell apart. */
const PLAIN_CLASSES = {
  builtins: "object type bool int float complex str bytes bytearray list dict set frozenset tuple slice range function",
  types: "GeneratorType AsyncGeneratorType CoroutineType FunctionType CodeType",
  typing: "Generator AsyncGenerator Coroutine",
};
const NONE: StagedDeprecation[] = [];

/** For most classes, which have no deprecated member, this answers every question at once. */
interface ClassSummary {
  /** The members that may be deprecated, in it or in an ancestor. */
  names: ReadonlySet<string>;
  /** An annotation deprecates one of its fields, which may be a key or a parameter of its constructor. */
  hasMarkedFields: boolean;
}

const NOTHING_DEPRECATED: ClassSummary = { names: new Set(), hasMarkedFields: false };

export class DeprecationsInReach {
  private readonly classes = new WeakMap<ClassSymbol, ClassSummary>();
  private readonly functions = new WeakMap<FunctionSymbol, StagedDeprecation[]>();
  private readonly referents = new Map<Referent, StagedDeprecation[]>();
  private plain: Map<string, StagedDeprecation[]> | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** Its own, and those of the module that it is or comes from. */
  ofReferent(referent: Referent): StagedDeprecation[] {
    return this.referents.get(referent) ?? memo(this.referents, referent, () => this.findOfReferent(referent));
  }

  summaryOf(owner: ClassSymbol): ClassSummary {
    const known = this.classes.get(owner);
    if (known) return known;
    // A cycle of bases ends here.
    this.classes.set(owner, NOTHING_DEPRECATED);
    const members = this.membersOf(owner);
    const inherited = owner
      .parents()
      .map((parent) => this.summaryOf(parent))
      .filter((each) => each !== NOTHING_DEPRECATED);
    let [summary = NOTHING_DEPRECATED] = inherited;
    if (members.candidates.size > 0 || inherited.length > 1) {
      summary = {
        names: new Set([members.candidates, ...inherited.map(({ names }) => names)].flatMap((names) => [...names])),
        hasMarkedFields: members.hasMarkedFields() || inherited.some((each) => each.hasMarkedFields),
      };
    }
    this.classes.set(owner, summary);
    return summary;
  }

  /** In a class or an ancestor, up to those that define the name. */
  ofMember(owner: ClassSymbol, name: string): StagedDeprecation[] {
    if (!this.summaryOf(owner).names.has(name)) return NONE;
    return owner.members.holders(name).flatMap((holder) => this.membersOf(holder).get(name));
  }

  ofPlainMember(name: string): StagedDeprecation[] {
    this.plain ??= this.findPlainMembers();
    return this.plain.get(name) ?? NONE;
  }

  /** A method that Python calls on a value, which for a class is one of its metaclass. */
  ofSpecial(value: AbstractValue, name: string): StagedDeprecation[] {
    if (value.kind === "instance") return this.ofMember(value.of, name);
    if (value.kind !== "class" || value.of.metaclasses().length === 0) return NONE;
    return value.of.metaclasses().flatMap((meta) => (meta.kind === "class" ? this.ofMember(meta.of, name) : []));
  }

  ofAttribute(value: AbstractValue, name: string): StagedDeprecation[] {
    if (value.kind !== "instance" && value.kind !== "class") return NONE;
    const own = this.ofMember(value.of, name);
    const hooks = this.ofSpecial(value, "__getattr__");
    const ofMetaclass = value.kind === "class" ? this.ofSpecial(value, name) : NONE;
    if (hooks.length + ofMetaclass.length === 0) return own;
    return [...own, ...ofMetaclass, ...(value.of.members.functions(name).length === 0 ? viaGetattr(hooks, name) : [])];
  }

  /** What calling a value runs. The mark on a whole function does not travel with the value. */
  ofCall(value: AbstractValue): StagedDeprecation[] {
    if (value.kind === "function") {
      const { module, path } = value.of;
      const find = (): StagedDeprecation[] =>
        this.catalog.ofDefinition(module, path).filter(({ when }) => concernsCall(when));
      return memo(this.functions, value.of, find);
    }
    const own = this.ofSpecial(value, "__call__");
    if (value.kind !== "class" || this.summaryOf(value.of) === NOTHING_DEPRECATED) return own;
    return [...own, ...this.ofMember(value.of, "__new__"), ...this.ofMember(value.of, "__init__")];
  }

  private findOfReferent(referent: Referent): StagedDeprecation[] {
    const { catalog } = this;
    const name = referent.module?.name ?? referent.absent;
    const ofModule = name === undefined ? catalog.ofHomeModule(referent) : catalog.ofModule(name, referent.module);
    // A file's own definitions are reached by no step.
    const own = referent.steps.every(({ isAliased }) => isAliased) ? referent.definitions.at(-1) : undefined;
    return [...ofModule, ...catalog.ofReferent(referent), ...(own ? catalog.ofDefinition(own.module, own.name) : [])];
  }

  private findPlainMembers(): Map<string, StagedDeprecation[]> {
    const { catalog } = this;
    const found = new Map<string, StagedDeprecation[]>();
    for (const [moduleName, classes] of Object.entries(PLAIN_CLASSES)) {
      const module = catalog.sources.modules.resolve(moduleName);
      for (const members of module ? classes.split(" ").map((each) => catalog.membersOf(module, each)) : []) {
        for (const name of members.candidates) found.set(name, [...(found.get(name) ?? []), ...members.get(name)]);
      }
    }
    for (const name of ["__init__", "__new__"]) found.delete(name);
    return found;
  }

  private membersOf({ module, body }: ClassSymbol): Members {
    return this.catalog.membersOf(module, body.path);
  }
}
