# Shared by the scripts: installs what is missing and keeps an optimised build/ current.
# Nothing here reads standard input, writes standard output or changes directory, as
# scripts/run hands all three to clpq.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# Debian package names.
command_packages=(g++ meson ninja-build pkgconf libgmp-dev libmpfr-dev libflint-dev libedit-dev libfmt-dev zlib1g-dev)
python_packages=(python3-dev pybind11-dev)
test_packages=(python3 doctest-dev)
peer_packages=(libppl-dev libz3-dev swi-prolog-nox)
bench_packages=(python3 libqsopt-ex-dev libglpk-dev lrslib normaliz-bin time)
# The Python package's tests and benchmark, with PPL's own package as the peer.
python_test_packages=("${python_packages[@]}" python3-pytest python3-numpy python3-ppl)

# Most compile time goes to standard headers, which these Meson options read once for each target.
# While editing the library, `meson configure -Dunity=off build` makes each rebuild shorter.
as_one_file=(-Dunity=on -Dunity_size=100)

say() { echo "clpq: $*" >&2; }

# install_packages PACKAGE...: installs those that are missing. Where it cannot, it lists them
# and lets the build find out whether they are there in another form.
install_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [[ -f $build/build.ninja ]] || say "this needs what Debian calls: $*"
    return
  fi
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ " $installed" == *" installed:$package "* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "installing missing packages: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q
    -o DPkg::Lock::Timeout=120)
  # One unreachable source must not stop an install that the others can serve.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    say "could not install them; as root, run: apt-get install ${missing[*]}"
}

# with_build_lock COMMAND...: two scripts started together take turns in build/.
with_build_lock() {
  mkdir -p "$build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    "$@" 9>&-
  ) 9>"$build/.lock" </dev/null >&2
}

# configure [OPTION...]: creates build/ if need be. Tests and benchmarks stay off until a script
# asks for them, so that Meson looks for their peers only once they are installed.
configure() {
  if [[ ! -f $build/build.ninja ]]; then
    meson setup --buildtype=release -Dtests=disabled -Dbench=disabled -Drepl=enabled \
      -Dswipl=disabled "${as_one_file[@]}" "$@" "$build" "$root"
  elif (($#)); then
    # A folder from an earlier checkout must first learn of new options.
    compile build.ninja
    meson configure "$@" "$build"
  fi
}

# compile [TARGET...]: silent when there is nothing to do.
compile() {
  [[ $(ninja -C "$build" -n "$@" 2>&1) == *"no work to do"* ]] || ninja -C "$build" "$@"
}
