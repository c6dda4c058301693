import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { append, memo } from "../model/maps.ts";
import { type Module, unitOf } from "../python/modules.ts";
import type { Namespaces } from "../python/namespaces.ts";
import type { Sources } from "../python/sources.ts";
import { readDocstrings } from "./docstrings/read.ts";
import { MarkReader } from "./marks/read.ts";
import { WarningReader } from "./warnings/read.ts";

/** Keeps what is read from a package's warnings between runs. */
export type WarningStore = (unit: Module, sources: Sources, read: (sources: Sources) => Deprecation[]) => Deprecation[];

/** What code declares, from every origin. A module is read when it is first asked about. */
export class Declared {
  private readonly marks: MarkReader;
  private readonly byModule = new Map<Module, Deprecation[]>();
  private readonly warningsByUnit = new Map<Module, Map<string, Deprecation[]>>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly typeshedExceptions: ReadonlySet<string>,
    private readonly store: WarningStore = (_unit, sources, read) => read(sources),
  ) {
    this.marks = new MarkReader(namespaces);
  }

  in(module: Module): Deprecation[] {
    return memo(this.byModule, module, () => [
      ...this.marks.read(module).filter((each) => module.home !== "stdlib" || !this.isMarkedInError(each)),
      ...this.warningsIn(module),
      ...readDocstrings(module, this.namespaces.sources),
    ]);
  }

  hasReadWarnings(module: Module): boolean {
    return this.warningsByUnit.has(unitOf(module));
  }

  warningsIn(module: Module): Deprecation[] {
    if (!module.source) return [];
    const unit = unitOf(module);
    const byModule = memo(this.warningsByUnit, unit, () => {
      const grouped = new Map<string, Deprecation[]>();
      const read = (sources: Sources): Deprecation[] => new WarningReader(sources).read(unit);
      for (const each of this.store(unit, this.namespaces.sources, read)) append(grouped, each.target.module, each);
      return grouped;
    });
    return byModule.get(module.name) ?? [];
  }

  /** The exceptions are listed by their public names, which may not be where typeshed defines them. */
  private isMarkedInError({ target }: Deprecation): boolean {
    const own = qualifiedName(target);
    return [...this.typeshedExceptions].some((name) => {
      if (name === own || !name.endsWith(`.${target.name}`)) return name === own;
      const { referent, rest } = this.namespaces.qualified(name);
      return referent.steps.some(({ qualified }) => [qualified, ...rest].join(".") === own);
    });
  }
}
