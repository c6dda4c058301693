/**
 * When a line runs. This is the one model that findings and fixes share: it decides the preconditions of a line with the
 * versions that are installed, or with another version of one package.
 */
import { normalisedPackage, PYTHON } from "../../catalog/staged.ts";
import { lastPart } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Truth } from "../../model/use.ts";
import { scopeOf, walkOwnCode } from "../../python/index/scopes.ts";
import { type Assumptions, versionTruth } from "../../python/index/version-tests.ts";
import { boolean, combined, type Known } from "../../python/index/version-values.ts";
import { keywordOf } from "../../python/syntax/literals.ts";
import { endOf, Kind, lastNameOf, Operator, type ParseNode, statementsOf } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { Context, Match } from "../context.ts";
import { asWritten } from "./as-written.ts";
import { assignedValueAt } from "./assigned-values.ts";
import { knownCall } from "./known-functions.ts";
import { libraryVersionAt, type Supposed } from "./library-versions.ts";
import { type Precondition, preconditionsOf } from "./preconditions.ts";
import { attributesTried, importsTried, type Probe, packageProbed, probeAt } from "./probes.ts";

type Attempt = Extract<Precondition, { block: ParseNode }>;

export const IMPORT_ERRORS = ["ImportError", "ModuleNotFoundError"];
export const ATTRIBUTE_ERRORS = ["AttributeError", "NameError"];
/** How many private functions, and flags that other branches set, are followed in a row. */
const MAX_DEPTH = 5;

/** A handler for everything is there for other failures, unless all that it guards is imports. */
export function catches({ block, errors }: Attempt, wanted: string[]): boolean {
  if (errors.some((name) => wanted.includes(name))) return true;
  const isBroad = errors.includes("Exception") || errors.includes("BaseException");
  return (
    isBroad &&
    wanted.includes("ImportError") &&
    block.nodeType === Kind.Suite &&
    statementsOf(block).every(isImportOrFlag)
  );
}

function isImportOrFlag(node: ParseNode): boolean {
  const isFlag = node.nodeType === Kind.Assignment && node.d.rightExpr.nodeType === Kind.Constant;
  return isFlag || node.nodeType === Kind.Import || node.nodeType === Kind.ImportFrom;
}

/** For one use, because a test such as `hasattr(x, "read")` is about versions only if it bears on the API used. */
export class Reachability implements Assumptions {
  readonly python: string;
  /** The probes that bear on the use, among the tests that were decided so far. */
  readonly probes: Probe[] = [];
  private readonly verdicts = new Map<ParseNode, boolean>();
  private depth = 0;
  private lostVersions = 0;

  constructor(
    private readonly context: Context,
    private readonly match: Match,
    private readonly supposed?: Supposed,
  ) {
    this.python = supposed?.package === PYTHON ? supposed.version : context.catalog.sources.pythonVersion;
  }

  preconditionsOf(node: ParseNode): Precondition[] {
    return preconditionsOf(this.context.catalog.namespaces, asWritten(this.context, node));
  }

  /** False only where the versions rule the line out. */
  canRun(node: ParseNode): boolean {
    if (this.depth > MAX_DEPTH) return true;
    return memo(this.verdicts, node, () => {
      this.verdicts.set(node, true);
      this.depth++;
      const runs = this.preconditionsOf(node).every((each) => this.canHold(each, node));
      this.depth--;
      return runs;
    });
  }

  private canHold(precondition: Precondition, node: ParseNode): boolean {
    switch (precondition.kind) {
      case "test": {
        const { test, holds } = precondition;
        const before = this.lostVersions;
        const truth = this.truthOf(test);
        if (truth !== undefined) return truth === holds;
        // Behind a test of a version that cannot be decided, an old name is most likely there for an old version.
        const isBehind = scopeOf(test).parent || endOf(test.parent ?? test) > node.start;
        return !(isBehind && this.lostVersions > before);
      }
      case "reference":
        return precondition.references.some((reference) => this.canRun(reference));
      case "fallback":
        return this.succeeds(precondition) !== true;
      case "success":
        return this.succeeds(precondition) !== false;
      case "attempt":
        // A flag that is set after an import that fails is never set.
        return !(node.nodeType === Kind.Name && this.depth > 1 && this.succeeds(precondition) === false);
    }
  }

  private truthOf(test: ParseNode): Truth {
    return versionTruth(this.context.catalog.sources, test, this);
  }

  lostVersion(): void {
    this.lostVersions++;
  }

