#!/bin/sh
# Lets pre-commit install the hook from the last commit, and runs it on a tracked and an untracked file.
# npm fetches the build's dependencies for that, so this needs the network and is not among the tests.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
git init --quiet
echo 'import imp' | tee app.py >scratch.py
git add app.py
pre-commit try-repo "$repository" --ref HEAD --all-files | tee log
grep -q 'app.py:1:8' log && ! grep -q scratch.py log
