/**
 * Answers "does this module, class or signature provably lack this name?" for `check`, `diff` and `verify` alike.
 * Wherever the name could come from code that is not read here, the answer is `unknown`.
 */
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { type ClassNode, Kind, type NameNode } from "../../python/syntax/nodes.ts";
import { type Answer, UNKNOWN } from "./answer.ts";
import { ClassPresence } from "./classes.ts";
import { bindersOfMember, KeywordPresence } from "./keywords.ts";
import { ModulePresence } from "./modules.ts";
import { PackageSearches } from "./search.ts";

/** What a line of code needs of a library, in terms that can be put to any version of it. */
export interface Api {
  module: Module;
  /** The dotted name in `module` of the class that has the name. Empty when the module itself has it. */
  owner: string;
  name: string;
  /** `import module.name`, `module.name`, `Class.name` or `instance.name`. */
  via: "import" | "module" | "class" | "instance";
  /** It is called with this keyword. */
  keyword?: string;
}

const presences = new WeakMap<Namespaces, Presence>();

export function presenceIn(namespaces: Namespaces): Presence {
  return memo(presences, namespaces, () => new Presence(namespaces));
}

export class Presence {
  readonly searches: PackageSearches;
  readonly classes: ClassPresence;
  readonly keywords: KeywordPresence;
  private readonly modules: ModulePresence;
  private readonly owners = new Map<Module, Map<string, ClassNode | undefined>>();

  constructor(readonly namespaces: Namespaces) {
    this.searches = new PackageSearches(namespaces);
    this.modules = new ModulePresence(namespaces, this.searches);
    this.classes = new ClassPresence(namespaces, this.searches);
    this.keywords = new KeywordPresence(namespaces, this.searches, this.classes);
  }

  /** With a keyword, the answer is about the keyword alone, and `unknown` when there is nothing to call. */
  of(api: Api): Answer {
    const { module, name, via, keyword } = api;
    if (via === "import") return this.modules.submodule(module, name);
    if (via === "module") {
      if (!keyword) return this.modules.attribute(module, name);
      const { definitions, isConditional } = this.namespaces.member(module, name);
      const binders = definitions.flatMap((each) => this.namespaces.bindersOf(each));
      return isConditional ? UNKNOWN : this.keywords.ofBinders(binders, keyword);
    }
    const cls = this.ownerOf(api);
    if (!cls) return UNKNOWN;
    return keyword ? this.keywords.ofMethod(cls, name, keyword) : this.classes.member(cls, name, via === "instance");
  }

  /** What binds a member in the body of the first class that has it. */
  definitionsOf(api: Api): NameNode[] {
    const cls = this.ownerOf(api);
    return cls ? bindersOfMember(this.classes.lineageOf(cls).classes, api.name) : [];
  }

  /** The `class` statement of an API's owner. */
  ownerOf({ module, owner }: Pick<Api, "module" | "owner">): ClassNode | undefined {
    const known = memo(this.owners, module, () => new Map<string, ClassNode | undefined>());
    return memo(known, owner, () => this.findOwner(module, owner));
  }

  private findOwner(module: Module, owner: string): ClassNode | undefined {
    const [top = "", ...rest] = owner.split(".");
    let cls = top ? this.classes.soleClassOf(this.namespaces.member(module, top)) : undefined;
    for (const name of rest) {
      const inner = cls && scopeOwnedBy(cls).bindersOf(name).at(-1)?.parent;
      cls = inner?.nodeType === Kind.Class ? inner : undefined;
    }
    return cls;
  }
}
