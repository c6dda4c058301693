import type { Catalog } from "../../catalog/catalog.ts";
import type { Known } from "../../catalog/known.ts";
import { Closure } from "../../model/closure.ts";
import { concernsCall } from "../../model/condition.ts";
import { memo } from "../../model/maps.ts";
import type { Block } from "../../python/blocks.ts";
import { bodyGivesTypes } from "../../python/interface-text.ts";
import { mangled } from "../../python/mangled-name.ts";
import { type Mentions, mentionsIn } from "../../python/mentions.ts";
import type { Module } from "../../python/modules.ts";
import type { Definition, Referent } from "../../python/referent.ts";

/** The deprecations under one member name of one class. `CALLED` stands for a function that is handed around. */
export interface Lead {
  name: string;
  knowns: Known[];
}

export const CALLED = "()";
export const CONSTRUCTION = ["__init__", "__new__", "__call__"];

/** A set of leads, one bit each. */
export type Leads = bigint;

type Node = Definition | Module;

/** The types of literals, displays and definitions, which code gets without naming them. */
const IMPLICIT_TYPES = [
  ..."object type bool int float complex str bytes list dict set tuple slice"
    .split(" ")
    .map((name) => `builtins.${name}`),
  ..."GeneratorType AsyncGeneratorType CoroutineType FunctionType".split(" ").map((name) => `types.${name}`),
];
const PLAIN_DECORATORS =
  /@(?:[\w.]*\.)?(?:overload|staticmethod|classmethod|abstractmethod|override|final|deprecated)\b/g;

/**
 * Which deprecated members code can get at. A value of a class can only come from a name that leads to the class:
 * through a signature, a base, an attribute, or a body whose result has to be inferred. So the leads of a stretch of
 * code are those of the definitions that it mentions, and of all that their types mention in turn.
 */
export class Reach {
  readonly leads: Lead[] = [];
  /** The names of all attributes met so far that are not plain methods. */
  readonly valueNames = new Set(["__class__"]);
  private readonly nodes = new Map<string, Map<string, Definition>>();
  private readonly paths = new Map<string, Map<string, Referent[]>>();
  private readonly bits = new Map<Known[], Leads>();
  private readonly join = (values: Leads[]): Leads =>
    values.reduce((all, each) => (all === each ? all : all | each), 0n);
  private readonly types = new Closure<Node, Leads>({ expand: (node) => this.expand(node), join: this.join });
  private readonly calls = new Closure<Definition, Leads>({ expand: (node) => this.expandCall(node), join: this.join });
  private implicit: Leads | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** The leads of some code of a file, given what it mentions. */
  of(file: string, mentions: Mentions, code: () => string): Leads {
    this.implicit ??= this.join(
      IMPLICIT_TYPES.flatMap((name) => this.definitionsOf(this.catalog.namespaces.qualified(name).referent)).map(
        (node) => this.types.of(node),
      ),
    );
    const { own, next } = this.follow(file, mentions, code);
    return this.join([this.implicit, own, ...next.map((node) => this.types.of(node))]);
  }

  ofDefinitions(referent: Referent): Leads {
    return this.join(this.definitionsOf(referent).map((node) => this.types.of(node)));
  }

  ofOwn(definition: Definition): Leads {
    return this.types.of(this.intern(definition));
  }

  /** The leads that a call of a definition could run. */
  ofCalling(referent: Referent): Leads {
    return this.join(this.definitionsOf(referent).map((node) => this.calls.of(node)));
  }

  /** What each part of a dotted name refers to, for each way in which the file binds its first part. */
  referentsAlong(file: string, path: string): Referent[] {
    const known = memo(this.paths, file, () => new Map<string, Referent[]>());
    return memo(known, path, () => {
      const { namespaces } = this.catalog;
      const [root = "", ...rest] = path.split(".");
      const outline = namespaces.outlineOf(file);
      const module = namespaces.sources.modules.ofFile(file);
      // Part-way through a file, a name may still have a binding that it loses later.
      const bindings = outline.bindings.get(root) ?? [];
      const earlier =
        bindings.length > 1
          ? bindings.flatMap((each) => (each.kind === "import" ? [namespaces.imported(each, module)] : []))
          : [];
      const starred = bindings.length > 0 ? namespaces.starredReferents(file, root) : [];
      const roots = [
        namespaces.global(file, root),
        ...earlier,
        ...starred,
        ...namespaces.innerImports(file, root),
        namespaces.builtin(root),
      ];
      return roots.flatMap((first) => {
        const along: Referent[] = [];
        for (
          let referent = first;
          referent;
          referent =
            along.length > rest.length ? undefined : namespaces.attribute(referent, rest[along.length - 1] ?? "")
        )
          along.push(referent);
        return along;
      });
    });
  }

  private follow(file: string, mentions: Mentions, code: () => string): { own: Leads; next: Node[] } {
    let own = 0n;
    const next: Node[] = [];
    for (const [path, isOnlyCalled] of mentions) {
      const along = this.referentsAlong(file, path);
      for (const referent of along) {
        next.push(...this.definitionsOf(referent));
        if (!isOnlyCalled && !referent.module) own |= this.handedAround(referent);
      }
      const module = along.length >= path.split(".").length ? along.at(-1)?.module : undefined;
      if (module && new RegExp(`(?:\\w =|return|else) ${path}\\s*(?:$|#|if )`, "m").test(code())) next.push(module);
    }
    return { own, next };
  }

  private handedAround(referent: Referent): Leads {
    const knowns = this.knownsOf(referent).filter(({ when }) => concernsCall(when));
    return knowns.length > 0 ? this.bitOf(CALLED, this.knownsOf(referent)) : 0n;
  }

