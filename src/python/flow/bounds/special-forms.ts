/** The names of the standard library that the evaluator treats by rules of its own, and not by their stubs. */
import {
  type Bound,
  CAST,
  CONTAINER_CLASS,
  GENERIC,
  NAMED_TUPLE,
  ONLY_PLAIN,
  SCALAR_CLASS,
  SELF,
  SUPER,
  TRANSPARENT_FORM,
  TYPE,
  TYPE_VARIABLE,
  TYPED_DICT,
  UNKNOWN,
} from "./values.ts";

const table = (names: string, bound: Bound): [string, Bound][] => names.split(" ").map((name) => [name, bound]);

const BUILT_IN = new Map([
  ...table("object bool int float complex str bytes bytearray range slice", [SCALAR_CLASS]),
  ...table("list dict set frozenset tuple", [CONTAINER_CLASS]),
  ...table("type", [TYPE]),
  ...table("super", [SUPER]),
]);

/** Any other name of the type system is a `TRANSPARENT_FORM`, unless it is an ordinary class or function. */
const TYPE_SYSTEM = new Map([
  ...table("Any NoReturn Never TypeAlias", UNKNOWN),
  ...table("List Dict Set FrozenSet Tuple Sequence MutableSequence Mapping MutableMapping", [CONTAINER_CLASS]),
  ...table("AbstractSet MutableSet Collection Iterable Iterator Generator AsyncIterator AsyncGenerator", [
    CONTAINER_CLASS,
  ]),
  ...table("Self", [SELF]),
  ...table("AnyStr", ONLY_PLAIN),
  ...table("Type", [TYPE]),
  ...table("cast", [CAST]),
  ...table("TypeVar ParamSpec TypeVarTuple", [TYPE_VARIABLE, GENERIC]),
  ...table("NamedTuple", [NAMED_TUPLE]),
  ...table("TypedDict", [TYPED_DICT]),
]);
const ORDINARY = /^(?:[a-z]|ForwardRef$|_(?![A-Z])|_[A-Z]\w{0,2}(?:_co|_contra)?$)/;

export function isTypingModule(name: string): boolean {
  return name === "typing" || name === "typing_extensions" || name === "_collections_abc";
}

export function specialForm(module: string, name: string): Bound | undefined {
  if (module === "builtins") return BUILT_IN.get(name);
  if (module === "types" && name === "NoneType") return [SCALAR_CLASS];
  if (module === "dataclasses" && name === "InitVar") return TRANSPARENT_FORM;
  if (!isTypingModule(module)) return undefined;
  return TYPE_SYSTEM.get(name) ?? (ORDINARY.test(name) ? undefined : TRANSPARENT_FORM);
}
