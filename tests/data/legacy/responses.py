"""Runs on 3.9 to 3.13."""

import http.client
import io
import urllib.response


class Wire:
    def makefile(self, mode):
        return io.BytesIO(b"HTTP/1.1 201 Created\r\nServer: oven\r\n\r\n")


response = http.client.HTTPResponse(Wire())
response.begin()
response.url = "/trays"
print(response.getcode(), response.info()["Server"], response.geturl())

with urllib.response.addinfourl(io.BytesIO(), {"Server": "fan"}, "/fans", 200) as wrapped:
    print(wrapped.getcode(), wrapped.info(), wrapped.geturl())
