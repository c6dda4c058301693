"""Runs on 3.11 to 3.11."""

import ast
import calendar
import collections.abc
import configparser
import importlib.resources
import pathlib
import sqlite3
import tempfile
import types
import typing
import unittest

print([calendar.January, calendar.February], configparser.ParsingError(filename="a.ini").source)
made = [ast.Num(1), ast.Str("a"), ast.Bytes(s=b"b"), ast.NameConstant(True), ast.Ellipsis(), ast.Index(ast.Num(2.5))]
for node in [*made, ast.Name("x", ast.Load())]:
    print(ast.dump(node), isinstance(node, ast.Num), isinstance(node, ast.Str), not isinstance(node, ast.Bytes))
    print(isinstance(node, ast.NameConstant), isinstance(node, ast.Ellipsis))
print(len(ast.Tuple(made, ast.Load()).dims), "decoder.py" in importlib.resources.contents("json"))

with tempfile.TemporaryDirectory() as folder:
    original = pathlib.Path(folder, "original")
    original.write_text("linked")
    original.link_to(pathlib.Path(folder, "link"))
    print(pathlib.Path(folder, "link").read_text())

Point = typing.NamedTuple("Point", x=int, y=float)
print(Point(1, 2.0), typing.NamedTuple("Empty")(), typing.NamedTuple("Void", None)())
print(typing.TypedDict("Row", name=str).__annotations__, typing.TypedDict("Row", total=False, id=int).__optional_keys__)
print(typing.TypedDict("Empty").__annotations__, typing.TypedDict("Void", None).__annotations__)


def catching():
    while True:
        try:
            yield
        except KeyError as error:
            print(repr(error))


generator = catching()
next(generator)
generator.throw(KeyError, "lost")


async def idle():
    pass


async def stream():
    yield


def interrupt(a: types.GeneratorType, b: types.CoroutineType, c: collections.abc.Coroutine):
    return [lambda: a.throw(KeyError, "a"), lambda: b.throw(KeyError, "b", None), lambda: c.throw(KeyError, "c")]


def interrupt_streams(d: types.AsyncGeneratorType, e: collections.abc.AsyncGenerator):
    return [lambda: d.athrow(KeyError, "d").send(None), lambda: e.athrow(KeyError, "e").send(None)]


for attempt in interrupt(catching(), idle(), idle()) + interrupt_streams(stream(), stream()):
    try:
        attempt()
    except KeyError as error:
        print(repr(error))


class Subsets(unittest.TestCase):
    def test_holds(self):
        self.assertDictContainsSubset({"a": []}, {"a": [], "b": 2})

    def test_fails(self):
        self.assertDictContainsSubset({"a": 2}, {"a": 1}, "why")


result = unittest.makeSuite(Subsets, "test").run(unittest.TestResult())
print(unittest.getTestCaseNames(Subsets, "test"), len(result.failures), result.errors)

database = sqlite3.connect(":memory:")
database.create_function(name="size", narg=1, func=len)
database.set_trace_callback(trace_callback=print)
print(database.execute("select size('abc')").fetchall())
database.close()
