"""Runs on 3.6 to 3.11."""

import imp
import importlib.util
import json
import pipes
import sys
from typing.io import TextIO
from typing.re import Pattern  # sundown: ignore[soft-deprecated]

print(pipes.quote("two words"), TextIO.__name__)
print(Pattern is not None)  # sundown: ignore[soft-deprecated]
print(imp.reload(json) is json, imp.new_module("blank"))
print(imp.get_magic() == importlib.util.MAGIC_NUMBER, imp.get_tag() == sys.implementation.cache_tag)
print(imp.source_from_cache(imp.cache_from_source("shop/oven.py")))
