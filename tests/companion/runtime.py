"""The companion package at run time. companion.test.ts runs this on each Python that it finds."""

import asyncio
import dataclasses
import functools
import inspect
import pickle
import typing
import unittest
import warnings

from sundown import Deprecated, deprecate_arg, deprecated_arg


@deprecate_arg(quiet="it has no effect", mode="")
def draw(data: list, quiet: bool = False, *, mode: str = "") -> tuple:
    """Draws."""
    return data, quiet


@deprecate_arg(loop="gone")
async def fetch(loop=None):
    return loop


class Shape:
    @deprecate_arg(old="gone")
    def __init__(self, old=None):
        self.old = old

    @deprecate_arg(old="gone")
    @classmethod
    def above(cls, old=None):
        return cls

    @staticmethod
    @deprecate_arg(old="gone")
    def below(old=None):
        return old

    @deprecate_arg(old="gone")
    def walk(self, old=None):
        yield self


class Annotation(unittest.TestCase):
    def test_is_its_type_to_get_type_hints(self):
        def f(a: Deprecated[int, "why"], b: "typing.Optional[Deprecated[str, 'why']]") -> Deprecated[list[int]]:
            pass

        self.assertEqual(typing.get_type_hints(f), {"a": int, "b": typing.Optional[str], "return": list[int]})

    def test_is_an_ordinary_field_of_a_dataclass(self):
        @dataclasses.dataclass
        class Options:
            size: Deprecated[int, "why"] = 3
            shared: typing.ClassVar[Deprecated[int, "why"]] = 4

        self.assertEqual(dataclasses.asdict(Options(5)), {"size": 5})
        self.assertIs(typing.get_type_hints(Options)["size"], int)

    def test_refuses_a_misuse(self):
        for misuse in (lambda: Deprecated(), lambda: Deprecated[int, str], lambda: Deprecated[int, "a", "b"]):
            self.assertRaisesRegex(TypeError, r"write Deprecated\[T", misuse)


class Arguments(unittest.TestCase):
    def warned(self, call):
        """The messages of a one-line lambda's warnings, each of which must be blamed on that line."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.result = call()
        for each in caught:
            self.assertEqual((each.filename, each.lineno), (__file__, call.__code__.co_firstlineno))
            self.assertIs(each.category, DeprecationWarning)
        return [str(each.message) for each in caught]

    def test_deprecated_arg_returns_its_default(self):
        default = object()
        self.assertIs(deprecated_arg(default, "why"), default)

    def test_warns_only_when_the_parameter_is_passed(self):
        quiet = "The parameter 'quiet' of draw() is deprecated: it has no effect"
        self.assertEqual(self.warned(lambda: draw([])), [])
        self.assertEqual(self.warned(lambda: draw([], False)), [quiet])
        self.assertEqual(self.warned(lambda: functools.partial(draw, quiet=False)([])), [quiet])
        self.assertEqual(len(self.warned(lambda: draw([1], quiet=True, mode="x"))), 2)
        self.assertEqual(self.result, ([1], True))

    def test_keeps_the_signature(self):
        self.assertEqual(str(inspect.signature(draw)), "(data: list, quiet: bool = False, *, mode: str = '') -> tuple")
        self.assertEqual((draw.__name__, draw.__doc__), ("draw", "Draws."))
        self.assertEqual(str(inspect.signature(Shape().walk)), "(old=None)")
        self.assertEqual(pickle.loads(pickle.dumps([draw, fetch])), [draw, fetch])

    def test_counts_positions_in_every_kind_of_method(self):
        for method in (Shape, Shape.above, Shape().below, Shape().walk):
            self.assertEqual(self.warned(lambda: method()), [])
            self.assertEqual(len(self.warned(lambda: method(1))), 1)

    def test_a_coroutine_or_generator_stays_one_and_warns_at_the_call(self):
        self.assertTrue(inspect.iscoroutinefunction(fetch))
        self.assertTrue(inspect.isgeneratorfunction(Shape().walk))
        self.assertEqual(len(self.warned(lambda: fetch(7))), 1)
        self.assertEqual(asyncio.run(self.result), 7)

    def test_stacked_decorators_all_blame_the_caller(self):
        both = deprecate_arg(a="gone")(deprecate_arg(b="gone")(lambda a, b: None))
        self.assertEqual(len(self.warned(lambda: both(1, 2))), 2)

    def test_positional_only_and_variadic_parameters(self):
        first = deprecate_arg(a="gone")(lambda a=0, /, **rest: None)
        self.assertEqual([len(self.warned(lambda: first(1))), len(self.warned(lambda: first(a=1)))], [1, 0])
        extra = deprecate_arg(key="gone")(lambda **rest: None)
        self.assertEqual([len(self.warned(lambda: extra(key=1))), len(self.warned(lambda: extra(b=1)))], [1, 0])
        rest = deprecate_arg(args="gone", more="gone")(lambda a, *args, **more: None)
        self.assertEqual([len(self.warned(lambda: rest(1, 2, b=3))), len(self.warned(lambda: rest(a=1)))], [2, 0])

    def test_refuses_a_misuse_when_the_function_is_defined(self):
        self.assertRaisesRegex(TypeError, "no parameter 'typo'", deprecate_arg(typo="why"), lambda a: None)
        self.assertRaisesRegex(TypeError, "such as __init__", deprecate_arg(old="why"), Shape)
        self.assertRaisesRegex(TypeError, "takes a message", deprecate_arg)


if __name__ == "__main__":
    unittest.main()
