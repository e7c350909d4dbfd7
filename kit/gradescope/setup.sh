#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. It installs only what is missing.
set -euo pipefail

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# Gradescope may run a copy of this script from another folder.
[[ -d $source_dir/.checker ]] || source_dir=${AUTOGRADER_ROOT:-/autograder}/source
cd "$source_dir"
export PATH=$source_dir/node/bin:$PATH

install_packages() {
  if command -v apt-get >/dev/null; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      gcc libc6-dev binutils curl ca-certificates
  else
    dnf install -y gcc glibc-devel binutils tar gzip /usr/bin/curl
  fi
}

# The grader's own test of the version decides.
has_node() {
  command -v npm >/dev/null &&
    tar -xzOf .checker/simplefs-grader-*.tgz package/bin/require-node.js | node - 2>/dev/null
}

# A distribution's own Node.js is often too old.
install_node() {
  local releases=${NODE_RELEASES:-https://nodejs.org/dist/latest-v24.x} processor=x64 checksum
  [[ $(uname -m) != aarch64 ]] || processor=arm64
  checksum=$(curl -fsSL --retry 3 "$releases/SHASUMS256.txt" | grep -- "-linux-$processor\.tar\.gz$")
  local archive=${checksum##* }
  curl -fsSL --retry 3 -o "$archive" "$releases/$archive"
  sha256sum --check <<<"$checksum"
  mkdir -p node
  tar -xzf "$archive" -C node --strip-components=1 --no-same-owner
  rm "$archive"
}

if ! command -v gcc >/dev/null || ! { has_node || command -v curl >/dev/null; }; then
  install_packages
fi
has_node || install_node
npm install --prefer-offline --ignore-scripts --no-audit --no-fund
