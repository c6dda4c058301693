import { Catalog } from "../catalog/catalog.ts";
import type { WarningStore } from "../catalog/declared.ts";
import type { Known } from "../catalog/known.ts";
import { Registries } from "../catalog/registries.ts";
import { causeOf, InputError } from "../model/errors.ts";
import type { Finding, Fix, Suppression } from "../model/finding.ts";
import { canBeCertain } from "../model/use.ts";
import { Program } from "../python/engine/program.ts";
import { Modules } from "../python/modules.ts";
import { Sources } from "../python/sources.ts";
import { ancestorsOf, Kind, type ParseNode } from "../python/syntax.ts";
import type { Files } from "../workspace/files.ts";
import { isCSource } from "../workspace/source-kinds.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { checkCSource } from "./c-sources.ts";
import type { Context, Sighting } from "./context.ts";
import { FileReport } from "./file-report.ts";
import { findUses } from "./find-uses.ts";
import { deprecationFinding, merged, namesOf, plainFinding } from "./findings.ts";
import { Locator } from "./locator.ts";
import { EVERYTHING } from "./sieve/interest.ts";
import { EXHAUSTIVE_PLAN, type Plan } from "./sieve/plan.ts";
import { Sieve } from "./sieve/sieve.ts";
import { cDirectivesIn, directivesIn } from "./suppress/comments.ts";
import { isInDeprecatedScope } from "./suppress/deprecated-scope.ts";
import { isExpected } from "./suppress/expected.ts";
import { isGuarded } from "./suppress/guards.ts";
import { type Fault, syntaxFaultIn } from "./syntax-fault.ts";
import { unresolvedImportsOf } from "./unresolved-imports.ts";

export interface FileResult {
  findings: Finding[];
  unresolvedImports: string[];
}

export type Progress = (stage: string, done: number, total: number) => void;

export interface CheckerOptions {
  store?: WarningStore;
  /** Gives the rewrite of one use, if there is one. */
  proposeFix?: (context: Context, sighting: Sighting, locator: Locator) => Fix | null;
}

/** Checks files against one view of the workspace. All that it learns about a module serves the later files too. */
export class Checker {
  readonly catalog: Catalog;
  private readonly sieve: Sieve;

  constructor(
    private readonly workspace: Workspace,
    private readonly files: Files,
    private readonly options: CheckerOptions = {},
  ) {
    const { settings } = workspace;
    const modules = new Modules(files, workspace);
    const registries = new Registries(modules, {
      files: settings.registries,
      removedBy: settings.removedBy,
      descriptions: settings.descriptions,
    });
    // A comment is in use if it silences a finding that other flags would show.
    const wantsAll = settings.rules.includes("unused-ignore");
    const wants = (known: Known): boolean =>
      known.stage !== "current" &&
      (wantsAll ||
        ((settings.possible || canBeCertain(known.when)) &&
          (!known.lifecycle.soft || known.stage === "removed" || settings.rules.includes("soft-deprecated"))));
    this.catalog = new Catalog(new Sources(modules), registries, { wants, store: options.store });
    this.sieve = new Sieve(this.catalog, {
      wantsPrivateNames: settings.rules.includes("private-name"),
      wantsPossible: settings.possible || wantsAll,
    });
  }

  *check(paths: string[], onProgress?: Progress): Generator<[string, FileResult]> {
    // Every plan comes first, because they say which function bodies the engine can leave unparsed.
    const plans = new Map<string, Plan | undefined>();
    const faults = new Map<string, Fault | undefined>();
    for (const [index, path] of paths.entries()) {
      onProgress?.("Reading", index, paths.length);
      if (isCSource(path)) continue;
      faults.set(path, syntaxFaultIn(this.files.text(path), path.endsWith(".pyi")));
      // The shape of a file with a syntax error cannot be trusted, so it is not sieved.
      plans.set(path, faults.get(path) ? EXHAUSTIVE_PLAN : this.planFor(path));
    }
    const newProgram = (): Program =>
      new Program(
        this.catalog.namespaces,
        (path, block) => plans.get(path)?.touches(block.headerEnd, block.end) ?? false,
      );
    let program = newProgram();
    for (const [index, path] of paths.entries()) {
      onProgress?.("Checking", index, paths.length);
      if (program.isFull) program = newProgram();
      yield [
        path,
        isCSource(path) ? this.checkC(path) : this.checkPython(program, path, plans.get(path), faults.get(path)),
      ];
      plans.delete(path);
    }
  }

  private planFor(path: string): Plan | undefined {
    if (this.workspace.settings.exhaustive) return EXHAUSTIVE_PLAN;
    try {
      return this.sieve.planFor(path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (process.env.SUNDOWN_DEBUG) console.error(path, error);
      return EXHAUSTIVE_PLAN;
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

  private checkPython(program: Program, path: string, plan: Plan | undefined, fault: Fault | undefined): FileResult {
    const { text, problem } = this.files.source(path);
    const { settings, cwd } = this.workspace;
    const locator = new Locator(this.files, cwd, path);
    const report = new FileReport(settings, locator, directivesIn(text, locator.lines));
    const trouble = problem ? { message: problem.message, offset: locator.lines.startOf(problem.line) } : fault;
    if (trouble) report.addUnchecked({ start: trouble.offset, end: trouble.offset }, trouble.message);
    try {
      const file = plan && program.bind(path);
      if (file) {
        const misspellings = settings.rules.includes("private-name") ? [] : undefined;
        const context: Context = {
          file,
          text,
          program,
          catalog: this.catalog,
          interest: EVERYTHING,
          referents: new Map(),
          sightings: [],
          misspellings,
        };
        try {
          findUses(context, plan);
        } finally {
          this.addFindings(context, report);
        }
      }
      return { findings: report.finish(), unresolvedImports: unresolvedImportsOf(this.catalog, path) };
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (process.env.SUNDOWN_DEBUG) console.error(path, error);
      program.reset();
      const cause = error instanceof RangeError ? "its code is nested too deeply" : causeOf(error).split("\n")[0];
      report.addUnchecked({ start: 0, end: 0 }, `The analysis of this file failed: ${cause}.`);
      return { findings: report.finish(), unresolvedImports: [] };
    }
  }

  private addFindings(context: Context, report: FileReport): void {
    const { locator } = report;
    for (const sighting of merged(context.sightings)) {
      const names = namesOf(this.catalog.namespaces, sighting);
      const finding = deprecationFinding(locator.locate(sighting.span), sighting, names[0] ?? "", this.workspace.cwd);
      const offsets = [sighting.span.start, sighting.site.span.start, statementStart(sighting.site.node)];
      const kept = report.add(finding, { names, offsets, excuse: () => excuseFor(context, sighting, locator) });
      if (kept && !kept.suppressed) kept.fix = this.options.proposeFix?.(context, sighting, locator) ?? null;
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

function excuseFor(context: Context, sighting: Sighting, { lines }: Locator): Suppression | undefined {
  if (isExpected(context, sighting)) return "expected";
  if (isGuarded(context, sighting)) return "guard";
  return isInDeprecatedScope(context, sighting.site.node, lines) ? "deprecated-scope" : undefined;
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
