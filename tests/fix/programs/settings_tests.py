"""Settings and their tests, as they were written for Python 2.7 and ported."""
from __future__ import print_function

import imp
import io
import locale
import re
import unittest
from unittest import TestCase as Case

try:
    import configparser
except ImportError:
    import ConfigParser as configparser

SPACES = re.compile(r"\s+")


class Settings(configparser.SafeConfigParser):
    @classmethod
    def parse(cls, text):
        self = cls()
        self.readfp(io.StringIO(re.sub(r"^ +", "", text, 0, re.M)))
        return self

    def words(self, key):
        return re.split(r"\s+", self.get("main", key), 1) + SPACES.split("a b c", 1)


def load(text):
    parser = configparser.SafeConfigParser()
    parser.readfp(io.StringIO(text), filename="inline")
    return parser


class Base(Case):
    def assertPrice(self, value, text):
        self.assertEquals(locale.format("%.2f", value), text)

    def failUnless(self, expr):
        print("checking", expr)
        super().failUnless(expr)


class Tests(Base):
    def setUp(self):
        self.settings = Settings.parse("  [main]\n  name = a b c\n")

    def test_words(self):
        self.assertNotEquals(self.settings.words("name"), [])
        self.assertDictContainsSubset({"name": "a b c"}, dict(self.settings["main"]))
        self.failUnless(load("[x]").sections())
        self.assertPrice(1.5, "1.50")

    def test_errors(self):
        with self.assertRaisesRegexp(configparser.NoOptionError, "missing"):
            self.settings.words("missing")
        self.failUnlessRaises(KeyError, lambda: self.settings["other"])
        for check in (self.assert_, self.failIf):
            check(imp.new_module("plugin"))


suite = unittest.TestSuite([unittest.makeSuite(each) for each in (Base, Tests)])
result = suite.run(unittest.TestResult())
print(result.testsRun, len(result.failures), result.errors)
