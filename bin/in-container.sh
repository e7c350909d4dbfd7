#!/bin/sh
# Runs the grader in a Linux container that has it mounted from another system: see docs/sandbox.md.
# The mounted node_modules holds that system's binaries, so a copy gets its own.
set -eu
mounted=$(cd "$(dirname "$0")/.." && pwd)
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
tar -c -C "$mounted" --exclude=./node_modules --exclude=./.git . | tar -x -C "$copy" --no-same-owner
(cd "$copy" && npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error >&2)
node "$copy/bin/simplefs-grader.js" "$@"
