"""Runs on 3.6 to 3.11."""

import sys
import unittest

case = unittest.TestCase()


def outcome(check):
    try:
        check()
    except AssertionError as error:
        return str(error)
    return "passes"


for a, b in [(1, 1), (1, 2), (0, 1e-9)]:
    print(outcome(lambda: case.assertEquals(a, b)), outcome(lambda: case.failUnlessEqual(a, b)))
    print(outcome(lambda: case.assertNotEquals(a, b)), outcome(lambda: case.failIfEqual(a, b)))
    print(outcome(lambda: case.assertAlmostEquals(a, b)), outcome(lambda: case.failUnlessAlmostEqual(a, b)))
    print(outcome(lambda: case.assertNotAlmostEquals(a, b)), outcome(lambda: case.failIfAlmostEqual(a, b)))
    print(outcome(lambda: case.assert_(a)), outcome(lambda: case.failUnless(a)), outcome(lambda: case.failIf(a)))
for text in ["12", "one"]:
    print(outcome(lambda: case.assertRegexpMatches(text, "n")), outcome(lambda: case.assertNotRegexpMatches(text, "n")))
    print(outcome(lambda: case.assertRaisesRegexp(ValueError, "literal", int, text)))
    print(outcome(lambda: case.failUnlessRaises(ValueError, int, text)))


class Checks(unittest.TestCase):
    def test_b(self):
        pass

    def test_a(self):
        pass


print([each.id() for each in unittest.makeSuite(Checks)])
print(unittest.findTestCases(sys.modules[__name__]).countTestCases())
print(unittest._TextTestResult.__name__)
