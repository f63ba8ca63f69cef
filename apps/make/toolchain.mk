# Finds the compiler's abilities and the libraries: in a conda environment, in Homebrew, or in /usr.

# Beside apt, Homebrew counts only if it alone has the libraries.
BREW_PREFIX := $(shell command -v brew >/dev/null 2>&1 && prefix=$$(brew --prefix) && \
  { ! command -v apt-get >/dev/null 2>&1 || { [ ! -e /usr/include/suitesparse ] && \
    [ -e "$$prefix/include/suitesparse" ] && [ -e "$$prefix/include/eigen3" ]; }; } && echo "$$prefix")
# A conda environment counts only if it holds the libraries; many people have one always active.
CONDA_LIBRARIES := $(if $(CONDA_PREFIX),$(if $(wildcard $(CONDA_PREFIX)/include/eigen3),$(CONDA_PREFIX)))
LIBRARY_PREFIX ?= $(or $(CONDA_LIBRARIES),$(BREW_PREFIX))
EIGEN := $(or $(LIBRARY_PREFIX),/usr)/include/eigen3

ifneq ($(LIBRARY_PREFIX),)
  INCLUDES := -isystem $(EIGEN) $(addprefix -isystem $(LIBRARY_PREFIX)/,include/suitesparse include)
  LIBRARY_PATHS := -L$(LIBRARY_PREFIX)/lib -Wl,-rpath,$(LIBRARY_PREFIX)/lib
else
  INCLUDES := -isystem $(EIGEN) -isystem /usr/include/suitesparse
endif

# OPENMP= builds without. Apple's compiler needs Homebrew's libomp and other flags.
links_with = $(shell echo 'int main() { return omp_get_max_threads(); }' | \
  $(CXX) -x c++ -include omp.h - $(1) -o /dev/null >/dev/null 2>&1 && echo yes)
ifeq ($(origin OPENMP),undefined)
  ifeq ($(call links_with,-fopenmp),yes)
    OPENMP := -fopenmp
    OPENMP_LIBS := -fopenmp
  else ifneq ($(and $(BREW_PREFIX),$(wildcard $(BREW_PREFIX)/opt/libomp/include/omp.h)),)
    OPENMP := -Xpreprocessor -fopenmp -isystem $(BREW_PREFIX)/opt/libomp/include
    OPENMP_LIBS := -L$(BREW_PREFIX)/opt/libomp/lib -lomp
  endif
else
  OPENMP_LIBS := $(OPENMP)
endif

# The linters of one version, which Debian puts into their names and conda does not.
CLANG_SUFFIX := $(if $(LIBRARY_PREFIX),,-22)
CLANG := clang++$(CLANG_SUFFIX)
CLANG_FORMAT := clang-format$(CLANG_SUFFIX)
CLANG_TIDY := clang-tidy$(CLANG_SUFFIX)

# `make need-test` and so on: installs what a group of targets lacks, or says what to type.
need-%:
	@CXX='$(CXX)' INCLUDES='$(INCLUDES)' LIBRARY_PREFIX='$(LIBRARY_PREFIX)' \
	  CLANG='$(CLANG)' CLANG_FORMAT='$(CLANG_FORMAT)' CLANG_TIDY='$(CLANG_TIDY)' \
	  AUTO_INSTALL='$(AUTO_INSTALL)' EMSCRIPTEN='$(EMSCRIPTEN)' sh apps/make/packages.sh $*
