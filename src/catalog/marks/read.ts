import { type Deprecation, suggested, UNKNOWN_LIFECYCLE } from "../../model/deprecation.ts";
import type { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import { factsIn } from "../../model/message-facts.ts";
import { canRun } from "../../python/index/branches.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Referent } from "../../python/index/referent.ts";
import type { Scope } from "../../python/index/scopes.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import type { NameNode, ParseNode } from "../../python/syntax/nodes.ts";
import { Kind, statementAround } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { type Marked, marksOnClass, marksOnFunction, marksOnVariable } from "./declarations.ts";
import { isMarker, type Markers } from "./markers.ts";

/** Most marks spell the word out. The rest use a name that leads to one, as a decorator or under an alias. */
const SPELLED_OUT = /[dD]eprecate/g;
/** A search for the sign is much quicker than one from the start of each line. */
const DECORATOR = /@(?<=^[ \t]*@)/gm;

/**
 * Reads the marks that declarations carry: PEP 702's decorator, and the annotations, defaults and decorators that
 * deprecate a parameter or a variable. It looks only at the statements that may name a marker.
 */
export class MarkReader {
  private readonly known = new Map<Referent, boolean>();

  constructor(private readonly markers: Markers) {}

  read(module: Module): Deprecation[] {
    return [module.stub, module.source].flatMap((file) => (file ? this.readFile(module, file) : []));
  }

  private readFile(module: Module, path: string): Deprecation[] {
    const { sources } = this.markers.namespaces;
    if (!sources.mentions(path, SPELLED_OUT) && !sources.mentions(path, DECORATOR)) return [];
    const file = sources.file(path);
    const statements = new Set(this.candidatesIn(file).map(statementAround));
    return [...statements]
      .sort((a, b) => a.start - b.start)
      .filter((statement) => canRun(sources, statement))
      .flatMap((statement) =>
        marksOn(this.markers, statement).map((marked) =>
          toDeprecation(marked, module, nameWithin(scopeOf(statement), marked), path, file.lines),
        ),
      );
  }

  private candidatesIn(file: SourceFile): ParseNode[] {
    const spelled = file.nodesMatching(SPELLED_OUT);
    const decorators = file
      .nodesMatching(DECORATOR)
      .flatMap((node) => (node.nodeType === Kind.Decorator ? [node.d.expr] : []))
      .filter((node) => this.mayMark(node.nodeType === Kind.Call ? node.d.leftExpr : node));
    // `import deprecated as retired`, `retired = deprecated("why")`.
    const aliases = spelled.flatMap(aliasesMadeBy).filter((alias) => this.mayMark(alias));
    const pattern = new RegExp(`\\b(?:${aliases.map(({ d }) => d.value).join("|")})\\b`, "g");
    return [...spelled, ...decorators, ...(aliases.length > 0 ? file.nodesMatching(pattern) : [])];
  }

  private mayMark(node: ParseNode): boolean {
    const referent = this.markers.namespaces.referentOf(node);
    if (!referent) return false;
    const isCompanion = referent.steps.some(({ qualified }) => qualified.startsWith("sundown."));
    return isCompanion || memo(this.known, referent, () => isMarker(this.markers, referent));
  }
}

function aliasesMadeBy(node: ParseNode): NameNode[] {
  if (node.nodeType !== Kind.Name) return [];
  if (node.parent?.nodeType === Kind.ImportFromAs) return [node.parent.d.alias ?? []].flat();
  const statement = statementAround(node);
  return statement.nodeType === Kind.Assignment && statement.d.leftExpr.nodeType === Kind.Name
    ? [statement.d.leftExpr]
    : [];
}

function marksOn(markers: Markers, statement: ParseNode): Marked[] {
  const inClass = scopeOf(statement).owner.nodeType === Kind.Class;
  if (statement.nodeType === Kind.Class) return marksOnClass(markers, statement);
  if (statement.nodeType !== Kind.Function) return marksOnVariable(markers, statement, inClass);
  return marksOnFunction(markers, statement, inClass, sourceFileOf(statement).lineAt(statement.d.name.start));
}

/** As it is written, before mangling. In a method, `self.size` belongs to the class. */
function nameWithin(scope: Scope, { name }: Marked): string {
  const isAttribute =
    name.includes(".") && scope.parent?.owner.nodeType === Kind.Class && scope.owner.nodeType === Kind.Function;
  const names = [isAttribute ? name.slice(name.indexOf(".") + 1) : name];
  for (let outer: Scope | undefined = isAttribute ? scope.parent : scope; outer; outer = outer.parent) {
    if (outer.owner.nodeType === Kind.Class || outer.owner.nodeType === Kind.Function)
      names.unshift(outer.owner.d.name.d.value);
  }
  return names.join(".");
}

function toDeprecation(
  { kind, when, mark, origin, at }: Marked,
  module: Module,
  name: string,
  path: string,
  lines: LineMap,
): Deprecation {
  const { deprecatedIn, removedIn, replacements } = factsIn(mark.message ?? "", mark.category);
  return {
    target: { domain: "py", module: module.name, name, kind },
    when,
    lifecycle: {
      ...UNKNOWN_LIFECYCLE,
      deprecatedIn,
      removal: removedIn ? { state: "scheduled", version: removedIn } : { state: "tbd" },
      category: mark.category,
      // A stub may give notice of a deprecation that is still to come.
      soft: path.endsWith(".pyi") && /\bwill be deprecated\b/.test(mark.message ?? ""),
    },
    advice: {
      message: mark.message,
      reason: null,
      replacements: replacements.map(suggested),
      url: null,
    },
    origin: { kind: origin, path, line: lines.lineAt(at.start) },
  };
}
