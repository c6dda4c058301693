import { memo } from "../../model/maps.ts";
import type { Block } from "../blocks.ts";
import type { Module } from "../modules.ts";
import type { Namespaces } from "../namespaces.ts";
import type { Definition, Referent } from "../referent.ts";
import { Cell, Cells, Solver } from "./cells.ts";
import { RoughClass } from "./classes.ts";
import { RoughFunction } from "./functions.ts";
import { Global, Globals } from "./globals.ts";
import { Scope } from "./scope.ts";
import {
  CAST,
  CONTAINER_CLASS,
  GENERIC,
  gather,
  NONE,
  ONLY_PLAIN,
  SCALAR_CLASS,
  SELF,
  SUPER,
  type Thing,
  type Things,
  TYPE,
  TYPE_VARIABLE,
  TYPED_DICT,
  union,
} from "./things.ts";

const table = (names: string, things: Things): [string, Things][] => names.split(" ").map((name) => [name, things]);

const BUILT_IN = new Map([
  ...table("object bool int float complex str bytes bytearray range slice", [SCALAR_CLASS]),
  ...table("list dict set frozenset tuple", [CONTAINER_CLASS]),
  ...table("type", [TYPE]),
  ...table("super", [SUPER]),
]);

/** Any other name of the type system is a `CONTAINER_CLASS`, unless it is an ordinary class or function. */
const TYPE_SYSTEM = new Map([
  ...table("Any NoReturn Never TypeAlias", NONE),
  ...table("Self", [SELF]),
  ...table("AnyStr", ONLY_PLAIN),
  ...table("Type", [TYPE]),
  ...table("cast", [CAST]),
  ...table("TypeVar ParamSpec TypeVarTuple", [TYPE_VARIABLE, GENERIC]),
  ...table("TypedDict", [TYPED_DICT]),
]);
const ORDINARY_IN_TYPE_SYSTEM = /^(?:[a-z]|NamedTuple$|ForwardRef$|_(?![A-Z]))/;

/** The rough types of all that modules define. Each is worked out when it is first asked for. */
export class World {
  readonly solver = new Solver();
  private readonly scopes = new Map<string, Scope>();
  private readonly builtins = new Map<string, Global>();
  private readonly modules = new Map<Module, Things>();
  private readonly definitions = new Map<string, Map<string, Cell>>();
  private readonly referents = new Cells<Referent>(this.solver, (referent) => this.ofDefinitions(referent));
  private readonly classes = new Map<Block, RoughClass>();
  private readonly functions = new Map<Block, RoughFunction>();

  constructor(readonly namespaces: Namespaces) {}

  /** The globals of a file. */
  scopeOf(file: string): Scope {
    return memo(this.scopes, file, () => new Scope(new Globals(this, file)));
  }

  builtin(name: string): Global {
    return memo(this.builtins, name, () => new Global(this, [this.namespaces.builtin(name) ?? []].flat()));
  }

  ofReferent(referent: Referent): Things {
    const { module, definitions } = referent;
    if (module) return memo(this.modules, module, (): Thing[] => [{ mark: 0, kind: "module", referent }]);
    return definitions.length === 0 ? NONE : this.referents.read(referent);
  }

  classOf(scope: Scope, block: Block): RoughClass {
    return memo(this.classes, block, () => new RoughClass(scope, block));
  }

  /** The definitions of one name in one scope, such as its overloads, are one function. */
  functionOf(scope: Scope, blocks: Block[]): RoughFunction {
    return memo(this.functions, blocks[0] as Block, () => new RoughFunction(scope, blocks));
  }

  /** What the `def` and `class` statements of one name bind it to, decorators and all. */
  ofBlocks(scope: Scope, blocks: Block[]): Things {
    const functions = blocks.filter(({ kind }) => kind === "def");
    const classes = gather(blocks, (block) => (block.kind === "class" ? this.classOf(scope, block).decorated() : NONE));
    return functions.length > 0 ? union(classes, this.functionOf(scope, functions).decorated()) : classes;
  }

  /** The evaluator takes types from the stub. The source behind it counts for the names that the stub lacks. */
  private ofDefinitions({ definitions }: Referent): Things {
    const isStubbed = definitions.some(({ file }) => file.endsWith(".pyi"));
    return gather(definitions, (each) =>
      isStubbed && each.module.stub && each.file !== each.module.stub ? NONE : this.ofDefinition(each),
    );
  }

  private ofDefinition(definition: Definition): Things {
    const cells = memo(this.definitions, definition.file, () => new Map<string, Cell>());
    return this.solver.read(memo(cells, definition.name, () => new Cell(() => this.define(definition))));
  }

  private define({ module, file, name }: Definition): Things {
    const known = module.home === "stdlib" ? knownAs(module.name, name) : undefined;
    if (known) return known;
    const scope = this.scopeOf(file);
    const bindings = this.namespaces.outlineOf(file).bindings.get(name) ?? [];
    const defined = this.ofBlocks(
      scope,
      bindings.flatMap(({ kind, block }) => (kind === "def" || kind === "class" ? [block] : [])),
    );
    const assigned = gather(bindings, ({ kind, block }) => {
      if (kind !== "variable") return NONE;
      return block.kind === "other" ? scope.ofStatements([block]).own(name) : this.assignedInside(scope, block, name);
    });
    return union(defined, assigned);
  }

  /** By a function that declares it `global`. */
  private assignedInside(scope: Scope, block: Block, name: string): Things {
    if (block.kind === "def") return this.functionOf(scope, [block]).scopeOf(block).own(name);
    const { body } = this.classOf(scope, block);
    const declares = ({ kind, start, end }: Block): boolean =>
      kind !== "other" && scope.text.slice(start, end).includes("global ");
    return gather(block.members.filter(declares), (member) => this.assignedInside(body, member, name));
  }
}

function knownAs(module: string, name: string): Things | undefined {
  if (module === "builtins") return BUILT_IN.get(name);
  if (module === "types" && name === "NoneType") return [SCALAR_CLASS];
  if (module !== "typing" && module !== "typing_extensions" && module !== "_collections_abc") return undefined;
  const isOrdinary = ORDINARY_IN_TYPE_SYSTEM.test(name) || /^_[A-Z]\w{0,2}(?:_co|_contra)?$/.test(name);
  return TYPE_SYSTEM.get(name) ?? (isOrdinary ? undefined : [CONTAINER_CLASS]);
}
