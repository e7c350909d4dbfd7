# Shared by the CI scripts, on Debian or Ubuntu.

step() { printf '\n== %s (at %s s)\n' "$*" "$SECONDS" && "$@"; }

# Runs commands at the same time, and fails if any does.
side_by_side() {
  local command job jobs=() status=0
  for command in "$@"; do
    step bash -c "$command" &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do wait "$job" || status=$?; done
  return "$status"
}

apt_get() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get -qq "$@"
}

# Installs those of the named packages that are missing.
need_packages() {
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  step apt_get update
  step apt_get install -y --no-install-recommends "${missing[@]}"
}
