/** Generates small programs in which a deprecated member is reached by some route, for the prefilter's property test. */
import fc from "fast-check";

export const LIBRARY = `import typing
from typing_extensions import deprecated
from sundown import Deprecated

class Slot:
    @deprecated("No slots.")
    def __get__(self, instance, owner) -> int: ...

class Options(typing.TypedDict):
    dpi: Deprecated[int]

class Base: ...

class Pen(Base):
    slot = Slot()
    options: Options
    @deprecated("Use write.")
    def scribble(self) -> None: ...
    @property
    @deprecated("Use width.")
    def size(self) -> int: ...
    def draw(self, nib: Deprecated[int] = 0) -> None: ...
    @deprecated("No sums.")
    def __add__(self, other: int) -> int: ...
    @deprecated("No calls.")
    def __call__(self) -> None: ...
    @deprecated("No truth.")
    def __bool__(self) -> bool: ...
    @deprecated("No length.")
    def __len__(self) -> int: ...
`;

const HEADER = `import collections, contextlib, copy, dataclasses, enum, functools, typing
from typing import Any, Callable, Generic, Iterator, NamedTuple, NewType, Optional, TypedDict, TypeVar, cast, overload
T = TypeVar("T")
def unknown() -> Any: ...
`;

/** An import, and how it spells the class. */
const SPELLINGS = [
  ["from pens import Pen", "Pen"],
  ["import pens", "pens.Pen"],
  ["import pens as p", "p.Pen"],
  ["from pens import Pen as Quill", "Quill"],
  ["from pens import *", "Pen"],
  ["lazy from pens import Pen", "Pen"],
  ["import pens\nQuill = pens.Pen", "Quill"],
  ["try:\n    from pens import Pen\nexcept ImportError:\n    pass", "Pen"],
];

/**
 * The ways in which a value travels. `VALUE` comes in and `PEN` is its class. `NEXT(expression)` stands for the rest of
 * the program, which gets that expression. `$` becomes a number, so that a step can come twice.
 */
