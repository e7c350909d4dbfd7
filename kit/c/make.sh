# What "make check" and "make pack" do. It needs only a POSIX shell and a C compiler.

FLAGS={{flags}}
# Of the choices on each line, the first that the compiler takes is passed.
OPTIONAL_FLAGS={{optionalFlags}}
OPERATIONS={{operations}}
# The testcases that were written in C, one to a line. Each is a program of its own.
PROGRAMS={{programs}}

fail() {
  printf '%s\n' "$*" >&2
  exit 1
}

lines() { printf '%s\n' "$1" | grep .; }

choose_compiler() {
  for name in gcc cc clang; do
    if [ -z "$CC" ] && command -v $name >/dev/null; then CC=$name; fi
  done
  [ -n "$CC" ] && $CC --version >/dev/null 2>&1 ||
    fail "There is no C compiler${CC:+ called $CC}. Install gcc or clang."
}

# Builds all that does not depend on the solution, unless the last run has left the same.
prepare() {
  stamp=$({ $CC --version; find .checker c-testcases testcases -name '*.[ch]' -exec cat {} +; cat "$0"; } | cksum)
  if [ "$stamp" != "$(cat .build/stamp 2>/dev/null)" ]; then
    rm -rf .build && mkdir .build || exit 1
    lines "$OPTIONAL_FLAGS" | while read -r choices; do
      echo "$choices" | awk -F'|' '{ for (n = 1; n <= NF; n++) print $n }' | while read -r flag; do
        $CC -Werror $flag -E -xc /dev/null >/dev/null 2>&1 && echo "$flag" && break
      done
    done >.build/flags
    $CC $FLAGS -c .checker/support.c -o .build/support.o &&
      $CC -c .checker/run-testcases.c -o .build/runner.o ||
      fail "The kit's own files do not compile. Get a fresh copy of .checker and c-testcases."
    echo "$stamp" >.build/stamp
  fi
  FLAGS="$FLAGS $(cat .build/flags) -I. -Dmalloc=simplefs_grader_malloc"
}

# The solution may have a main of its own, which is never called.
compile() { $CC $FLAGS -Dmain=your_main -c "$1" -o "$2"; }

# The other .c files that are no testcases. "util.c" comes before "util-old.c".
candidates() {
  find . \( -name '.?*' -o -name node_modules -o -name testcases -o -name c-testcases \) -prune -o \
    -name '*.c' ! -name simplefs-ops.c ! -name simplefs-disk.c -print |
    awk '{ print gsub("/", "/") * 1000 + length($0), substr($0, 3) }' | sort -n | cut -d' ' -f2- |
    while IFS= read -r file; do
      grep -q 'simplefs_formatDisk' "./$file" && grep -q 'main *(' "./$file" || printf '%s\n' "$file"
    done
}

# True if the object defines a name that the solution lacks, and no function that it has already.
# So a spare copy is passed over, as it is in grading. On macOS a name starts with "_".
is_helper() {
  { for each in .build/solution/*.o; do nm -gP "$each"; done; echo --; nm -gP "$1"; } |
    awk -v operations="$OPERATIONS" '
      BEGIN { for (n = split(operations, names); n; n--) needed[names[n]] = 1 }
      $1 == "--" { isOffered = 1; next }
      { sub(/^_/, "", $1) }
      !isOffered { if ($2 == "U") needed[$1] = 1; else defined[$1] = 1; next }
      $2 != "U" && ($1 in needed) && !($1 in defined) { helps = 1 }
      $2 == "T" && ($1 in defined) && $1 != "your_main" { repeats = 1 }
      END { exit !(helps && !repeats) }'
}

# Leaves the solution's objects in .build/solution, and the names of their sources in .build/sources.
build_solution() {
  [ -f simplefs-ops.c ] || fail "There is no simplefs-ops.c in this folder."
  rm -rf .build/solution .build/spare && mkdir .build/solution .build/spare || exit 1
  compile simplefs-ops.c .build/solution/0.o || fail "Your solution does not compile."
  echo simplefs-ops.c >.build/sources
  candidates >.build/candidates
  count=0
  while IFS= read -r file; do
    count=$((count + 1))
    compile "./$file" .build/spare/$count.o 2>.build/spare/$count.log || cat .build/spare/$count.log >>.build/spare/errors
  done <.build/candidates
  # A helper may need another, so the search starts again after each one that is found.
  number=1
  while [ $number -le $count ]; do
    if [ -f .build/spare/$number.o ] && is_helper .build/spare/$number.o; then
      mv .build/spare/$number.o .build/solution
      cat .build/spare/$number.log >&2
      sed -n ${number}p .build/candidates >>.build/sources
      number=0
    fi
    number=$((number + 1))
  done
  if ! link .build/runner.o .build/run-testcases; then
    cat .build/spare/errors >&2 2>/dev/null
    fail "Your solution does not link: a function is missing, or is defined twice."
  fi
  cmp -s simplefs-disk.c .checker/simplefs-disk.c ||
    echo "Your simplefs-disk.c is not the original. The original is used here, as it is in grading." >&2
}

link() { $CC $FLAGS "$1" .build/solution/*.o .build/support.o -lm -o "$2"; }

check() {
  lines "$PROGRAMS" | while IFS= read -r file; do
    mkdir -p "$(dirname ".build/programs/$file")"
    link "testcases/$file" ".build/programs/$file.out" || fail "testcases/$file does not build with your solution."
  done || exit 1
  cd .build && exec ./run-testcases "$ONLY" "$CC"
}

# The sources, and the files that they include. The disk layer stays out, unless the solution added to it.
solution_files() {
  {
    cat .build/sources
    if [ -f simplefs-ops.h ]; then echo simplefs-ops.h; fi
    while IFS= read -r file; do $CC $FLAGS -E "./$file"; done <.build/sources 2>/dev/null |
      sed -n 's|^# [0-9]* "\([^/<].*\)".*|\1|p'
  } | sed -e 's|^\(\./\)*||' -e 's|^[^./][^/]*/\.\./||' | sort -u | while IFS= read -r file; do
    cmp -s "./$file" .checker/simplefs-disk.h || printf '%s\n' "$file"
  done
}

pack() {
  rm -rf .build/pack
  solution_files >.build/files
  while IFS= read -r file; do
    case $file in ../*) fail "Your solution includes $file. Move it into this folder. Nothing was written." ;; esac
    mkdir -p "$(dirname ".build/pack/$ROLL/$file")" && cp "./$file" ".build/pack/$ROLL/$file" || exit 1
  done <.build/files
  # The variable keeps the tar of macOS from adding files of its own.
  (cd .build/pack && COPYFILE_DISABLE=1 tar -czf ../pack.tar.gz "$ROLL") &&
    mv .build/pack.tar.gz "$ROLL.tar.gz" || fail "Could not write $ROLL.tar.gz."
  echo "Wrote $ROLL.tar.gz, which holds:"
  sed "s|^|  $ROLL/|" .build/files
}

if [ "$1" = pack ]; then
  case $ROLL in
    '' | [!A-Za-z0-9]* | *[!A-Za-z0-9] | *[!A-Za-z0-9._-]* | *.gz | *.tgz | *.tar | *.zip)
      fail "Give your roll number, with no extension: make pack ROLL=12345678" ;;
  esac
fi
choose_compiler
prepare
build_solution
"$1"
