"""Runs on 3.11 to 3.11."""

import configparser
import datetime
import importlib.abc
import importlib.machinery
import io
import locale
import logging
import os
import sqlite3
import sys
import threading
import typing
import zipfile
from xml.etree import cElementTree

logging.basicConfig(stream=sys.stdout)
logging.warn("disk at %d%%", 91)
logging.getLogger("oven").warn("too hot")
logging.LoggerAdapter(logging.getLogger("fan"), {}).warn("stopped")

worker = threading.Thread()
worker.setName("worker")
worker.setDaemon(True)
print(worker.getName(), worker.isDaemon(), threading.Event().isSet())
print(threading.currentThread().name, threading.activeCount())
with (changed := threading.Condition()):
    print(changed.notifyAll())

print(configparser.SafeConfigParser({"a": "b"}).defaults())
parser = configparser.ConfigParser()
parser.readfp(["[main]", "home = /srv", "logs = %(home)s/logs"], "main.ini")
print(parser["main"]["logs"], configparser.ParsingError("bad.ini").filename)


class Stamp(datetime.datetime):
    pass


print(repr(datetime.datetime.utcfromtimestamp(86400.5)), repr(Stamp.utcfromtimestamp(0)))
now = datetime.datetime.utcnow()
print(now.tzinfo, now.replace(tzinfo=datetime.timezone.utc) <= datetime.datetime.now(datetime.timezone.utc))

print(locale.format("%.2f", 1234.5), locale.format("%d", 1234, grouping=True), locale.format("%d", value=1))
print(importlib.abc.Traversable.__name__, importlib.abc.TraversableResources.__name__)
print(importlib.machinery.DEBUG_BYTECODE_SUFFIXES, importlib.machinery.OPTIMIZED_BYTECODE_SUFFIXES)
print(sqlite3.OptimizedUnicode, typing.Text, cElementTree.fromstring("<a b='c'/>").attrib)
with io.OpenWrapper(os.devnull) as nothing:
    print(repr(nothing.read()))
try:
    zipfile.ZipFile(io.BytesIO(b"no archive"))
except zipfile.BadZipfile as error:
    print(error)
