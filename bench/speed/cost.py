"""Runs a command, and adds its wall time in seconds and its peak memory in megabytes as a last line of output."""

import resource
import subprocess
import sys
import time

start = time.perf_counter()
status = subprocess.run(sys.argv[1:]).returncode
seconds = time.perf_counter() - start
# macOS counts in bytes, and Linux in kilobytes.
unit = 2**20 if sys.platform == "darwin" else 2**10
print(f"\n{seconds} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / unit}")
sys.exit(status)
