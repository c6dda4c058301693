import { Catalog, type CatalogOptions } from "../catalog/catalog.ts";
import type { WarningStore } from "../catalog/declared.ts";
import { Registries } from "../catalog/registries.ts";
import type { StagedDeprecation } from "../catalog/staged.ts";
import { absorb } from "../model/absorbed-errors.ts";
import { causeOf, InputError } from "../model/errors.ts";
import type { Finding, Fix } from "../model/finding.ts";
import { memo } from "../model/maps.ts";
import { canBeCertain } from "../model/use.ts";
import type { Consulted } from "../python/flow/inference/project-search.ts";
import { type ImportPaths, Modules } from "../python/index/modules.ts";
import { Sources } from "../python/index/sources.ts";
import { allBut, type Body, NOBODY, readingFor } from "../python/syntax/body-reads.ts";
import { counterpartIn } from "../python/syntax/counterpart.ts";
import { ancestorsOf, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import { Program } from "../python/types/program.ts";
import type { Files } from "../workspace/files.ts";
import { isCSource } from "../workspace/source-kinds.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { explained } from "./absence/report.ts";
import { BodiesUsed } from "./bodies-used.ts";
import { checkCSource } from "./c/sources.ts";
import { checkCompileTime } from "./compile-time/check.ts";
import type { Context, Match } from "./context.ts";
import { findUses } from "./find-uses.ts";
import { deprecationFinding, merged, namesOf, plainFinding } from "./findings/build.ts";
import { FileReport } from "./findings/file-report.ts";
import { Locator } from "./findings/locator.ts";
import { explanationOf } from "./findings/provenance.ts";
import { type Fault, syntaxFaultIn } from "./findings/syntax-fault.ts";
import { unresolvedImportsOf } from "./findings/unresolved-imports.ts";
import { FileInference, ProjectInference } from "./lookup/inferred.ts";
import { EXHAUSTIVE_PLAN, type Plan } from "./prefilter/plan.ts";
import { Prefilter } from "./prefilter/prefilter.ts";
import { cDirectivesIn, directivesIn } from "./suppress/comments.ts";
import { excuseFor } from "./suppress/excuses.ts";

export interface FileResult {
  findings: Finding[];
  unresolvedImports: string[];
  /** How many possible findings were met, and left out for want of `--possible`. */
  hidden?: number;
  /** It has no finding, not even one that is suppressed or hidden. */
  isClean?: boolean;
  /** The prefilter left something for the evaluator. */
  isEvaluated?: boolean;
  consulted?: Consulted;
}

export type Progress = (stage: string, done: number, total: number) => void;

export interface CheckerOptions {
  store?: WarningStore;
  /** The results will be kept, so `bodiesUsed` has to be filled in. */
  isCached?: boolean;
  /** Gives the files of the run to the check of one file. */
  neighboursOf?: (path: string) => string[];
  /** Gives the rewrite of one use, if there is one. */
  proposeFix?: (context: Context, match: Match, locator: Locator) => Fix | null;
}

/** Checks files against one view of the workspace. All that it learns about a module serves the later files too. */
export class Checker {
  readonly catalog: Catalog;
  readonly inference: ProjectInference;
  readonly bodiesUsed: BodiesUsed;
  private readonly inferences = new Map<string, FileInference>();
  private prefilter: Prefilter;

  constructor(
    private readonly workspace: Workspace,
    private readonly files: Files,
    private readonly options: CheckerOptions = {},
  ) {
    const { settings } = workspace;
    // A comment is in use if it silences a finding that other flags would show.
    const wantsAll = settings.rules.includes("unused-ignore");
    const wants = (deprecation: StagedDeprecation): boolean =>
      deprecation.stage !== "current" &&
      (wantsAll ||
        ((settings.possible || canBeCertain(deprecation.when)) &&
          (!deprecation.lifecycle.soft ||
            deprecation.stage === "removed" ||
            settings.rules.includes("soft-deprecated"))));
    const catalogFor = (paths: ImportPaths, more: CatalogOptions): Catalog => {
      const modules = new Modules(files, paths);
      const registries = new Registries(modules, {
        files: settings.registries,
        removedBy: settings.removedBy,
        descriptions: settings.descriptions,
      });
      return new Catalog(new Sources(modules), registries, more);
    };
    const upgraded = workspace.upgraded && {
      catalog: catalogFor({ ...workspace, ...workspace.upgraded }, {}),
      dropped: workspace.upgraded.dropped,
    };
    this.catalog = catalogFor(workspace, { wants, store: options.store, upgraded, conventions: settings.conventions });
    this.inference = new ProjectInference(this.catalog, workspace.projectFiles, options.store);
    this.prefilter = new Prefilter(this.catalog, settings);
    this.bodiesUsed = new BodiesUsed(this.catalog.namespaces);
  }

  *check(paths: string[], onProgress?: Progress): Generator<[string, FileResult]> {
    // Every plan comes first, because they say which function bodies the evaluator can do without.
    const plans = new Map<string, Plan | undefined>();
    const faults = new Map<string, Fault | undefined>();
    for (const [index, path] of paths.entries()) {
      onProgress?.("Reading", index, paths.length);
      if (isCSource(path)) continue;
      const { plan, fault } = this.planFor(path, this.inferenceFor(path));
      plans.set(path, plan);
      this.bodiesUsed.addEvaluated(path, plan?.offsets() ?? []);
      faults.set(path, fault);
    }
    // The bounds take much memory, and are not needed again.
    this.renewPrefilter();
    const newProgram = (): Program =>
      new Program(this.catalog.namespaces, (path, start, end) => plans.get(path)?.touches(start, end) ?? false);
    let program = newProgram();
    for (const [index, path] of paths.entries()) {
      onProgress?.("Checking", index, paths.length);
      if (program.isFull) {
        this.bodiesUsed.addFromProgram(program);
        program = newProgram();
      }
      const plan = plans.get(path);
      const result = isCSource(path)
        ? this.checkC(path)
        : this.checkPython(path, faults.get(path), plan && { program, plan });
      yield [path, { ...result, isEvaluated: plan && true, consulted: this.inferences.get(path)?.consulted }];
      plans.delete(path);
      this.inferences.delete(path);
    }
    this.bodiesUsed.addFromProgram(program);
    this.renewPrefilter();
  }

  /**
   * For a file whose other code is known to be clean. If these bodies hold no finding, no candidate and no question for
   * inference, it gives what the proof of that has consulted.
   */
  proveIdle(path: string, bodies: readonly Body[]): Consulted | undefined {
    // That rule looks through a whole file for what may excuse a name.
    if (this.workspace.settings.rules.includes("private-name")) return undefined;
    const inference = new FileInference(this.inference, path, bodies);
    if (inference.candidateMembers().length > 0 || this.planFor(path, inference, bodies).plan) return undefined;
    return this.checkPython(path).isClean ? inference.consulted : undefined;
  }

  private renewPrefilter(): void {
    if (this.options.isCached) this.bodiesUsed.addFromBounds(this.prefilter.bounds);
    this.prefilter = new Prefilter(this.catalog, this.workspace.settings);
  }

  private inferenceFor(path: string): FileInference {
    return memo(this.inferences, path, () => new FileInference(this.inference, path));
  }

  /** There is no plan for a file that the evaluator need not see. */
  private planFor(
    path: string,
    inference: FileInference,
    bodies?: readonly Body[],
  ): { plan: Plan | undefined; fault: Fault | undefined } {
    const findFault = (): Fault | undefined => syntaxFaultIn(this.files.text(path), path.endsWith(".pyi"));
    if (this.workspace.settings.exhaustive) return { plan: EXHAUSTIVE_PLAN, fault: findFault() };
    try {
      const candidates = this.prefilter.candidatesIn(path, inference, bodies);
      const fault = this.catalog.sources.file(path).mayHaveFaults ? findFault() : undefined;
      // The tree of a file with a syntax error proves nothing.
      return { plan: fault ? EXHAUSTIVE_PLAN : candidates.isEmpty ? undefined : candidates, fault };
    } catch (error) {
      // Code that is nested too deeply for the prefilter is no error: the evaluator gets all of it.
      if (!(error instanceof RangeError)) absorb(error, path);
      // Bounds that were half worked out could be too small.
      this.renewPrefilter();
      return { plan: EXHAUSTIVE_PLAN, fault: findFault() };
    }
  }

  private checkC(path: string): FileResult {
    const { text, problem } = this.files.source(path);
    const locator = new Locator(this.files, this.workspace.cwd, path);
    const report = new FileReport(this.workspace.settings, locator, cDirectivesIn(text, locator.lines));
    // A C compiler takes any bytes, so only a file that gave no text at all is a problem.
    if (problem && !text) report.addUnchecked({ start: 0, end: 0 }, problem.message);
    checkCSource(this.catalog, text, report, this.workspace.cwd);
    return { findings: report.finish(), unresolvedImports: [] };
  }

  private checkPython(path: string, fault?: Fault, evaluation?: { program: Program; plan: Plan }): FileResult {
    const { text, problem } = this.files.source(path);
    const { settings, cwd } = this.workspace;
    const locator = new Locator(this.files, cwd, path);
    const report = new FileReport(
      settings,
      locator,
      directivesIn(text, locator.lines, () => this.catalog.sources.file(path)),
    );
    const trouble = problem ? { message: problem.message, offset: locator.lines.startOf(problem.line) } : fault;
    if (trouble) report.addUnchecked({ start: trouble.offset, end: trouble.offset }, trouble.message);
    try {
      readingFor(NOBODY, () => checkCompileTime(this.catalog, path, report, cwd));
      const file = evaluation?.program.bind(path);
      if (evaluation && file) {
        const { program, plan } = evaluation;
        const misspellings = settings.rules.includes("private-name") ? [] : undefined;
        const context: Context = {
          file,
          text,
          program,
          catalog: this.catalog,
          neighbours: () => this.options.neighboursOf?.(path) ?? this.workspace.files,
          inference: this.inferenceFor(path),
          mayWellHave: (node, names) => {
            const own = counterpartIn(this.catalog.sources.file(path), node);
            return own !== undefined && this.prefilter.wide.mayWellHave(own, names);
          },
          referents: new Map(),
          matches: [],
          misspellings,
        };
        try {
          findUses(context, plan);
        } finally {
          this.addFindings(context, report);
        }
      }
      const findings = report.finish();
      return {
        findings,
        isClean: report.isClean && findings.length === 0 && evaluation?.plan !== EXHAUSTIVE_PLAN,
        unresolvedImports: unresolvedImportsOf(this.catalog, path),
        hidden: report.hidden || undefined,
      };
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (process.env.SUNDOWN_DEBUG) console.error(path, error);
      evaluation?.program.reset();
      const cause = error instanceof RangeError ? "its code is nested too deeply" : causeOf(error).split("\n")[0];
      report.addUnchecked({ start: 0, end: 0 }, `The analysis of this file failed: ${cause}.`);
      return { findings: report.finish(), unresolvedImports: [] };
    }
  }

  private addFindings(context: Context, report: FileReport): void {
    const { locator } = report;
    for (const match of merged(context.matches).map(explained)) {
      const names = namesOf(this.catalog.namespaces, match);
      const finding = deprecationFinding(locator.locate(match.span), match, names[0] ?? "", this.workspace.cwd);
      if (match.subject.inferred)
        finding.inferred = explanationOf(match.subject.inferred, this.files, this.workspace.cwd);
      const offsets = [match.span.start, match.site.span.start, statementStart(match.site.node)];
      // A file with a match is checked again after any edit of its own.
      const [body] = this.catalog.sources.file(context.file.path).bodiesAt([match.span.start]);
      readingFor(allBut(body), () => {
        const kept = report.add(finding, { names, offsets, excuse: () => excuseFor(context, match, locator.lines) });
        if (kept && !kept.suppressed) kept.fix = this.options.proposeFix?.(context, match, locator) ?? null;
      });
    }
    for (const { node, span, symbol, message, suggestion } of context.misspellings ?? []) {
      const finding = {
        ...plainFinding(locator.locate(span), "private-name", message),
        symbol,
        replacements: suggestion ? [suggestion] : [],
      };
      report.add(finding, { names: [symbol], offsets: [span.start, statementStart(node)] });
    }
  }
}

/** A decorator is a statement of its own, and the `def` line is the first of a function. */
function statementStart(node: ParseNode): number {
  for (const [outer, inner] of ancestorsOf(node)) {
    if (inner.nodeType === Kind.Decorator) return inner.start;
    if (inner.nodeType === Kind.Function || inner.nodeType === Kind.Class) return inner.d.name.start;
    const isHeld =
      outer.nodeType === Kind.Suite || outer.nodeType === Kind.Module || outer.nodeType === Kind.StatementList;
    if (isHeld || inner.nodeType === Kind.If || inner.nodeType === Kind.Except || inner.nodeType === Kind.Case)
      return inner.start;
  }
  return node.start;
}
