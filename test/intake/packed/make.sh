#!/usr/bin/env bash
# Writes the archives beside it, each of a correct solution, with the tools that students use.
# Needs GNU tar, zip, 7z, xz, bzip2, zstd, lzip and compress. The tests need none of them.
set -euo pipefail
out=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d) && trap 'rm -r "$work"' EXIT && cd "$work"

# Leaves the folder $1, whose solution is in a file that comes last and has an awkward name.
folder() {
  mkdir "$1" && : >"$1/empty.h" && ln -s empty.h "$1/link.h"
  echo 'export * from "./é ops.js";' >"$1/simplefs-ops.ts"
  cp "$out/../../../submissions/example-correct/simplefs-ops.ts" "$1/é ops.ts"
  rm -f "$out/$1".*
}
tarred() { folder "${1%%.*}" && tar -cf "$out/$1" --sort=name "${@:2}" "${1%%.*}"; }
sevened() { folder "${1%%.*}" && 7z a -snl "${@:2}" "$out/$1" "${1%%.*}" >/dev/null; }

tarred xz.tar.xz --xz
tarred bzip2.tbz2 --bzip2
tarred zstd.tar.zst --zstd
tarred pzstd.tzst -I pzstd
tarred lzma.tar.lzma -I 'xz --format=lzma'
tarred lzip.tar.lz --lzip
tarred compress.tar.Z --compress
folder lzip-members && tar -c lzip-members | split -b 3000 --filter=lzip >"$out/lzip-members.tlz"
for format in v7 oldgnu ustar pax; do tarred "$format.tgz" -z --format=$format; done

# More holes than one header has room for, in a file that the solution needs.
for version in gnu 0.0 0.1 1.0; do
  name=sparse-${version/./} && folder "$name" && file=$name/simplefs-ops.ts
  echo '/*' >>"$file"
  for _ in $(seq 50); do truncate -s +12K "$file" && echo x >>"$file"; done
  echo '*/' >>"$file"
  flags=(--format=pax "--sparse-version=$version") && [ $version = gnu ] && flags=(--format=gnu)
  tar -czSf "$out/$name.tgz" --sort=name "${flags[@]}" "$name"
done

sevened seven.7z
sevened seven-ppmd.7z -m0=PPMd -ms=off
for method in Deflate64 BZip2 LZMA PPMd; do sevened "zip-${method,,}.zip" -mm=$method; done
folder zip-64 && zip -qry -fz "$out/zip-64.zip" zip-64
folder zip-piped && zip -qr - zip-piped | cat >"$out/zip-piped.zip"

sevened locked-files.7z -psecret
sevened locked-names.7z -psecret -mhe
sevened locked-aes.zip -psecret -mem=AES256
folder bomb && truncate -s 600M bomb/zeros && 7z a -mx1 -m0=BZip2 "$out/bomb.7z" bomb >/dev/null
