#!/usr/bin/env bash
# Installs the package outside the checkout, with the line that the docs give, and uses it.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp -r "$repository/submissions" "$work"
mkdir "$work/project"
cd "$work/project"
echo '{ "private": true, "type": "module" }' >package.json
GRADER=$repository bash -ec "$(grep -m 1 '^npm install' "$repository/docs/api.md")"
npm install --silent --global --prefix "$work/global" ./simplefs-grader-*.tgz
commands=(node_modules/.bin/simplefs-grader "$work/global/bin/simplefs-grader")

# Later versions of npm refuse a git URL, or its build, unless they are told otherwise.
if [[ $(npm --version) == 10.* ]]; then
  npm install --silent --prefix "$work/git" "git+file://$repository"
  commands+=("$work/git/node_modules/.bin/simplefs-grader")
fi

for command in "${commands[@]}"; do
  for submission in example-correct example-c-correct.tar.gz; do
    "$command" check "$work/submissions/$submission" | tail -n 1
  done
done

"$work/global/bin/simplefs-grader" init "$work/course" >/dev/null
"$repository/node_modules/.bin/tsc" --project "$work/course"

cat >use.ts <<'SOURCE'
import { type Fs, grade, type Results, simplefs_create } from "simplefs-grader";
export const testcase = (fs: Fs): number => fs.create("notes");
const results: Results = await grade(["../submissions/example-unusual.tar.gz"]);
if (simplefs_create("a") !== 0 || results.submissions[0]?.score !== 100) throw new Error("wrong");
SOURCE
"$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
node use.js
echo "The command, the API and its types work, installed by npm $(npm --version)"
