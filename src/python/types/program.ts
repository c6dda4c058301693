import { basename } from "node:path";
import type {
  AnalyzerFileInfo,
  ImportLookup,
  ImportLookupResult,
} from "@zzzen/pyright-internal/dist/analyzer/analyzerFileInfo.js";
import { AnalyzerNodeInfoAccessor } from "@zzzen/pyright-internal/dist/analyzer/analyzerNodeInfo.js";
import type { Scope } from "@zzzen/pyright-internal/dist/analyzer/scope.js";
import { createTypeEvaluator } from "@zzzen/pyright-internal/dist/analyzer/typeEvaluator.js";
import type { TypeEvaluator } from "@zzzen/pyright-internal/dist/analyzer/typeEvaluatorTypes.js";
import { OperationCanceledException } from "@zzzen/pyright-internal/dist/common/cancellationUtils.js";
import { ExecutionEnvironment, getOffDiagnosticRuleSet } from "@zzzen/pyright-internal/dist/common/configOptions.js";
import { TextRangeDiagnosticSink } from "@zzzen/pyright-internal/dist/common/diagnosticSink.js";
import { PythonVersion } from "@zzzen/pyright-internal/dist/common/pythonVersion.js";
import { Uri } from "@zzzen/pyright-internal/dist/common/uri/uri.js";
import type { CancellationToken } from "vscode-languageserver";
import { absorb } from "../../model/absorbed-errors.ts";
import { memo } from "../../model/maps.ts";
import { fileOf, type Module } from "../index/modules.ts";
import type { Namespaces } from "../index/namespaces.ts";
import { STDLIB_STUBS } from "../index/typeshed.ts";
import { docstringsWithExamples, doctestOf } from "../syntax/doctests.ts";
import { HAS_PRIVATE_NAME } from "../syntax/mangling.ts";
import { type FunctionNode, Kind, type ModuleNode, type ParseNode } from "../syntax/nodes.ts";
import { parseFile } from "../syntax/parse.ts";
import { SourceFile } from "../syntax/source-file.ts";
import { bindModule } from "./binder.ts";
import { triedBefore } from "./fallback-imports.ts";
import { ImportResults } from "./import-results.ts";
import { mangleTree } from "./mangle-tree.ts";
import { NodeStore } from "./node-store.ts";
import { prepareTree, withoutIdleBodies } from "./prepare-tree.ts";
import { undoByOverwriting } from "./speculation.ts";
import { starredNames } from "./star-imports.ts";

undoByOverwriting();

/** Says which functions must be bound although no other code gets a type from their bodies. */
export type KeepsBody = (file: string, start: number, end: number) => boolean;

export interface BoundFile {
  path: string;
  module: Module;
  tree: ModuleNode;
  scope: Scope;
  /** Those that have to be checked. They are bound with the tree, and are not among its statements. */
  doctests: FunctionNode[];
}

/** The stubs in which Pyright gives certain classes a special meaning. */
const SPECIAL_STUBS = new Set(
  "builtins collections asyncio.futures asyncio.tasks dataclasses abc enum queue string.templatelib types warnings".split(
    " ",
  ),
);
/** Pyright's own default. Past it, the evaluator gives up on a function's code flow. */
const MAX_CODE_COMPLEXITY = 768;
/** From this complexity on, the evaluator infers a function's result once, and not again for each call. */
const NO_INFERENCE_PER_CALL = 8;
/** About one step for each expression that is evaluated. */
const STEPS_PER_QUESTION = 15_000;
/** The questions in one function go through the same code, so after a few have failed, most of the others will. */
const FAILURES_PER_FUNCTION = 2;
const STEPS_AFTER_FAILURES = 300;
/** The trees and types of this many steps take about a gigabyte. */
const STEPS_PER_PROGRAM = 1_000_000;

/**
 * Parses and binds files as the evaluator asks for them. It stands in for Pyright's `Program`, so that imports
 * resolve by `Modules`, text comes from `Files`, and a tree can be mangled and trimmed before it is bound.
 */
