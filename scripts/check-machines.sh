#!/usr/bin/env bash
# Tries the built grader with what other machines have. It installs them, on Debian or Ubuntu.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/common.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

apt_get update
clang=$(apt-cache search --names-only '^clang-[0-9]+$' | cut -d' ' -f1 | sort -V | tail -n 1)
need_packages gcc-11 "$clang" musl-tools ccache gcc-aarch64-linux-gnu libc6-dev-arm64-cross

# Prints the folder of a package's commands.
fetch() {
  npm install --silent --ignore-scripts --no-bin-links --prefix "$work/$1@$2" "$1@$2" >&2
  echo "$work/$1@$2/node_modules/$1/bin"
}
node_package=node-linux-$(node -p process.arch)
grader=bin/simplefs-grader.js

# Runs a command that starts the grader, and compares each testcase's status with this machine's own.
grades_alike() {
  "$@" grade --format json | node -e '
    for (const { id, status, score, tests } of JSON.parse(fs.readFileSync(0, "utf8")).submissions) {
      console.log(id, status, score, ...tests.map((test) => test.status));
    }' >"$work/grades"
  [[ -f $work/expected ]] || cp "$work/grades" "$work/expected"
  diff "$work/expected" "$work/grades"
  cut -d' ' -f1-3 "$work/grades"
}

is_refused() {
  local status=0
  "$1" "$grader" grade 2>"$work/said" || status=$?
  ((status == 2)) && grep "needs Node.js" "$work/said"
}

newest_node=$(fetch "$node_package" latest)
step grades_alike node "$grader"
step "$newest_node/node" --version
step grades_alike "$newest_node/node" "$grader"
for compiler in gcc-11 "$clang" musl-gcc; do
  step grades_alike env CC="$compiler" node "$grader"
done
step grades_alike env PATH="/usr/lib/ccache:$PATH" node "$grader"
step grades_alike sh bin/in-container.sh
for version in 12 18; do step is_refused "$(fetch "$node_package" "$version")/node"; done

step aarch64-linux-gnu-gcc -std=gnu17 -O1 -Wall -Werror -DSIMPLEFS_HARNESS -I native/include \
  "-DOPERATIONS(X)=X(create)X(open)" native/harness/*.c native/simplefs-disk.c -o "$work/harness-arm64"

for version in 10 11 12; do
  # .ci/run has tried this machine's own.
  [[ $(npm --version) != "$version".* ]] || continue
  npm=$(fetch npm "$version")
  mkdir "$work/npm-$version"
  ln -s "$npm/npm-cli.js" "$work/npm-$version/npm"
  chmod +x "$npm/npm-cli.js"
  step env PATH="$work/npm-$version:$newest_node:$PATH" bash scripts/check-install.sh
done
