#!/bin/sh
# packages.sh GROUP: finds out which packages a group of make targets lacks, and installs just
# those with apt. Where it cannot, or with AUTO_INSTALL=no, it prints the command to type.
: "${AUTO_INSTALL:=yes}" "${LIBRARY_PREFIX=${CONDA_PREFIX:-}}" # `elsa picture` runs this without make
set -eu

all_from_conda='cxx-compiler make eigen suitesparse fmt cli11 tomlplusplus cairo font-ttf-dejavu doctest pkg-config python'
apt='' conda='' brew='' unknown=''
# lacks DEBIAN CONDA HOMEBREW: notes a missing package under its three names ("-" if it has none).
lacks() {
  apt="$apt $1"
  [ "$2" = - ] || conda="$conda $2"
  [ "$3" = - ] || brew="$brew $3"
}
has_program() { command -v "$1" >/dev/null 2>&1; }
has_header() {
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" |
    $CXX $INCLUDES -x c++ -E - >/dev/null 2>&1
}
debian_has() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }
uses_apt() { [ -z "$LIBRARY_PREFIX" ] && has_program apt-get; }

# header FILE DEBIAN CONDA HOMEBREW. Without a compiler to ask, the package database answers.
header() {
  if has_program "${CXX%% *}"; then has_header "$1"; else debian_has "$2"; fi ||
    lacks "$2" "$3" "$4"
}
program() { has_program "$1" || lacks "$2" "$3" "$4"; }

build() {
  program "${CXX%% *}" "$(case $CXX in clang*) echo clang ;; *) echo g++ ;; esac)" cxx-compiler gcc
  header Eigen/Core libeigen3-dev eigen eigen
  header umfpack.h libsuitesparse-dev suitesparse suite-sparse
  header fmt/format.h libfmt-dev fmt fmt
  header CLI/CLI.hpp libcli11-dev cli11 cli11
  header toml++/toml.h libtomlplusplus-dev tomlplusplus tomlplusplus
  header cairo/cairo.h libcairo2-dev cairo cairo
  # cairo brings no font that has all the signs of our pictures.
  if uses_apt; then
    debian_has fonts-dejavu-core || lacks fonts-dejavu-core font-ttf-dejavu -
  elif [ -d "$LIBRARY_PREFIX/conda-meta" ]; then
    [ -e "$LIBRARY_PREFIX/fonts/DejaVuSans.ttf" ] || lacks fonts-dejavu-core font-ttf-dejavu -
  fi
}

python() {
  program python3 python3 python python
  ! has_program python3 || python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || {
    echo "The course needs Python 3.11 or newer, and python3 is $(python3 -V 2>&1)." >&2
    echo "Put a newer one first on your PATH, as after: conda install -c conda-forge python" >&2
    exit 1
  }
}

typesetting() {
  program pandoc pandoc pandoc pandoc
  ! uses_apt || debian_has fonts-lmodern || lacks fonts-lmodern - -
}