export class Program {
  readonly nodes: AnalyzerNodeInfoAccessor;
  evaluator: TypeEvaluator;
  /** The functions that the evaluator has looked at, or inside. */
  readonly functionsMet = new Set<FunctionNode>();
  private readonly store = new NodeStore();
  private readonly files = new Map<string, BoundFile | undefined>();
  private readonly lookups = new Map<string, ImportLookupResult>();
  private readonly starred = new Map<string, ImportLookupResult>();
  private readonly filesByTree = new Map<object, BoundFile>();
  private readonly imports: ImportResults;
  private readonly environment: ExecutionEnvironment;
  private readonly rules = getOffDiagnosticRuleSet();
  /** How often the evaluator gave up in each function, or at the top of a module. */
  private readonly failures = new Map<ParseNode, number>();
  private steps = 0;

  constructor(
    readonly namespaces: Namespaces,
    private readonly keepsBody: KeepsBody,
  ) {
    const { modules, pythonVersion } = namespaces.sources;
    const [major = 3, minor = 0] = pythonVersion.split(".").map(Number);
    const version = PythonVersion.create(major, minor);
    // With no platform, the branches of every platform are live.
    this.environment = new ExecutionEnvironment("", Uri.empty(), this.rules, version, undefined, []);
    this.nodes = new AnalyzerNodeInfoAccessor(this.store, this.store);
    this.imports = new ImportResults(modules);
    this.evaluator = this.createEvaluator();
  }

  /** `undefined` while the file is being bound, which a cycle of star imports can meet. */
  bind(path: string): BoundFile | undefined {
    if (this.files.has(path)) return this.files.get(path);
    this.files.set(path, undefined);
    const file = this.parseAndBind(path);
    this.files.set(path, file);
    this.filesByTree.set(file.tree.a, file);
    return file;
  }

  fileOf(node: ParseNode): BoundFile | undefined {
    return this.filesByTree.get(node.a);
  }

  moduleAt(uri: Uri): Module | undefined {
    const path = this.imports.pathOf(uri);
    return path === undefined ? undefined : this.namespaces.sources.modules.ofFile(path);
  }

  /** Gives up on a question that takes the evaluator through too much code. Its answer is then unknown. */
  withinBudget<T>(ask: () => T, about?: ParseNode): T | undefined {
    const code = about && functionAround(about);
    const failures = (code && this.failures.get(code)) ?? 0;
    const budget = failures < FAILURES_PER_FUNCTION ? STEPS_PER_QUESTION : STEPS_AFTER_FAILURES;
    let steps = 0;
    const token: CancellationToken = {
      get isCancellationRequested() {
        return ++steps > budget;
      },
      onCancellationRequested: () => ({ dispose: () => undefined }),
    };
    try {
      return this.evaluator.runWithCancellationToken(token, ask);
    } catch (error) {
      if (!OperationCanceledException.is(error)) throw error;
      if (code) this.failures.set(code, failures + 1);
      if (error.isTypeCacheInvalid) this.reset();
      return undefined;
    } finally {
      this.steps += steps;
    }
  }

  /** It holds so much that a new one should take its place. */
  get isFull(): boolean {
    return this.steps > STEPS_PER_PROGRAM;
  }

  /** Forgets every type. After a failure, the evaluator's stacks cannot be trusted. */
  reset(): void {
    this.evaluator.disposeEvaluator();
    this.evaluator = this.createEvaluator();
  }

  private createEvaluator(): TypeEvaluator {
    const options = {
      printTypeFlags: 0,
      logCalls: false,
      minimumLoggingThreshold: 0,
      evaluateUnknownImportsAsAny: false,
      verifyTypeCacheEvaluatorFlags: false,
      nodeInfoReader: this.store.watched((node) => this.functionsMet.add(node)),
      maxCodeComplexity: MAX_CODE_COMPLEXITY,
    };
    return createTypeEvaluator(this.lookUp, options, (work) => work);
  }

  private readonly lookUp: ImportLookup = (wanted) => {
    const { modules } = this.namespaces.sources;
    // By name, the evaluator asks only for the stubs of the type system.
    const module = Uri.is(wanted)
      ? undefined
      : modules.resolve(wanted.nameParts.join("."), modules.resolve("builtins"));
    const path = Uri.is(wanted) ? this.imports.pathOf(wanted) : module && fileOf(module);
    if (!path) return undefined;
    const known = this.lookups.get(path);
    const file = known ? undefined : this.bindDependency(path);
    if (!file) return known;
    const exported = this.nodes.getDunderAllInfo(file.tree);
    const result = {
      symbolTable: file.scope.symbolTable,
      dunderAllNames: exported?.names,
      usesUnsupportedDunderAllForm: exported?.usesUnsupportedDunderAllForm ?? false,
      docString: undefined,
      isInPyTypedPackage: false,
    };
    this.lookups.set(path, result);
    return result;
  };

