/** What the catalog says of rough types. */
import type { Catalog } from "../../catalog/catalog.ts";
import type { Known } from "../../catalog/known.ts";
import type { Members } from "../../catalog/members.ts";
import { servedBy } from "../../catalog/served-names.ts";
import { concernsCall } from "../../model/condition.ts";
import type { Referent } from "../../python/referent.ts";
import type { RoughClass } from "../../python/rough/classes.ts";
import type { Thing } from "../../python/rough/things.ts";
import { methodsCalledBy } from "../special-methods.ts";

/** The classes behind literals, displays and definitions, which rough types do not tell apart. */
const PLAIN_CLASSES = {
  builtins: "object type bool int float complex str bytes bytearray list dict set frozenset tuple slice range function",
  types: "GeneratorType AsyncGeneratorType CoroutineType FunctionType CodeType",
  typing: "Generator AsyncGenerator Coroutine",
};
const NO_KNOWNS: Known[] = [];

export interface Named {
  /** Its own deprecations, and those of the module that it is or comes from. */
  knowns: Known[];
  /** The special methods that it calls on its arguments, as `len` does. */
  calls: string[] | undefined;
  isPartial: boolean;
}

/** For most classes, which have no deprecated member, this answers every question at once. */
interface ClassFacts {
  /** The members that may be deprecated, in it or in an ancestor. */
  names: Set<string>;
  hasSpecials: boolean;
  /** An annotation deprecates one of its fields, which may be a key or a parameter of its constructor. */
  hasMarkedFields: boolean;
}

const SPOTLESS: ClassFacts = { names: new Set(), hasSpecials: false, hasMarkedFields: false };

export class Suspects {
  private readonly classes = new Map<RoughClass, ClassFacts>();
  private readonly referents = new Map<Referent, Named>();
  private plain: Map<string, Known[]> | undefined;

  constructor(private readonly catalog: Catalog) {}

  ofReferent(referent: Referent): Named {
    let named = this.referents.get(referent);
    if (!named) {
      const { catalog } = this;
      const name = referent.module?.name ?? referent.absent;
      const ofModule = name === undefined ? catalog.ofHomeModule(referent) : catalog.ofModule(name, referent.module);
      // A file's own definitions are reached by no step.
      const own = referent.steps.every(({ isAliased }) => isAliased) ? referent.definitions.at(-1) : undefined;
      const names = referent.steps.map(({ qualified }) => qualified);
      named = {
        knowns: [
          ...ofModule,
          ...catalog.ofReferent(referent),
          ...(own ? catalog.ofDefinition(own.module, own.name) : []),
        ],
        calls: methodsCalledBy(names),
        isPartial: names.includes("functools.partial"),
      };
      this.referents.set(referent, named);
    }
    return named;
  }

  factsOf(owner: RoughClass): ClassFacts {
    const known = this.classes.get(owner);
    if (known) return known;
    // A cycle of bases ends here.
    this.classes.set(owner, SPOTLESS);
    const members = this.membersOf(owner);
    const inherited = owner
      .parents()
      .map((parent) => this.factsOf(parent))
      .filter((each) => each !== SPOTLESS);
    let [facts = SPOTLESS] = inherited;
    if (members.suspects.size > 0 || inherited.length > 1) {
      const names = new Set([members.suspects, ...inherited.map((each) => each.names)].flatMap((each) => [...each]));
      facts = {
        names,
        hasSpecials: [...names].some((name) => /^__(?!init__|new__)\w+__$/.test(name)),
        hasMarkedFields: members.hasMarkedFields() || inherited.some((each) => each.hasMarkedFields),
      };
    }
    this.classes.set(owner, facts);
    return facts;
  }

  /** In a class or an ancestor, up to those that define the name. */
  ofMember(owner: RoughClass, name: string): Known[] {
    if (!this.factsOf(owner).names.has(name)) return NO_KNOWNS;
    return owner.members.lineage(name).flatMap((members) => this.membersOf(members.owner).get(name));
  }

  ofPlainMember(name: string): Known[] {
    if (!this.plain) {
      const { catalog } = this;
      this.plain = new Map();
      for (const [moduleName, classes] of Object.entries(PLAIN_CLASSES)) {
        const module = catalog.sources.modules.resolve(moduleName);
        for (const members of module ? classes.split(" ").map((each) => catalog.membersOf(module, each)) : []) {
          for (const member of members.suspects)
            this.plain.set(member, [...(this.plain.get(member) ?? []), ...members.get(member)]);
        }
      }
      for (const name of ["__init__", "__new__"]) this.plain.delete(name);
    }
    return this.plain.get(name) ?? NO_KNOWNS;
  }

  /** A method that Python calls on a thing, which for a class is one of its metaclass. */
  ofSpecial(thing: Thing, name: string): Known[] {
    if (thing.kind === "instance") return this.ofMember(thing.of, name);
    if (thing.kind !== "class" || thing.of.metaclasses().length === 0) return NO_KNOWNS;
    return thing.of.metaclasses().flatMap((meta) => (meta.kind === "class" ? this.ofMember(meta.of, name) : []));
  }

  ofAttribute(thing: Thing, name: string): Known[] {
    if (thing.kind !== "instance" && thing.kind !== "class") return NO_KNOWNS;
    const own = this.ofMember(thing.of, name);
    const hooks = this.ofSpecial(thing, "__getattr__");
    const ofMetaclass = thing.kind === "class" ? this.ofSpecial(thing, name) : NO_KNOWNS;
    if (hooks.length + ofMetaclass.length === 0) return own;
    return [...own, ...ofMetaclass, ...(thing.of.members.functions(name).length === 0 ? servedBy(hooks, name) : [])];
  }

  /** What calling a thing runs. The mark on a whole function does not travel with the value. */
  ofCall(thing: Thing): Known[] {
    if (thing.kind === "function")
      return this.catalog.ofDefinition(thing.of.scope.module, thing.of.path).filter(({ when }) => concernsCall(when));
    const own = this.ofSpecial(thing, "__call__");
    if (thing.kind !== "class" || this.factsOf(thing.of) === SPOTLESS) return own;
    return [...own, ...this.ofMember(thing.of, "__new__"), ...this.ofMember(thing.of, "__init__")];
  }

  private membersOf({ body }: RoughClass): Members {
    return this.catalog.membersOf(body.module, body.path);
  }
}