# Debian's is too old, so conda-forge's goes into the build folder. It takes 2 GB.
emscripten() {
  [ ! -x "$EMSCRIPTEN/bin/em++" ] || return 0
  fetch="create -y -q -p $EMSCRIPTEN -c conda-forge --override-channels emscripten=4.0.9"
  for tool in micromamba mamba conda; do
    if [ "$AUTO_INSTALL" = no ] || ! has_program $tool; then continue; fi
    echo "Fetching Emscripten with $tool." >&2
    $tool create -y -q -p "$EMSCRIPTEN" ${fetch#*"$EMSCRIPTEN"} >&2 && return 0
  done
  echo "The lab needs Emscripten. With micromamba, mamba or conda, type this, then try again:" >&2
  echo "  micromamba $fetch" >&2
  exit 1
}

# OpenBLAS doubles the speed of a factorisation, but Elsa runs without it. So it is installed when
# that is possible, and never demanded.
wants_openblas() { uses_apt && ! debian_has libopenblas0-pthread; }

find_missing() {
  apt='' conda='' brew=''
  case $1 in
  build) build ;;
  film) program ffmpeg ffmpeg ffmpeg ffmpeg ;;
  node) program node nodejs nodejs node; program npm npm nodejs node ;;
  pages) find_missing node; program chromium chromium - -; program ffmpeg ffmpeg ffmpeg ffmpeg
    for name in pandas meshio; do ! uses_apt || debian_has python3-$name || lacks python3-$name $name -; done
    typesetting ;;
  homework) build; python ;;
  course) find_missing homework; typesetting ;;
  test) find_missing homework; header doctest/doctest.h doctest-dev doctest doctest
    program pkg-config pkgconf pkg-config pkgconf ;;
  lint) find_missing test; program "$CLANG_FORMAT" clang-format-22 clang-format=22 llvm@22
    program "$CLANG_TIDY" clang-tidy-22 clang-tools=22 -; program "$CLANG" clang-22 clangxx=22 -
    program flake8 flake8 flake8 flake8; program mypy mypy mypy mypy
    ! uses_apt || debian_has python3-typeshed || lacks python3-typeshed - - ;;
  bench) find_missing homework; program FreeFem++-nw 'freefem++ libfreefem++' - -
    program mpirun openmpi-bin - -; debian_has python3-dolfinx || lacks python3-dolfinx - - ;;
  lab) find_missing homework; program node nodejs nodejs node; program npm npm nodejs node
    program chromium chromium - -; emscripten ;;
  gdb) build; program gdb gdb gdb gdb ;;
  deb) build; program dpkg-shlibdeps dpkg-dev - - ;;
  *) echo "packages.sh: no group called $1" >&2; exit 2 ;;
  esac
}

give_up() {
  echo "$1 Type this, then try again:" >&2
  if uses_apt && [ -z "$unknown" ]; then
    echo "  sudo apt-get install$apt" >&2
    [ -z "$conda" ] || echo "or, without root, in a conda environment:" >&2
  fi
  if ! uses_apt && has_program brew && [ -z "${CONDA_PREFIX:-}" ] && [ -n "$brew" ]; then
    echo "  brew install$brew" >&2
  elif [ -n "$conda" ]; then
    # An environment is used as a whole, so a new one needs every library.
    [ -n "$LIBRARY_PREFIX" ] || [ "$group" = film ] || conda=$(printf '%s\n' $all_from_conda $conda | awk '!seen[$0]++ { printf " %s", $0 }')
    echo "  conda install -c conda-forge$conda" >&2
  elif ! uses_apt; then
    echo "  (your system's command to install)$apt" >&2
  fi
  exit 1
}

group=$1
find_missing "$group"
required=$apt
if [ "$group" != film ] && wants_openblas; then apt="$apt libopenblas0-pthread"; fi
[ -n "$apt" ] || exit 0

sudo=''
if [ "$(id -u)" != 0 ]; then sudo=sudo; fi
if [ -z "$required" ]; then
  if [ -n "$sudo" ] || [ "$AUTO_INSTALL" = no ]; then
    echo "Elsa would run faster after: sudo apt-get install$apt" >&2
    exit 0
  fi
fi

echo "Missing packages:$apt" >&2
[ "$AUTO_INSTALL" != no ] || give_up 'AUTO_INSTALL=no, so nothing was installed.'
uses_apt || give_up 'They can be installed for you only with apt.'
[ -z "$sudo" ] || has_program sudo || give_up 'Installing them needs root, and there is no sudo.'

echo "Installing them with apt-get." >&2
$sudo apt-get update -qq || true # an old list may still do
for package in $required; do
  apt-cache show "$package" >/dev/null 2>&1 || unknown="$unknown $package"
done
[ -z "$unknown" ] ||
  give_up "apt knows no package$unknown. Elsa needs Debian 12, Ubuntu 24.04 or newer, or conda."
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $apt \
  >/dev/null || [ -z "$required" ] || give_up 'apt-get could not install them.'
find_missing "$group"
[ -z "$apt" ] || give_up 'Some are still not found.'
