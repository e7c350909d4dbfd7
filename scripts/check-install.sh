#!/usr/bin/env bash
# Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

npm pack --silent --pack-destination "$work" "$repository" >/dev/null
cp -r "$repository/submissions" "$work"

for package in "$work"/simplefs-grader-*.tgz "git+file://$repository"; do
  cd "$(mktemp -d "$work/project-XXXXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$package"
  for submission in example-correct example-c-correct.tar.gz; do
    node_modules/.bin/simplefs-grader check "$work/submissions/$submission" | tail -n 1
  done

  cat >use.ts <<'SOURCE'
import { type Fs, grade, type Results, simplefs_create } from "simplefs-grader";
export const testcase = (fs: Fs): number => fs.create("notes");
const results: Results = await grade(["../submissions/example-unusual.tar.gz"]);
if (simplefs_create("a") !== 0 || results.submissions[0]?.score !== 100) throw new Error("wrong");
SOURCE
  "$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
  node use.js
  echo "The command, the library and its types work from ${package##*/}"
done
