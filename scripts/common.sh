# Shared by the scripts beside it. All that it prints goes to stderr.

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
venv=$build/venv

say() { echo "${0##*/}: $*" >&2; }

is_installed() { [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Installs those of the Debian packages that are missing. On other systems, CMake says what it cannot find.
need_packages() {
  command -v apt-get >/dev/null || return 0
  local missing=() package
  for package; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  as_root apt-get update -qq </dev/null >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

need_build_packages() {
  need_packages g++ cmake ninja-build ccache libflint-dev libboost-dev libsqlite3-dev libedit-dev \
    libcairo2-dev libmimalloc-dev libsdp-dev nlohmann-json3-dev "$@"
  [[ -e /usr/include/flint/arb.h ]] || need_packages libflint-arb-dev # part of FLINT from version 3
}

configure() { cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "$@" </dev/null >&2; }

# A job for each core, as far as there is a gigabyte for each.
build_jobs() {
  local cores gigabytes
  cores=$(nproc)
  gigabytes=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE) >> 30))
  echo $((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))
}

need_python_tools() {
  cmp -s "$root/tests/requirements.txt" "$venv/requirements.txt" && return
  need_packages python3-venv
  say "installing Python's tools into $venv"
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$root/tests/requirements.txt" >&2
  cp "$root/tests/requirements.txt" "$venv/requirements.txt"
}
