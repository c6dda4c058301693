import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import type { Description } from "../model/description.ts";
import { append, memo } from "../model/maps.ts";
import { type Module, unitOf } from "../python/index/modules.ts";
import type { Namespaces } from "../python/index/namespaces.ts";
import type { Sources } from "../python/index/sources.ts";
import { EVERYONE, readingFor } from "../python/syntax/body-reads.ts";
import { mangledPath } from "../python/syntax/mangling.ts";
import { Library } from "../warnings/interpreter/library.ts";
import { type Recall, WarningReader } from "../warnings/read.ts";
import { isAheadOfInstalled } from "./bundled-stubs.ts";
import { readDocstrings } from "./docstrings/read.ts";
import { MarkReader } from "./marks/read.ts";
import type { Registries } from "./registries.ts";

/** Keeps what is read from a package's warnings between runs. The reader must take its code from the sources given. */
export type WarningStore = (
  unit: Module,
  sources: Sources,
  descriptions: readonly Description[],
) => { sources: Sources; recall: Recall };

const inMemory: WarningStore = (_unit, sources) => {
  const answers = new Map<string, unknown>();
  return { sources, recall: <T>(question: string, answer: () => T) => memo(answers, question, answer) as T };
};

/** What code declares, from every origin. Names are dotted, after mangling, and the module's own is empty. */
export class Declared {
  private readonly marks: MarkReader;
  private readonly stated = new Map<Module, Map<string, Deprecation[]>>();
  /** By package. */
  readonly readers = new Map<Module, WarningReader>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly registries: Registries,
    private readonly store: WarningStore = inMemory,
  ) {
    this.marks = new MarkReader({ namespaces, descriptions: registries.descriptions });
  }

  in(module: Module): Deprecation[] {
    return [...this.statedIn(module).values(), this.asWritten(module, this.readerOf(module)?.allIn(module))].flat();
  }

  at(module: Module, path: string): Deprecation[] {
    return [
      ...(this.statedIn(module).get(path) ?? []),
      ...this.asWritten(module, this.readerOf(module)?.at(module, path)),
    ];
  }

  /** The members of a class that may be deprecated. */
  candidatesIn(module: Module, path: string): string[] {
    const stated = [...this.statedIn(module).keys()].filter(
      (each) => each.startsWith(`${path}.`) && !each.includes(".", path.length + 1),
    );
    return [
      ...stated.map((each) => each.slice(path.length + 1)),
      ...(this.readerOf(module)?.suspectsIn(module, path) ?? []),
    ];
  }

  /** What marks and docstrings say, which is read for a whole module at once. */
  statedIn(module: Module): ReadonlyMap<string, Deprecation[]> {
    return memo(this.stated, module, () => {
      const byPath = new Map<string, Deprecation[]>();
      const marked = this.marks.read(module).filter((each) => this.holds(each, module));
      for (const each of this.asWritten(module, [...marked, ...readDocstrings(module, this.namespaces.sources)]))
        append(byPath, mangledPath(each.target.name), each);
      return byPath;
    });
  }

  hasReadWarnings(module: Module): boolean {
    return this.readers.has(unitOf(module));
  }

  readerOf(module: Module): WarningReader | undefined {
    if (!module.source) return undefined;
    const unit = unitOf(module);
    return memo(this.readers, unit, () => {
      const descriptions = this.registries.descriptions.filter(({ kind }) => kind !== "field");
      const { sources, recall } = this.store(unit, this.namespaces.sources, descriptions);
      const shared: Recall = (question, answer) => recall(question, () => readingFor(EVERYONE, answer));
      return new WarningReader(new Library(sources, descriptions), unit, shared);
    });
  }

  /** The readers see a Cython module as one Python text. This goes back to its files, and drops what only C can reach. */
  private asWritten({ source }: Module, deprecations: Deprecation[] = []): Deprecation[] {
    if (deprecations.length === 0) return deprecations;
    const { sources } = this.namespaces;
    return deprecations
      .filter(({ target }) => !sources.cython(source)?.cOnly.has(target.name))
      .map((each) => {
        const written = sources.cython(each.origin.path)?.origins[each.origin.line - 1];
        return written ? { ...each, origin: { ...each.origin, ...written } } : each;
      });
  }

  /** typeshed marks some names that the installed code does not deprecate. */
  private holds(mark: Deprecation, module: Module): boolean {
    if (module.home === "stdlib") return !this.isMarkedInError(mark);
    return !isAheadOfInstalled(this.namespaces.sources.modules.files, mark, () => this.registries.packages.of(module));
  }

  /** The exceptions are listed by their public names, which may not be where typeshed defines them. */
  private isMarkedInError({ target }: Deprecation): boolean {
    const own = qualifiedName(target);
    return [...this.registries.typeshedExceptions].some((name) => {
      if (name === own || !name.endsWith(`.${target.name}`)) return name === own;
      const { referent, rest } = this.namespaces.qualified(name);
      return referent.steps.some(({ qualified }) => [qualified, ...rest].join(".") === own);
    });
  }
}
