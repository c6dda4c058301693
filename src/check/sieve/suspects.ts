/** What the catalog says of rough types. */
import type { Catalog } from "../../catalog/catalog.ts";
import type { Known } from "../../catalog/known.ts";
import { servedBy } from "../../catalog/served-names.ts";
import { concernsCall } from "../../model/condition.ts";
import { memo } from "../../model/maps.ts";
import type { Referent } from "../../python/referent.ts";
import type { RoughClass } from "../../python/rough/classes.ts";
import type { Thing } from "../../python/rough/things.ts";

/** The classes behind literals, displays and definitions, which rough types do not tell apart. */
const PLAIN_CLASSES = {
  builtins: "object type bool int float complex str bytes bytearray list dict set frozenset tuple slice range function",
  types: "GeneratorType AsyncGeneratorType CoroutineType FunctionType CodeType",
  typing: "Generator AsyncGenerator Coroutine",
};
const NO_KNOWNS: Known[] = [];

export class Suspects {
  private readonly members = new WeakMap<RoughClass, Map<string, Known[]>>();
  private readonly referents = new WeakMap<Referent, Known[]>();
  private readonly marked = new WeakMap<RoughClass, boolean>();
  private plain: Map<string, Known[]> | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** Its own deprecations, and those of the module that it is or comes from. */
  ofReferent(referent: Referent): Known[] {
    return memo(this.referents, referent, () => {
      const { catalog } = this;
      const name = referent.module?.name ?? referent.absent;
      const ofModule = name === undefined ? catalog.ofHomeModule(referent) : catalog.ofModule(name, referent.module);
      // A file's own definitions are reached by no step.
      const own = referent.steps.every(({ isAliased }) => isAliased) ? referent.definitions.at(-1) : undefined;
      return [...ofModule, ...catalog.ofReferent(referent), ...(own ? catalog.ofDefinition(own.module, own.name) : [])];
    });
  }

  /** In a class or an ancestor, up to those that define the name. */
  ofMember(owner: RoughClass, name: string): Known[] {
    const known = memo(this.members, owner, () => new Map<string, Known[]>());
    let knowns = known.get(name);
    if (!knowns) {
      // A cycle of bases ends here.
      known.set(name, NO_KNOWNS);
      const own = this.catalog.membersOf(owner.body.module, owner.body.path).get(name);
      const inherited = owner.defines(name) ? [] : owner.parents().flatMap((parent) => this.ofMember(parent, name));
      knowns = own.length + inherited.length > 0 ? [...new Set([...own, ...inherited])] : NO_KNOWNS;
      known.set(name, knowns);
    }
    return knowns;
  }

  ofPlainMember(name: string): Known[] {
    if (!this.plain) {
      const { catalog } = this;
      this.plain = new Map();
      for (const [moduleName, classes] of Object.entries(PLAIN_CLASSES)) {
        const module = catalog.sources.modules.resolve(moduleName);
        for (const members of module ? classes.split(" ").map((each) => catalog.membersOf(module, each)) : []) {
          for (const member of [...members.suspects].filter((each) => !/^__(?:init|new)__$/.test(each)))
            this.plain.set(member, [...(this.plain.get(member) ?? []), ...members.get(member)]);
        }
      }
    }
    return this.plain.get(name) ?? NO_KNOWNS;
  }

  /** A method that Python calls on a thing, which for a class is one of its metaclass. */
  ofSpecial(thing: Thing, name: string): Known[] {
    if (thing.kind === "instance") return this.ofMember(thing.of, name);
    if (thing.kind !== "class") return NO_KNOWNS;
    return thing.of.metaclasses().flatMap((meta) => (meta.kind === "class" ? this.ofMember(meta.of, name) : []));
  }

  ofAttribute(thing: Thing, name: string): Known[] {
    if (thing.kind !== "instance" && thing.kind !== "class") return NO_KNOWNS;
    const own = this.ofMember(thing.of, name);
    const hooks = this.ofSpecial(thing, "__getattr__");
    if (thing.kind === "instance" && hooks.length === 0) return own;
    const served = thing.of.methods(name).length === 0 ? servedBy(hooks, name) : [];
    return [...own, ...served, ...(thing.kind === "class" ? this.ofSpecial(thing, name) : [])];
  }

  /** What calling a thing runs. The mark on a whole function does not travel with the value. */
  ofCall(thing: Thing): Known[] {
    if (thing.kind === "function")
      return this.catalog.ofDefinition(thing.of.scope.module, thing.of.path).filter(({ when }) => concernsCall(when));
    const own = this.ofSpecial(thing, "__call__");
    return thing.kind === "class"
      ? [...own, ...this.ofMember(thing.of, "__new__"), ...this.ofMember(thing.of, "__init__")]
      : own;
  }

  /** Whether an annotation deprecates one of its fields, which may be a key or a parameter of its constructor. */
  hasMarkedFields(owner: RoughClass): boolean {
    return memo(this.marked, owner, () => {
      const classes = [owner, ...owner.ancestors().flatMap((base) => (base.kind === "class" ? [base.of] : []))];
      return classes.some(({ body: { module, path } }) =>
        [...this.catalog.declared.statedIn(module)].some(
          ([name, all]) =>
            name.startsWith(`${path}.`) &&
            all.some(({ origin, when }) => origin.kind === "annotation" && when.kind === "always"),
        ),
      );
    });
  }
}