  /** Whether a block finds the names that it tries. Unknown if its handler is there for something else. */
  succeeds(attempt: Attempt): Truth {
    const { context, match } = this;
    const { block, errors } = attempt;
    const imports = catches(attempt, IMPORT_ERRORS) ? importsTried(context, block) : [];
    const attributes = catches(attempt, ATTRIBUTE_ERRORS) ? attributesTried(context, block) : [];
    // What is tried before a fallback is something else, even under the same name: `lib.common.old`, then `lib.old`.
    const answerTo = (probe: Probe): boolean =>
      attempt.kind === "fallback" ? (probe.exists ?? true) : this.answerTo(probe);
    const truths = [
      ...imports.map(({ exists, isUninstalled }) => (isUninstalled && this.isRemoved ? undefined : (exists ?? true))),
      ...attributes.filter((probe) => this.bearsOnUse(probe)).map(answerTo),
    ];
    if (match.parameter && errors.includes("TypeError") && this.triesOtherArguments(block)) truths.push(true);
    if (truths.length === 0 && this.onlyReadsVersions(block)) return true;
    return truths.length > 0 ? combined(truths, false) : undefined;
  }

  /** `try: VERSION = version("lib")`, `except PackageNotFoundError: VERSION = None`. */
  private onlyReadsVersions(block: ParseNode): boolean {
    const statements = block.nodeType === Kind.Suite ? statementsOf(block) : [block];
    return statements.every((each) => each.nodeType === Kind.Assignment && this.truthOf(each.d.rightExpr) === true);
  }

  /** `try: draw(ink=1)`, `except TypeError: draw(colour=1)`. */
  private triesOtherArguments(block: ParseNode): boolean {
    const { site, parameter } = this.match;
    let isFound = false;
    walkOwnCode(block, (node) => {
      const isSameCallee = node.nodeType === Kind.Call && lastNameOf(node.d.leftExpr) === lastNameOf(site.node);
      const isUse = node.start <= site.node.start && site.node.start < node.start + node.length;
      isFound ||= isSameCallee && !isUse && !keywordOf(node, parameter ?? "");
    });
    return isFound;
  }

  factAt(node: ParseNode, evaluate: (node: ParseNode) => Known): Known {
    const version = libraryVersionAt(this.context.catalog, node, evaluate, this.supposed);
    const probe = version ? undefined : probeAt(this.context, node);
    if (!probe || !this.bearsOnUse(probe)) return version;
    const answer = this.answerTo(probe);
    if (node.nodeType === Kind.BinaryOperation) return boolean(answer !== (node.d.operator === Operator.NotIn));
    if (node.nodeType !== Kind.Call || lastNameOf(node.d.leftExpr) === "hasattr") return boolean(answer);
    const fallback = lastNameOf(node.d.leftExpr) === "getattr" ? node.d.args[2] : undefined;
    return answer ? { kind: "object" } : fallback ? evaluate(fallback.d.valueExpr) : { kind: "none" };
  }

  parsedBy(call: ParseNode): "version" | "specifier" | undefined {
    const purpose = knownCall(this.context.catalog.namespaces, call)?.does;
    return purpose === "parse-version" ? "version" : purpose === "parse-specifier" ? "specifier" : undefined;
  }

  readonly assignedValueAt = assignedValueAt;

  private get isRemoved(): boolean {
    return this.match.deprecations[0].stage === "removed";
  }

  private isOwnName({ name }: Probe): boolean {
    const { site, deprecations } = this.match;
    const { module, name: path } = deprecations[0].target;
    return name === lastPart(path || module) || name === lastNameOf(site.node) || name === this.match.parameter;
  }

  /** It asks for the API itself or a name in its advice, or about the same receiver or the same package. */
  private bearsOnUse(probe: Probe): boolean {
    const { site, deprecations } = this.match;
    const textOf = (node: ParseNode): string => sourceFileOf(node).textOf(node);
    const receiver = site.node.nodeType === Kind.MemberAccess ? textOf(site.node.d.leftExpr) : undefined;
    const probed = packageProbed(this.context, probe);
    return (
      this.isOwnName(probe) ||
      (this.match.parameter !== null && probe.callee === lastNameOf(site.node)) ||
      deprecations.some(({ advice }) => advice.replacements.some(({ name }) => lastPart(name) === probe.name)) ||
      (probe.name.includes("_") &&
        deprecations.some(({ advice }) => advice.message?.split(/\W/).includes(probe.name))) ||
      (probe.owner !== undefined && textOf(probe.owner) === receiver) ||
      (probed !== undefined && normalisedPackage(probed) === normalisedPackage(deprecations[0].package)) ||
      (!probe.owner && !probe.callee && this.isRemoved && !probe.isUninstalled)
    );
  }

  /** Code asks for a name that some version has, so one that is not known to be missing is taken to be there. */
  private answerTo(probe: Probe): boolean {
    this.probes.push(probe);
    const { parameter } = this.match;
    return (parameter ? probe.name === parameter : this.isOwnName(probe)) ? !this.isRemoved : (probe.exists ?? true);
  }
}
