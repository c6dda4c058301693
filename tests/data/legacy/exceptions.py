"""Runs on 3.11 to 3.13."""

import asyncio
import concurrent.futures
import resource
import select
import socket

print(socket.error, select.error, resource.error)
print(socket.timeout, asyncio.TimeoutError, concurrent.futures.TimeoutError)