const STEPS = [
  // Bound.
  "a$ = VALUE\nNEXT(a$)",
  "a$ = b$ = VALUE\nNEXT(b$)",
  "a$, _ = VALUE, 1\nNEXT(a$)",
  "_, *a$ = 1, VALUE\nNEXT(a$[0])",
  "(a$ := VALUE)\nNEXT(a$)",
  "a$: PEN = unknown()\nNEXT(a$)",
  "a$: 'PEN' = unknown()\nNEXT(a$)",
  "a$ = unknown()  # type: PEN\nNEXT(a$)",
  "for a$ in [VALUE]:\n    NEXT(a$)",
  "for _, a$ in enumerate((VALUE,)):\n    NEXT(a$)",
  "with contextlib.nullcontext(VALUE) as a$:\n    NEXT(a$)",
  "match VALUE:\n    case a$:\n        NEXT(a$)",
  "match {'k': VALUE}:\n    case {'k': a$}:\n        NEXT(a$)",
  "def f$():\n    a$ = None\n    def g$():\n        nonlocal a$\n        a$ = VALUE\n    def h$():\n        NEXT(a$)",
  "def f$():\n    global a$\n    a$ = VALUE\ndef g$():\n    NEXT(a$)",
  // Held.
  "NEXT([VALUE][0])",
  "NEXT({'k': VALUE}['k'])",
  "NEXT({'k': VALUE}.get('k', VALUE))",
  "NEXT(next(iter({VALUE})))",
  "NEXT([x for x in [VALUE]].pop())",
  "NEXT(sorted([VALUE], key=id)[0])",
  "NEXT(collections.deque([VALUE]).popleft())",
  "NEXT(collections.defaultdict(PEN)['k'])",
  "NEXT((VALUE if unknown() else None))",
  "NEXT((None or VALUE))",
  "R$ = NamedTuple('R$', [('pen', PEN)])\nNEXT(R$(VALUE).pen)",
  "D$ = TypedDict('D$', {'pen': PEN})\nd$: D$ = unknown()\nNEXT(d$['pen'])",
  "class R$(NamedTuple):\n    pen: PEN\nNEXT(R$(VALUE)[0])",
  "@dataclasses.dataclass\nclass C$:\n    pen: PEN\nNEXT(C$(VALUE).pen)",
  "class C$:\n    def __init__(me):\n        me.pen = VALUE\nNEXT(C$().pen)",
  "class C$:\n    def __init__(self):\n        self.__pen, _ = VALUE, 1\n    def go(self):\n        NEXT(self.__pen)",
  "class C$:\n    def __init__(self, pen):\n        self.pen = pen\nNEXT(C$(VALUE).pen)",
  "class C$:\n    @property\n    def pen(self):\n        return VALUE\nNEXT(C$().pen)",
  "class C$:\n    def __getattr__(self, name) -> PEN: ...\nNEXT(C$().anything)",
  "class C$(Generic[T]):\n    def get(self) -> T: ...\nNEXT(C$[PEN]().get())",
  "class C$(list[PEN]): ...\nNEXT(C$()[0])",
  "class C$(enum.Enum):\n    A = VALUE\nNEXT(C$.A.value)",
  "class C$(PEN):\n    def go(self):\n        NEXT(self)",
  "NEXT(type('C$', (PEN,), {})())",
  "NEXT(NewType('N$', PEN)(VALUE))",
  "A$ = Optional[PEN]\na$: A$ = unknown()\nNEXT(a$)",
  "type A$ = list[PEN]\na$: A$ = unknown()\nNEXT(a$[0])",
  "a$: dict[str, typing.Sequence[PEN]] = unknown()\nNEXT(a$['k'][0])",
  "a$: list[type[PEN]] = unknown()\nNEXT(a$[0]())",
  "a$: Callable[[], list[PEN]] = unknown()\nNEXT(a$()[0])",
  "a$: typing.Final[typing.Annotated[PEN, 1]] = unknown()\nNEXT(a$)",
  "A$ = Optional[T]\na$: A$[PEN] = unknown()\nNEXT(a$)",
  "A$ = list[T]\na$: A$[PEN] = unknown()\nNEXT(a$.pop())",
  "type A$[U] = U | None\na$: A$[PEN] = unknown()\nNEXT(a$)",
  "class B$(Generic[T]):\n    item: T\nA$ = B$[PEN]\nclass C$(A$): ...\nNEXT(C$().item)",
  "class B$(Generic[T]):\n    def all(self) -> list[T]: ...\nclass C$(B$[PEN]):\n    def go(self):\n        NEXT(super().all()[0])",
  "class C$(PEN):\n    def twins(self) -> list[typing.Self]: ...\nNEXT(C$().twins()[0])",
  "NEXT(list[PEN]()[0])",
  "NEXT(dict(k=[VALUE])['k'][0])",
  "NEXT(([VALUE] * 2 + [])[0])",
  "NEXT({'k': PEN}['k']())",
  "NEXT(dict.get({'k': VALUE}, 'k'))",
  // Passed and returned.
  "def f$(a$: PEN):\n    NEXT(a$)",
  "def f$(a$=VALUE):\n    NEXT(a$)",
  "def f$(a$):\n    NEXT(a$)\nf$(VALUE)",
  "def f$(*a$: PEN):\n    NEXT(a$[0])",
  "def f$(a$):\n    # type: (PEN) -> None\n    NEXT(a$)",
  "def f$[U: PEN](a$: U):\n    NEXT(a$)",
  "def f$():\n    return VALUE\nNEXT(f$())",
  "def f$(): return VALUE\nNEXT(f$())",
  "def f$():\n    yield VALUE\nNEXT(next(f$()))",
  "def f$(x: T) -> T: ...\nNEXT(f$(VALUE))",
  "def f$(x: type[T]) -> T: ...\nNEXT(f$(PEN))",
  "def f$(x: Callable[[], T]) -> T: ...\nNEXT(f$(lambda: VALUE))",
  "@functools.cache\ndef f$() -> PEN: ...\nNEXT(f$())",
  "@contextlib.contextmanager\ndef f$() -> Iterator[PEN]:\n    yield VALUE\nwith f$() as a$:\n    NEXT(a$)",
  "@overload\ndef f$(x: int) -> PEN: ...\n@overload\ndef f$(x: str) -> str: ...\ndef f$(x): ...\nNEXT(f$(1))",
  "async def f$():\n    return VALUE\nasync def g$():\n    a$ = await f$()\n    NEXT(a$)",
  "NEXT((lambda: VALUE)())",
  "NEXT(functools.partial(PEN)())",
  "NEXT(copy.copy(VALUE))",
  "NEXT(type(VALUE)())",
  "NEXT(VALUE.__class__())",
  "NEXT(cast('PEN', None))",
  // Narrowed.
  "a$: object = unknown()\nif isinstance(a$, PEN):\n    NEXT(a$)",
  "a$ = unknown()\nassert isinstance(a$, (int, PEN))\nNEXT(a$)",
  "def f$(a$: object):\n    if not isinstance(a$, PEN):\n        return\n    NEXT(a$)",
  "def f$(a$: object):\n    ok = isinstance(a$, PEN)\n    if ok:\n        NEXT(a$)",
  "def f$(a$: object):\n    if type(a$) is PEN:\n        NEXT(a$)",
  "def f$(a$):\n    if isinstance(a$.pen, PEN):\n        NEXT(a$.pen)",
  "def f$(a$: object):\n    match a$:\n        case PEN():\n            NEXT(a$)",
  "K$ = (int, PEN)\ndef f$(a$: object):\n    if isinstance(a$, K$):\n        NEXT(a$)",
  "def t$(x) -> typing.TypeGuard[PEN]: ...\ndef f$(a$: object):\n    if t$(a$):\n        NEXT(a$)",
];

