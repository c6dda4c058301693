import { type Deprecation, suggested, UNKNOWN_LIFECYCLE } from "../../model/deprecation.ts";
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import { type Block, blocksWithin } from "../../python/blocks.ts";
import { statementsOf } from "../../python/branches.ts";
import type { Module } from "../../python/modules.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { parseHeader } from "../../python/parse.ts";
import type { Referent } from "../../python/referent.ts";
import { Kind } from "../../python/syntax.ts";
import { factsIn } from "../facts.ts";
import { type Marked, marksOnClass, marksOnFunction, marksOnVariable } from "./declarations.ts";
import { isMarker, type Site } from "./markers.ts";

const MAX_NESTING = 16;

/**
 * Reads the marks that declarations carry: PEP 702's decorator, and the annotations, defaults and decorators that
 * deprecate a parameter or a variable. It parses only the statements that name a marker.
 */
export class MarkReader {
  private readonly markers = new Map<Referent, boolean>();

  constructor(private readonly namespaces: Namespaces) {}

  read(module: Module): Deprecation[] {
    return [module.stub, module.source].flatMap((file) => (file ? this.readFile(module, file) : []));
  }

  private readFile(module: Module, file: string): Deprecation[] {
    const { namespaces } = this;
    const text = namespaces.sources.text(file);
    const pattern = this.markerPattern(file, text);
    if (!pattern.test(text)) return [];
    const site: Site = { namespaces, file };
    const lines = new LineMap(text);
    const found: Deprecation[] = [];
    const visit = (blocks: Block[], owners: Block[]): void => {
      for (const { block, branch, start } of statementsOf(text, blocks, (test) =>
        namespaces.versionTruthIn(file, test),
      )) {
        if (branch === "never" || !pattern.test(text.slice(start, block.end))) continue;
        if (pattern.test(text.slice(start, block.bodyStart))) {
          for (const marked of marksOn(site, text, { ...block, start }, owners.at(-1), lines)) {
            found.push(toDeprecation(marked, module, nameWithin(owners, marked), file, lines));
          }
        }
        if (
          block.kind === "other" ||
          owners.length > MAX_NESTING ||
          !pattern.test(text.slice(block.bodyStart, block.end))
        )
          continue;
        visit(block.kind === "class" ? block.members : blocksWithin(text, block), [...owners, block]);
      }
    };
    visit(namespaces.sources.blocksOf(file), []);
    return found;
  }

  /** Matches the code that may hold a mark: most spell it out, and the rest use a name that leads to one. */
  private markerPattern(file: string, text: string): RegExp {
    const decorators = Array.from(text.matchAll(/@([\w.]+)/g), ({ 1: name = "", index }) =>
      /^\s?$/.test(text.charAt(index - 1)) ? name : "",
    );
    const aliases = text.includes("eprecate")
      ? text.match(/(?<=eprecate\w* as )\w+|\b\w+(?= = [\w.]*[dD]eprecate)/g)
      : null;
    const names = new Set([...decorators, ...(aliases ?? [])]);
    const disguised = [...names].filter((name) => this.mayMark(file, name)).map((name) => name.replaceAll(".", "\\."));
    return new RegExp(["[dD]eprecate\\w*\\s*[(=[]", ...disguised.map((name) => `\\b${name}\\b`)].join("|"));
  }

  private mayMark(file: string, name: string): boolean {
    const found = this.namespaces.path(file, name.split("."));
    if (!found || found.rest.length > 0) return false;
    const { referent } = found;
    const isCompanion = referent.steps.some(({ qualified }) => qualified.startsWith("sundown."));
    return isCompanion || memo(this.markers, referent, () => isMarker(this.namespaces, referent));
  }
}

function marksOn(site: Site, text: string, block: Block, owner: Block | undefined, lines: LineMap): Marked[] {
  if (/^(?:[rRuU]?["']|(?:from|import|return|raise)\s)/.test(text.slice(block.start, block.start + 8))) return [];
  const node = parseHeader(text, block);
  if (!node) return [];
  const inClass = owner?.kind === "class";
  if (node.nodeType === Kind.Class) return marksOnClass(site, node);
  if (node.nodeType === Kind.Function) return marksOnFunction(site, node, inClass, lines.lineAt(node.d.name.start));
  return marksOnVariable(site, node, inClass);
}

/** In a method, `self.size` belongs to the class. */
function nameWithin(owners: Block[], { name }: Marked): string {
  const isAttribute = name.includes(".") && owners.at(-1)?.kind === "def" && owners.at(-2)?.kind === "class";
  const path = isAttribute ? owners.slice(0, -1) : owners;
  return [...path.map((owner) => owner.name), isAttribute ? name.slice(name.indexOf(".") + 1) : name].join(".");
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
