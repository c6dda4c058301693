"""Runs on 3.6 to 3.7."""

import asyncio
import tarfile
from cgi import escape, parse_qs, parse_qsl

print(escape("<a href=\"x\">'&'</a>"), parse_qs("a=1&a=2"), parse_qsl("a=&b=1", True))
print(tarfile.filemode(0o100644))
print(asyncio.futures.CancelledError.__name__, asyncio.futures.InvalidStateError.__name__)
print(asyncio.futures.TimeoutError.__name__)
print(asyncio.streams.IncompleteReadError(b"a", 2).partial, asyncio.streams.LimitOverrunError("full", 3).consumed)
