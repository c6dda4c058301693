#!/bin/sh
# Installs the last commit from a git URL into an empty folder, and checks a project with it.
# npm fetches the build's dependencies for that, so this needs the network and is not among the tests.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
echo '{}' > package.json
npm install --no-audit --no-fund "git+file://$repository"
echo 'import cgi' > app.py
node_modules/.bin/sundown check --python-version 3.13 --no-cache --format concise | grep '^app.py:1:8: removed: .*cgi'
