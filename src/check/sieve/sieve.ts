import type { Catalog } from "../../catalog/catalog.ts";
import { concernsCall } from "../../model/condition.ts";
import type { Block } from "../../python/blocks.ts";
import { HAS_PRIVATE_NAME } from "../../python/mangled-name.ts";
import { importsIn } from "../../python/outline.ts";
import { expectedOf, isTypeAlias } from "../../python/rough/binders.ts";
import type { RoughClass } from "../../python/rough/classes.ts";
import { type Clause, decoratorsOf } from "../../python/rough/clauses.ts";
import { RoughFunction } from "../../python/rough/functions.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { World } from "../../python/rough/world.ts";
import { environmentVariables } from "../environment-variables.ts";
import { knownsOfImport } from "../module-imports.ts";
import { TRUTH } from "../special-methods.ts";
import { LOOPING, scanPieces } from "./expressions.ts";
import { Questions } from "./interest.ts";
import { type Plan, planOf } from "./plan.ts";
import type { Scan } from "./questions.ts";
import { Suspects } from "./suspects.ts";

export interface SieveOptions {
  wantsPrivateNames: boolean;
  wantsPossible: boolean;
}

const DYNAMIC_IMPORT = /(?:import_module|__import__)\(\s*(?:name\s*=\s*)?["']([\w.]+)["']/g;
const WITH = ["__enter__", "__exit__", "__aenter__", "__aexit__"];
const METHODS = new Map(
  Object.entries({
    if: TRUTH,
    elif: TRUTH,
    while: TRUTH,
    assert: TRUTH,
    for: LOOPING,
    with: WITH,
  }),
);
const NAMES_NOTHING = new Set(["import", "from", "global", "nonlocal"]);

/** Finds the lines that could hold a finding, and the questions worth asking there, without a parse. */
export class Sieve {
  private readonly world: World;
  private readonly suspects: Suspects;

  constructor(
    private readonly catalog: Catalog,
    private readonly options: SieveOptions,
  ) {
    this.world = new World(catalog.namespaces);
    this.suspects = new Suspects(catalog);
  }

  /** `undefined` for a file that need not be parsed. */
  planFor(file: string): Plan | undefined {
    const globals = this.world.scopeOf(file);
    const blocks = this.catalog.sources.blocksOf(file);
    const scan = new FileScan(this.catalog, this.suspects, this.options, globals);
    scan.body(globals.ofStatements(blocks), globals);
    return scan.found.length > 0 ? planOf(scan.found) : undefined;
  }
}

class FileScan {
  readonly found: Questions[] = [];
  private readonly innerNames: Set<string>;
  /** Patterns for the uses that no name in the code leads to. */
  private readonly markers: RegExp[];

  constructor(
    private readonly catalog: Catalog,
    private readonly suspects: Suspects,
    private readonly options: SieveOptions,
    private readonly globals: Scope,
  ) {
    const { module, file, text } = globals;
    const stated = [...catalog.declared.statedIn(module).keys()].filter((path) => path.includes("."));
    this.innerNames = new Set(stated.map((path) => path.slice(path.lastIndexOf(".") + 1)));
    const named =
      text.includes("import_") || text.includes("__import__")
        ? [...text.matchAll(DYNAMIC_IMPORT)].map(([, name = ""]) => name)
        : [];
    const variables = /environ|etenv|putenv/.test(text)
      ? environmentVariables(catalog, file).map(({ target }) => target.name)
      : [];
    const quoted = [
      ...named.filter((name) => name.startsWith(".") || knownsOfImport(catalog, name, module).length > 0),
      ...variables.filter((name) => text.includes(name)),
    ];
    this.markers = [
      ...quoted.map((name) => new RegExp(`["']${name.replace(/\W/g, ".")}["']`)),
      ...(options.wantsPrivateNames && HAS_PRIVATE_NAME.test(text) ? [HAS_PRIVATE_NAME] : []),
    ];
  }

  /** `home` is the scope that the definitions in the body stand in. */
  body(scope: Scope, home = scope): void {
    const own = scope.kind === "class" ? this.catalog.membersOf(scope.module, scope.path).suspects : undefined;
    const innerNames = own?.size ? new Set([...this.innerNames, ...own]) : this.innerNames;
    for (const [block, clauses] of scope.lines()) {
      this.line(scope, block.headerStart, block.headerEnd, (scan) => {
        for (const clause of clauses)
          this.clause(innerNames === scan.innerNames ? scan : { ...scan, innerNames }, clause, block);
      });
    }
    for (const block of scope.blocks) {
      if (block.kind === "other") continue;
      this.line(scope, block.start, block.headerStart, (scan) =>
        scanPieces({ ...scan, innerNames }, decoratorsOf(scope.text, block), "callee"),
      );
      if (block.kind === "def") this.function(new RoughFunction(home, [block]), block);
      else this.class(scope.world.classOf(home, block));
    }
  }

  private line(scope: Scope, start: number, end: number, visit: (scan: Scan) => void): void {
    if (start === end) return;
    const questions = new Questions(start, end);
    visit({
      scope,
      questions,
      suspects: this.suspects,
      wantsPossible: this.options.wantsPossible,
      innerNames: this.innerNames,
    });
    if (this.markers.some((marker) => marker.test(scope.text.slice(start, end)))) questions.add("name");
    if (questions.count > 0) this.found.push(questions);
  }

  private clause(scan: Scan, clause: Clause, { start, end }: Block): void {
    const { keyword, targets, annotation, value } = clause;
    const { scope, questions } = scan;
    if (NAMES_NOTHING.has(keyword)) {
      if (this.importsDeprecated(scope.text.slice(start, end))) questions.add("name");
      return;
    }
    // A class pattern reads attributes that it does not name.
    if (keyword === "case" && scope.text.slice(start, end).includes("(")) questions.add("name");
    const isUnpacked = targets.some(
      (target) => target.length > 1 || (typeof target[0] === "object" && !target[0].name),
    );
    for (const target of targets) {
      const stores = target.filter((piece) => typeof piece === "object" && (piece.links.length > 0 || !piece.name));
      if (stores.length > 0) scanPieces(scan, stores, "target");
    }
    if (annotation.length > 0) scanPieces(scan, annotation, "type");
    const methods = METHODS.get(keyword) ?? (isUnpacked ? LOOPING : undefined);
    scanPieces(
      scan,
      value,
      isTypeAlias(clause) ? "type" : keyword === "del" || keyword === "with" ? "target" : "value",
      methods,
      () => expectedOf(scope, clause),
    );
  }

  private importsDeprecated(code: string): boolean {
    const {
      catalog,
      globals: { module },
    } = this;
    return [...importsIn(code)].some(
      ({ spelled, name }) =>
        knownsOfImport(catalog, spelled, module).length > 0 ||
        (name !== null &&
          name !== "*" &&
          this.suspects
            .ofReferent(catalog.namespaces.imported({ module: spelled, name }, module))
            .knowns.some(({ when }) => !concernsCall(when))),
    );
  }

  private function(defined: RoughFunction, block: Block): void {
    const scope = defined.headerScope(block);
    const { result, typeParameters } = defined.headerOf(block);
    // A type comment for the signature stands between the header and the body.
    this.line(scope, block.headerStart, result.includes("->") ? block.bodyStart : block.headerEnd, (scan) => {
      for (const { annotation, fallback } of [...typeParameters, ...defined.formalsOf(block)]) {
        scanPieces(scan, annotation, "type");
        scanPieces(scan, fallback, "value");
      }
      scanPieces(scan, result, "type");
      const name = scope.mangled(block.name);
      const bases = /override/.test(scope.text.slice(block.start, block.headerStart)) ? scope.owner?.parents() : [];
      if (bases?.some((base) => this.suspects.ofMember(base, name).length > 0)) scan.questions.add("member", name);
    });
    this.body(defined.scopeOf(block));
  }

  private class(defined: RoughClass): void {
    const { suspects } = this;
    const { block, header } = defined;
    this.line(defined.outer, block.headerStart, block.headerEnd, (scan) => {
      for (const { annotation } of header.typeParameters) scanPieces(scan, annotation, "type");
      scanPieces(scan, header.inside, "value");
      const hooks = [
        ...defined.parents().flatMap((base) => suspects.ofMember(base, "__init_subclass__")),
        ...defined.metaclasses().flatMap((meta) => suspects.ofCall(meta)),
      ];
      if (hooks.length > 0) scan.questions.add("member", "__init_subclass__");
    });
    this.body(defined.body);
  }
}
