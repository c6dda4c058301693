/**
 * Finds what a metaclass or an `__init_subclass__` warns about in a class's body.
 *
 * To run the hooks on every class would be slow, and would not tell which line they object to. So each member is first
 * tried alone and simplified, which asks the same few questions for all of a project. Only a class with a member that
 * warns is then run as it is written.
 */
import type { Deprecation } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import { ancestryOf, classesOf, metaclassExpressionOf } from "../../python/index/classes.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import type { Referent } from "../../python/index/referent.ts";
import { type ClassNode, Kind, type ParseNode, statementsOf } from "../../python/syntax/nodes.ts";
import type { CreationWarning } from "../../warnings/class-creation/reader.ts";
import { quotedWordsIn } from "../../warnings/class-creation/route.ts";
import {
  type ClassHeader,
  type ClassShape,
  referencesIn,
  type Shape,
  subclassOf,
} from "../../warnings/class-creation/shape.ts";
import type { Declared } from "../declared.ts";
import { Headers } from "./headers.ts";
import { type Member, Shapes } from "./shapes.ts";
import { Vocabulary } from "./vocabulary.ts";

export interface DeprecatedMember {
  /** The name or key. For subclassing itself, the name of the class. */
  node: ParseNode;
  /** The module that warns. */
  module: Module;
  /** Its target is such as `BaseModel.Config`. */
  deprecation: Deprecation;
}

/** Asks one package about classes with certain bases. */
interface Trial {
  vocabulary: Vocabulary;
  run(shape: ClassShape): CreationWarning[];
}

/** A member, with the names around it, that gives a warning when it stands alone. */
interface Suspect {
  node: ParseNode;
  path: string[];
  warning: CreationWarning;
}

export class ClassBodies {
  private readonly headers: Headers;
  private readonly shapes: Shapes;
  private readonly trials = new Map<string, Trial | undefined>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly declared: Declared,
  ) {
    this.headers = new Headers(namespaces);
    this.shapes = new Shapes(namespaces, this.headers);
  }

  deprecatedIn(cls: ClassNode): DeprecatedMember[] {
    if (cls.d.arguments.length === 0 || !this.headers.isCreatedByHook(cls)) return [];
    const header = this.headers.headerOf(cls);
    const trial = memo(this.trials, JSON.stringify(header), () => this.trialFor(header, cls));
    if (!trial) return [];
    const alone = (members: Record<string, Shape>): CreationWarning[] => trial.run(subclassOf(header, members));
    const always = alone({});
    const suspects = [
      ...always.filter(({ isFromHook }) => isFromHook).map((warning) => ({ node: cls.d.name, path: [], warning })),
      ...this.suspectsIn(cls, trial.vocabulary, alone, always),
    ];
    const given = suspects.length > 0 ? trial.run(this.shapes.ofClass(cls)) : [];
    return suspects.flatMap((suspect) => {
      const deprecation = confirmed(suspect, given);
      return deprecation
        ? { node: suspect.node, module: this.namespaces.sources.modules.ofFile(deprecation.origin.path), deprecation }
        : [];
    });
  }

  /** The route is that of the classes with the hooks, so that all their subclasses share it. */
  private trialFor(header: ClassHeader, cls: ClassNode): Trial | undefined {
    const { modules } = this.namespaces.sources;
    const hooked = this.headers.hookedHeaderOf(cls);
    const homes = referencesIn(hooked).map(({ file }) => modules.ofFile(file));
    // Answers are kept with a package, and those of a library must not depend on the project.
    const module = homes.find(({ home }) => home === "project") ?? homes[0];
    const reader = module && this.declared.readerOf(module)?.classCreation;
    const route = reader?.routeFrom(hooked);
    if (!reader || !route) return undefined;
    const named = [header.keywords.metaclass ?? [], header.bases].flat();
    return {
      vocabulary: new Vocabulary([...route.words, ...named.flatMap((each) => this.wordsInBodies(each))]),
      run: (shape) => reader.warningsOf(shape, route),
    };
  }

  /** A table of old names may be an attribute of an ancestor, or of its metaclass. */
  private wordsInBodies(shape: Shape): string[] {
    if (shape.kind !== "reference") return [];
    const { namespaces } = this;
    const ancestors = (referent: Referent | undefined): ClassNode[] =>
      ancestryOf(namespaces, classesOf(namespaces, referent)).classes;
    const classes = ancestors(namespaces.global(shape.file, shape.name));
    const metaclasses = classes
      .flatMap((each) => metaclassExpressionOf(each) ?? [])
      .flatMap((each) => ancestors(namespaces.referentOf(each)));
    return [...classes, ...metaclasses]
      .flatMap((each) => statementsOf(each.d.suite))
      .flatMap((each) => (each.nodeType === Kind.Assignment ? quotedWordsIn(each) : []));
  }

  /** `alone` runs a class in which `container` has only the given members. It gives `known` without any. */
  private suspectsIn(
    container: ParseNode,
    vocabulary: Vocabulary,
    alone: (members: Record<string, Shape>) => CreationWarning[],
    known: CreationWarning[],
  ): Suspect[] {
    const members: Member[] = this.shapes.membersOf(container)?.filter(({ isConditional }) => !isConditional) ?? [];
    return members.flatMap(({ name, node, value }) => {
      const key = vocabulary.simplifiedName(name);
      const shape = vocabulary.simplified(name, this.shapes.of(value));
      const given = alone({ [key]: shape });
      const own = given
        .filter((warning) => !known.some((each) => isSame(each, warning)))
        .map((warning) => ({ node, path: [name], warning }));
      if (!value || (shape.kind !== "class" && shape.kind !== "dict")) return own;
      const inner = this.suspectsIn(value, vocabulary, (members) => alone({ [key]: { ...shape, members } }), [
        ...known,
        ...given,
      ]);
      return [...own, ...inner.map((each) => ({ ...each, path: [name, ...each.path] }))];
    });
  }
}

function isSame({ deprecation: a }: CreationWarning, { deprecation: b }: CreationWarning): boolean {
  return a.origin.path === b.origin.path && a.origin.line === b.origin.line;
}

/** A loop may give one warning for each of several members, and then names each. */
function confirmed({ path, warning }: Suspect, given: CreationWarning[]): Deprecation | undefined {
  const same = given.filter((each) => isSame(each, warning)).map(({ deprecation }) => deprecation);
  const namesMember = ({ advice }: Deprecation): boolean =>
    advice.message?.split(/\W+/).includes(path.at(-1) ?? " ") ?? false;
  const deprecation = same.find(namesMember) ?? (namesMember(warning.deprecation) ? undefined : same[0]);
  if (!deprecation) return undefined;
  const name = [deprecation.target.name || [], path.length > 0 ? path : "__init_subclass__"].flat(2).join(".");
  return { ...deprecation, target: { ...deprecation.target, name, kind: path.length > 0 ? "attribute" : "method" } };
}
