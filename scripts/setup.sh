# shellcheck shell=bash
# What quickstart, run-tests and the scripts share. Source it from the top of the checkout.

BUILD_DIR=${BUILD_DIR:-build}
JOBS=${JOBS:-$(nproc)}

say() { printf '==> %s\n' "$*" >&2; }

# Prints the packages of the given sets in scripts/packages that are not installed.
missing_packages() {
  local package set
  while read -r package set _; do
    [[ $package != \#* && " $* " == *" $set "* ]] || continue
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
      echo "$package"
  done <scripts/packages
}

# Installs what is missing of those sets. Where that is not possible, names it and carries on, for
# modules or a user's own builds may provide the same.
install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ! command -v apt-get >/dev/null; then
    say "Using what is installed. On Debian, the packages would be: ${missing[*]}"
    return 0
  fi
  if ((EUID != 0)); then
    if ! sudo --non-interactive true 2>/dev/null; then
      say "Not root, so using what is installed. These packages are missing: ${missing[*]}"
      say "To add them: sudo apt-get install ${missing[*]}"
      return 0
    fi
    as_root=(sudo)
  fi
  say "Installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update || say "Could not update the package lists"
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null ||
    say "Could not install them, so using what is installed"
}

# Configures $BUILD_DIR with the given CMake options and those in $CMAKE_OPTIONS.
configure() {
  local options
  read -ra options <<<"${CMAKE_OPTIONS:-}"
  if [[ ! -e $BUILD_DIR/CMakeCache.txt && -z ${CMAKE_GENERATOR:-} ]] && command -v ninja >/dev/null; then
    options+=(-G Ninja)
  fi
  cmake -S . -B "$BUILD_DIR" --log-level=WARNING "$@" "${options[@]}" || {
    say "Could not configure the build; docs/reference/building.md lists what it needs"
    return 1
  }
}

# Open MPI refuses to run as root, as in a container, unless told twice.
allow_mpi_as_root() {
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
}

# Sets the array `launch` to what starts two ranks with the MPI of $BUILD_DIR, if anything can.
choose_launcher() {
  local launcher
  launcher=$(sed -n 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' "$BUILD_DIR/CMakeCache.txt")
  launch=("$launcher" -n 2)
  if [[ ! -x $launcher || $launcher == */srun ]]; then
    say "There is no mpirun, so the program runs alone"
    launch=()
  elif [[ $("$launcher" --version) =~ Open\ MPI|OpenRTE ]]; then
    launch+=(--oversubscribe)
  fi
}