  /** A file's own definitions are reached by no step. */
  knownsOf(referent: Referent): Known[] {
    const [definition] = referent.definitions;
    const isOwn = definition && referent.steps.every(({ isAliased }) => isAliased);
    const last = referent.definitions.at(-1);
    return isOwn && last
      ? memo(this.own, referent, () => [
          ...this.catalog.ofDefinition(last.module, last.name),
          ...this.catalog.ofReferent(referent),
        ])
      : this.catalog.ofReferent(referent);
  }

  private readonly own = new Map<Referent, Known[]>();

  private definitionsOf({ definitions }: Referent): Definition[] {
    return definitions.map((definition) => this.intern(definition));
  }

  private intern(definition: Definition): Definition {
    const inFile = memo(this.nodes, definition.file, () => new Map<string, Definition>());
    return memo(inFile, definition.name, () => definition);
  }

  private bitOf(name: string, knowns: Known[]): Leads {
    return knowns.length === 0
      ? 0n
      : memo(this.bits, knowns, () => 1n << BigInt(this.leads.push({ name, knowns }) - 1));
  }

  private expand(node: Node): { own: Leads; next: Node[] } {
    if (!("file" in node)) return this.expandModule(node);
    const { file, module, name } = node;
    const own = this.join(this.catalog.within(module, name).map(([member, knowns]) => this.bitOf(member, knowns)));
    // The evaluator takes types from the stub. The source behind it can only add deprecations.
    if (file === module.source && module.stub && this.catalog.namespaces.outlineOf(module.stub).bindings.has(name))
      return { own, next: [] };
    const text = this.catalog.sources.text(file);
    const blocks = (this.catalog.namespaces.outlineOf(file).bindings.get(name) ?? []).flatMap(({ kind, block }) =>
      kind === "import" ? [] : [{ kind, block }],
    );
    const mentions: Mentions = new Map();
    for (const { kind, block } of blocks) {
      if (kind === "variable") mentionsIn(text, block.start, block.end, mentions);
      else this.readInterface(text, block, undefined, mentions);
    }
    const followed = this.follow(file, mentions, () =>
      blocks.map(({ block }) => text.slice(block.start, block.end)).join("\n"),
    );
    return { own: own | followed.own, next: followed.next };
  }

  private readInterface(text: string, block: Block, owner: Block | undefined, mentions: Mentions): void {
    const readsBody = block.kind === "def" && bodyGivesTypes(text, block, owner !== undefined);
    mentionsIn(text, block.start, readsBody ? block.end : block.headerEnd, mentions);
    for (const member of block.members) this.readInterface(text, member, block, mentions);
    const isPlainMethod =
      block.kind === "def" && !text.slice(block.start, block.headerStart).replace(PLAIN_DECORATORS, "").includes("@");
    const names = [
      ...(owner && !isPlainMethod && block.name ? [block.name] : []),
      ...(block.kind === "other" || (block.bodyStart === block.end && block.kind === "class")
        ? (text.slice(block.start, block.end).match(/\w+(?=\s*[:=,])/g) ?? [])
        : []),
      ...(readsBody
        ? (text.slice(block.headerEnd, block.end).match(/(?<=\.)\w+(?=[ \t]*[:,=][^=])|(?<=^[ \t]+)\w+(?= =|:)/gm) ??
          [])
        : []),
    ];
    for (const name of names) this.valueNames.add(mangled(owner?.name ?? "", name));
  }

  /** A module that is handed around as a value offers all its names as members. */
  private expandModule(module: Module): { own: Leads; next: Node[] } {
    const { namespaces, registries } = this.catalog;
    const files = [module.stub, module.source].flatMap((file) => file ?? []);
    const listed = registries
      .ownedBy(module.name.slice(module.name.lastIndexOf(".") + 1), module)
      .map(({ target }) => target.name);
    const bound = files.flatMap((file) => [
      ...namespaces.outlineOf(file).bindings.keys(),
      ...namespaces.exportsOf(file),
    ]);
    const members = [...new Set([...bound, ...listed, ...this.catalog.index(module).keys()])].map((name) => ({
      name,
      referent: namespaces.member(module, name),
    }));
    for (const { name } of members) this.valueNames.add(name);
    return {
      own: this.join(members.map(({ name, referent }) => this.bitOf(name, [...this.catalog.ofReferent(referent)]))),
      next: members.flatMap(({ referent }) => this.definitionsOf(referent)),
    };
  }

  /** Calling a class runs what its header leads to. Any other value could be whatever its definition leads to. */
  private expandCall(node: Definition): { own: Leads; next: Definition[] } {
    const { file, module, name, bindings } = node;
    const text = this.catalog.sources.text(file);
    const members = this.catalog
      .within(module, name)
      .filter(
        ([member, knowns]) =>
          CONSTRUCTION.includes(member) || knowns.some(({ origin }) => origin.kind === "annotation"),
      );
    const own = this.join(members.map(([member, knowns]) => this.bitOf(member, knowns)));
    if (bindings.some(({ kind }) => kind === "variable")) return { own: own | this.types.of(node), next: [] };
    const mentions: Mentions = new Map();
    for (const { block } of bindings)
      mentionsIn(text, block.start, block.kind === "class" ? block.headerEnd : block.headerStart, mentions);
    const referents = [...mentions.keys()].flatMap((path) => this.referentsAlong(file, path));
    const isClass = bindings.some(({ kind }) => kind === "class");
    return isClass
      ? { own, next: referents.flatMap((each) => this.definitionsOf(each)) }
      : { own: this.join([own, ...referents.map((each) => this.ofDefinitions(each))]), next: [] };
  }
}