  private readonly lookUpNames: ImportLookup = (wanted) => {
    const path = Uri.is(wanted) ? this.imports.pathOf(wanted) : undefined;
    return path === undefined ? undefined : memo(this.starred, path, () => starredNames(this.namespaces, path));
  };

  private bindDependency(path: string): BoundFile | undefined {
    try {
      return this.bind(path);
    } catch (error) {
      absorb(error, path);
      // A module that cannot be bound is one whose names are unknown. That is no fault of the file that imports it.
      return undefined;
    }
  }

  private parseAndBind(path: string): BoundFile {
    const { sources } = this.namespaces;
    const module = sources.modules.ofFile(path);
    const isStubFile = path.endsWith(".pyi");
    const isKept = (start: number, end: number): boolean => this.keepsBody(path, start, end);
    const text = isStubFile ? sources.untrackedText(path) : withoutIdleBodies(sources.untrackedText(path), isKept);
    const { output } = parseFile(text, isStubFile);
    const { parseTree: tree, importedModules, futureImports, lines, typingSymbolAliases } = output;
    // The tree is its own and not that of `Sources`, because it is changed and the binder marks it.
    const source = new SourceFile(path, sources.untrackedText(path), tree);
    const unannotated = prepareTree(sources, source, isKept);
    const examples = docstringsWithExamples(source, isKept).flatMap((docstring) => doctestOf(docstring) ?? []);
    const doctests = examples.map(({ node }) => node);
    importedModules.push(...examples.flatMap(({ imports }) => imports));
    if (HAS_PRIVATE_NAME.test(text)) mangleTree(tree, !isStubFile && !futureImports.has("annotations"));
    for (const each of importedModules) {
      const [node, result] = this.imports.resolve(each, module);
      const tried = result.isImportFound ? undefined : triedBefore(each.nameNode);
      const instead = tried && importedModules.findLast(({ nameNode }) => nameNode === tried);
      this.nodes.setImportInfo(node, instead ? this.imports.resolve(instead, module)[1] : result);
    }

    const stdlibName = path.startsWith(STDLIB_STUBS) ? module.name : "";
    const isTypingExtensionsStubFile = basename(path) === "typing_extensions.pyi";
    const builtins = sources.modules.resolve("builtins")?.stub;
    const fileInfo: AnalyzerFileInfo = {
      importLookup: this.lookUpNames,
      futureImports,
      builtinsScope: builtins ? this.bind(builtins)?.scope : undefined,
      diagnosticSink: new TextRangeDiagnosticSink(lines),
      executionEnvironment: this.environment,
      diagnosticRuleSet: this.rules,
      lines,
      typingSymbolAliases,
      definedConstants: new Map(),
      fileId: path,
      fileUri: this.imports.uriOf(path),
      moduleName: module.name,
      isStubFile,
      isTypingStubFile: stdlibName === "typing" || isTypingExtensionsStubFile,
      isTypingExtensionsStubFile,
      isTypeshedStubFile: stdlibName === "_typeshed" || stdlibName === "_typeshed._type_checker_internals",
      isBuiltInStubFile: SPECIAL_STUBS.has(stdlibName),
      isInPyTypedPackage: false,
      ipythonMode: 0,
      accessedSymbolSet: new Set(),
    };
    this.nodes.setFileInfo(tree, fileInfo);
    const { statements } = tree.d;
    tree.d.statements = [...statements, ...doctests];
    bindModule(tree, fileInfo, this.nodes);
    tree.d.statements = statements;
    // Inference for each call walks a body again with the call's types, and so on down: it can take minutes.
    for (const node of unannotated)
      this.nodes.setCodeFlowComplexity(node, Math.max(this.nodes.getCodeFlowComplexity(node), NO_INFERENCE_PER_CALL));
    return { path, module, tree, scope: this.nodes.getScope(tree) as Scope, doctests };
  }
}

function functionAround(node: ParseNode): ParseNode {
  return node.nodeType === Kind.Function || !node.parent ? node : functionAround(node.parent);
}
