import { memo } from "../../model/maps.ts";
import { type Block, blocksWithin } from "../blocks.ts";
import { hasInferredResult } from "../interface-text.ts";
import { Cell } from "./cells.ts";
import { decoratorsOf, type Formal, formalsOf, type Header, headerOf } from "./clauses.ts";
import { annotated, decorate, roughValueOf } from "./flow.ts";
import type { Scope } from "./scope.ts";
import { chainsIn, lastNameOf } from "./sketch.ts";
import { GENERIC, gather, NONE, ONLY_PLAIN, SELF, type Things, union } from "./things.ts";

const CHANGES_NOTHING = /^(?:overload|staticmethod|classmethod|abstractmethod|override|final|deprecated|wraps)$/;
const TAKES_CLASS = /^__(?:new|init_subclass|class_getitem)__$/;

type ReadHeader = Header & { formals?: Formal[]; scope?: Scope };

/** The definitions of one name in one scope. */
export class RoughFunction {
  readonly itself: Things = [{ mark: 0, kind: "function", of: this }];
  private readonly headers = new Map<Block, ReadHeader>();
  private readonly scopes = new Map<Block, Scope>();
  private isGivenClasses: boolean | undefined;
  private readonly results = new Cell(() => gather(this.blocks, (block) => this.resultOf(block)));

  constructor(
    readonly scope: Scope,
    readonly blocks: Block[],
  ) {}

  /** Dotted within the module. */
  get path(): string {
    const name = this.scope.mangled(this.blocks[0]?.name ?? "");
    return this.scope.path ? `${this.scope.path}.${name}` : name;
  }

  result(): Things {
    return this.scope.world.solver.read(this.results);
  }

  decorated(): Things {
    return gather(this.blocks, (block) => {
      if (/\.(?:setter|deleter)\b/.test(this.marksOf(block))) return NONE;
      const decorators = decoratorsOf(this.scope.text, block).filter((each) => !CHANGES_NOTHING.test(lastNameOf(each)));
      if (decorators.length === 0) return this.itself;
      if (decorators.some((each) => /^(?:cached_|abstract)?property$/.test(lastNameOf(each)))) return this.result();
      // Any decorator of a method may make a property of it.
      return union(decorate(this.scope, decorators, this.itself), this.scope.kind === "class" ? this.result() : NONE);
    });
  }

  /** What it narrows its argument to, if it is a type guard. */
  guarded(): Things {
    const isGuard = (block: Block): boolean =>
      /Type(?:Guard|Is)\b/.test(this.scope.text.slice(block.headerStart, block.headerEnd));
    return this.blocks.some(isGuard) ? this.result() : NONE;
  }

  /** The declared types of all parameters, or of one. */
  parameters(name?: string): Things {
    return gather(this.blocks, (block) =>
      gather(this.formalsOf(block), (formal) =>
        name === undefined || formal.name === name ? annotated(this.headerScope(block), formal.annotation) : NONE,
      ),
    );
  }

  /** The places of a parameter in the definitions that have it, without `self`. */
  positionsOf(name: string): (number | null)[] {
    return this.blocks.flatMap((block) => {
      const formal = this.formalsOf(block).find((each) => each.name === name);
      return formal ? [formal.position === null ? null : formal.position - Number(this.takesReceiver(block))] : [];
    });
  }

  /** As `def view(cls: type[T]) -> T` does: given a class, it gives an instance and not the class. */
  takesClasses(): boolean {
    const isSo = ({ headerStart, headerEnd }: Block): boolean =>
      /(?:type\[|Type\[|TypeLike)[\s\S]*->(?!.*ype\[)/.test(this.scope.text.slice(headerStart, headerEnd));
    this.isGivenClasses ??= this.blocks.some(isSo);
    return this.isGivenClasses;
  }

  isUnannotated(): boolean {
    return (
      !this.scope.file.endsWith(".pyi") &&
      this.blocks.some((block) => this.formalsOf(block).every(({ annotation }) => annotation.length === 0))
    );
  }

  headerOf(block: Block): ReadHeader {
    return memo(this.headers, block, () => headerOf(this.scope.text, block));
  }

  formalsOf(block: Block): Formal[] {
    const header = this.headerOf(block);
    header.formals ??= formalsOf(header.inside);
    return header.formals;
  }

  headerScope(block: Block): Scope {
    const header = this.headerOf(block);
    header.scope ??= this.scope.withTypeParameters(header.typeParameters);
    return header.scope;
  }

  scopeOf(block: Block): Scope {
    return memo(this.scopes, block, () => {
      const header = this.headerOf(block);
      const outer = this.headerScope(block);
      const scope = outer.ofBody(block, blocksWithin(outer.text, block), header.rest);
      scope.declaredResult = () => annotated(outer, header.result);
      for (const [at, formal] of this.formalsOf(block).entries()) {
        const value = (): Things =>
          at === 0 && !formal.stars && formal.annotation.length === 0 && this.takesReceiver(block)
            ? this.receiverOf(block)
            : this.parameterOf(block, formal, outer);
        scope.bind(scope.mangled(formal.name), value, true);
      }
      return scope;
    });
  }

  private resultOf(block: Block): Things {
    const { result } = this.headerOf(block);
    const { text, file } = this.scope;
    const isAsync = text.startsWith("async", block.headerStart);
    if (result.length > 0) return union(annotated(this.headerScope(block), result), isAsync ? ONLY_PLAIN : NONE);
    const isInferred = !file.endsWith(".pyi") && (this.scope.kind === "function" || hasInferredResult(text, block));
    // It may also return `None`, or be a generator.
    return isInferred ? union(ONLY_PLAIN, this.scopeOf(block).own("return")) : NONE;
  }

  private marksOf(block: Block): string {
    return this.scope.text.slice(block.start, block.headerStart);
  }

  private takesReceiver(block: Block): boolean {
    return this.scope.kind === "class" && (block.name === "__new__" || !this.marksOf(block).includes("staticmethod"));
  }

  private receiverOf(block: Block): Things {
    const { owner } = this.scope;
    const isClass = TAKES_CLASS.test(block.name) || /class(?:method|property)/.test(this.marksOf(block));
    return union([SELF], (isClass ? owner?.itself : owner?.instance) ?? NONE);
  }

  /** Without an annotation, a parameter has the type of its default, or that which the overridden method gives it. */
  private parameterOf(block: Block, { name, stars, annotation, fallback }: Formal, outer: Scope): Things {
    const packed = stars ? ONLY_PLAIN : NONE;
    if (annotation.length > 0) return union(packed, annotated(outer, annotation));
    const { result } = this.headerOf(block);
    const commented = result.includes("->") ? annotated(outer, chainsIn(result).slice(0, 1)) : NONE;
    const overridden =
      this.scope.kind === "class"
        ? (this.scope.owner?.parents().flatMap((parent) => parent.members.functions(block.name)) ?? [])
        : [];
    const inherited = gather(overridden, (method) => method.parameters(name));
    // A class whose constructor has no annotations is generic in its arguments.
    const generic = block.name === "__init__" && fallback.length === 0 ? [GENERIC] : NONE;
    return gather([packed, commented, inherited, generic, roughValueOf(outer, fallback)], (things) => things);
  }
}
