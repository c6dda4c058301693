"""Runs on 3.7 to 3.8."""

import array
import base64
import io
import plistlib
import threading
import wave
import xml.etree.ElementTree as ET
from html.parser import HTMLParser

numbers = array.array("b", [1, 2])
numbers.fromstring(b"\x03")
print(numbers.tostring(), base64.encodestring(b"oven"), base64.decodestring(b"b3Zlbg==\n"))
print(plistlib.writePlistToBytes({"b": 1, "a": b"x"}), threading.Thread().isAlive())

root = ET.fromstring("<a><b><c/></b><c/></a>")
print([child.tag for child in root.getchildren()], [each.tag for each in root.getiterator("c")])
parser = HTMLParser()
print(parser.unescape("&lt;p&gt; &amp; &#65;"))

sound = io.BytesIO()
with wave.openfp(sound, "wb") as writer:
    writer.setparams((1, 1, 8000, 0, "NONE", ""))
print(sound.getvalue())
