"""Runs on 3.9 to 3.13."""

import ast
import importlib.resources
import re
import sqlite3

print(re.sub("a", "b", "aAa", 2, re.IGNORECASE), re.subn("a", "b", "aa", 1), re.split(",", "x,y,z", 1))
first = sqlite3.connect(":memory:", 5.0, 0, None)
second = sqlite3.Connection(":memory:", 5.0, 0, "IMMEDIATE")
print(first.isolation_level, second.isolation_level)
first.close()
second.close()
print(importlib.resources.files(package="json").name)
print(ast.Constant(1).n, ast.Constant("a").s)