const USES = [
  "VALUE.scribble()",
  "(VALUE\n  .scribble())",
  "VALUE . scribble ()",
  "VALUE.\\\n  scribble",
  "VALUE.size",
  "VALUE.slot",
  "VALUE.draw(1)",
  "VALUE.draw(nib=1)",
  "functools.partial(VALUE.draw, 1)",
  "getattr(VALUE, 'scribble')",
  "VALUE.options['dpi']",
  "f'{ VALUE.size }'",
  "VALUE + 1",
  "VALUE()",
  "len(VALUE)",
  "assert VALUE",
  "[x.size for x in [VALUE]]",
];

const LAYOUTS: ((code: string) => string)[] = [
  (code) => code,
  (code) => code.replaceAll("    ", "\t"),
  (code) => code.replaceAll("    ", " "),
  (code) => code.replaceAll("\n", "\r\n"),
  (code) => code.replaceAll(/:\n(?! *# type)/g, ":  # def ( '\n\n# a comment at the margin\n"),
  (code) => `"""def global nonlocal\nclass ("""\n${code.trimEnd()}`,
];

function compose(steps: string[], use: string, value: string): string {
  const [step, ...rest] = steps;
  if (step === undefined) return use.replaceAll("VALUE", () => value);
  return step
    .replaceAll("$", String(steps.length))
    .replaceAll("VALUE", () => value)
    .replace(/^( *)NEXT\((.*)\)$/m, (_, indent, next) => compose(rest, use, next).replace(/^/gm, indent));
}

export const programs = fc
  .tuple(
    fc.constantFrom(...SPELLINGS),
    fc.array(fc.constantFrom(...STEPS), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...USES),
    fc.constantFrom(...LAYOUTS),
  )
  .map(([[statement, pen], steps, use, layOut]) =>
    layOut(`${HEADER}${statement}\n${compose(steps, use, "PEN()").replaceAll("PEN", pen)}\n`),
  );
