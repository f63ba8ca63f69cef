# Elsa. `make help` lists the targets. Each folder's .mk file holds the rules for that folder.
ifneq ($(filter 3.7% 3.80 3.81,$(MAKE_VERSION)),)
  $(error Elsa needs GNU make 3.82 or newer, and this is $(MAKE_VERSION). On a Mac, type \
    `brew install make` and use gmake, or `conda install -c conda-forge make`)
endif

VERSION := 0.1.0
# Not from the environment, where conda's compilers put a BUILD of their own.
BUILD := build
JOBS ?= $(shell unset OMP_NUM_THREADS OMP_THREAD_LIMIT; nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

# Compiling uses every core, unless `make -j` has already said how many jobs to run.
MAKE_ON_ALL_CORES = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

include apps/make/toolchain.mk
include apps/make/compile.mk
include apps/apps.mk
include apps/paper/paper.mk
include notes/notes.mk
include apps/make/install.mk
include tests/tests.mk
include apps/lab/lab.mk

.PHONY: all debug clean help
all: need-build ## build the programs into build/bin
	+@$(MAKE_ON_ALL_CORES) programs

debug: need-build ## build unoptimised programs with assertions into build/debug/bin
	+@$(MAKE_ON_ALL_CORES) BUILD=$(BUILD)/debug MODE=debug programs

clean: ## remove everything that was made, results included
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | \
	  awk -F'|' '{ printf "  make %-10s %s\n", $$1, $$2 }'
