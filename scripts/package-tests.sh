# shellcheck shell=bash disable=SC2154
# What tests/bindings/check and scripts/check-packages share. They set $source and $build, and then
# work in a scratch folder outside the checkout.

# shellcheck source=scripts/setup.sh
source "$source/scripts/setup.sh"
allow_mpi_as_root
export BLOCKGGM_PROGRAM=$build/blockggm BLOCKGGM_SOURCE=$source
export MPLBACKEND=agg PIP_DISABLE_PIP_VERSION_CHECK=1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

skip() {
  echo "skipped: $*"
  exit 77
}

# Makes the virtual environment $1, with what the tests need and any further arguments.
make_test_environment() {
  local venv=$1
  shift
  [[ -x $venv/bin/pip ]] || "${PYTHON:-python3}" -m venv "$venv" || return
  "$venv/bin/pip" install --quiet --no-compile --retries 1 -r "$source/tests/bindings/requirements.txt" "$@"
}

test_python_package() {
  local venv=$1
  shift
  "$venv/bin/python" -m pytest --quiet -p no:cacheprovider --basetemp "$scratch/pytest" \
    "$source/tests/bindings/python" "$@"
}

has_r_packages() {
  Rscript -e 'quit(status = !all(nzchar(sapply(commandArgs(TRUE), \(p) system.file(package = p)))))' "$@"
}

# R CMD check --as-cran, without what needs the network or LaTeX. A warning fails it, and a note not.
check_r_package() {
  local status=0
  echo "options(repos = c(CRAN = 'file://$PWD'))" >offline.R
  mkdir -p src/contrib && touch src/contrib/PACKAGES
  R_PROFILE_USER=$PWD/offline.R _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    _R_CHECK_FORCE_SUGGESTS_=false _R_CHECK_TESTS_NLINES_=0 R CMD check --as-cran --no-manual "$@" || status=$?
  tail -n 12 blockggm.Rcheck/tests/testthat.Rout* || cat blockggm.Rcheck/00install.out
  ((status == 0)) && ! grep --quiet '^Status:.*WARNING' blockggm.Rcheck/00check.log
}
