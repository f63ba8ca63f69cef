# Tests, lint and fuzzing. `make test ONLY='*Stokes*'` runs the tests whose names match.

TEST_SOURCES := $(wildcard tests/*.cpp tests/apps/known_flows.cpp tests/*/*_test.cpp)
TESTS := $(BUILD)/tests/all
TEST_FLAGS := -DELSA_BUILD_FOLDER='"$(BUILD)"'
$(BUILD)/obj/tests/support.o: private FILE_FLAGS += $(TEST_FLAGS)

$(TESTS): $(call objects_of,$(TEST_SOURCES)) $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

# The programs for the released headers are built as a user would: on an installed copy.
INSTALLED_COPY := $(BUILD)/installed
RELEASED := $(patsubst tests/released/programs/%.cpp,$(BUILD)/released/%,$(wildcard tests/released/programs/*.cpp))
$(INSTALLED_COPY)/lib/pkgconfig/elsa.pc: $(LIBRARY) $(PUBLIC_HEADERS) data/make/install.mk | programs
	@rm -rf $(INSTALLED_COPY)
	+@$(MAKE) install PREFIX=$(INSTALLED_COPY) DESTDIR= >/dev/null
$(RELEASED): $(BUILD)/released/%: tests/released/programs/%.cpp $(INSTALLED_COPY)/lib/pkgconfig/elsa.pc
	@mkdir -p $(@D)
	@echo "compiling $<" >&2
	@flags=$$(PKG_CONFIG_PATH=$(INSTALLED_COPY)/lib/pkgconfig pkg-config --cflags --libs elsa) && \
	  eval "$(CXX) $(MODE_LIBS_$(MODE)) $< $$flags -o $@"

.PHONY: test test-programs sanitize lint format fuzz
test-programs: programs lesson-programs $(TESTS) $(RELEASED)
	@:

test: need-test ## all tests; TOUR=yes adds those that need gdb and a debug build
	+@$(MAKE_ON_ALL_CORES) test-programs
	+@$(if $(TOUR),$(MAKE) gdb-program && $(MAKE) gdb-program CASE=any)
	@$(TESTS) $(if $(TOUR),,--test-suite-exclude=gdb) $(if $(ONLY),--test-case='$(ONLY)')

sanitize: ## the tests under AddressSanitizer and UBSan
	+@$(MAKE) BUILD=$(BUILD)/sanitize MODE=sanitize test

CODE := $(shell find fem timestep mhd apps tests notes -name '*.[ch]pp')
TIDY_STAMPS := $(patsubst %.cpp,$(BUILD)/lint/%.ok,$(filter %.cpp,$(CODE)))

SCRIPTS := data/gdb/elsa_gdb

lint: need-lint ## clang-format and clang-tidy; flake8 and mypy for gdb's scripts
	@clang-format-22 --dry-run -Werror $(CODE)
	@flake8 --max-line-length 100 $(SCRIPTS)
	@mypy --strict --cache-dir $(BUILD)/lint/mypy $(SCRIPTS)
	+@$(MAKE_ON_ALL_CORES) -k tidy

format: need-lint ## let clang-format lay out the code
	@clang-format-22 -i $(CODE)

.PHONY: tidy
tidy: $(TIDY_STAMPS)
	@:

# clang-tidy too parses Eigen only once.
TIDY_FLAGS := $(LANGUAGE) -Wall -Wextra -Wno-unknown-pragmas -Wno-missing-designated-field-initializers
$(BUILD)/lint/headers.pch: $(PRECOMPILED)
	@mkdir -p $(@D)
	@clang++-22 $(TIDY_FLAGS) -fpch-instantiate-templates -x c++-header $< -o $@

$(BUILD)/lint/%.ok: %.cpp $(filter %.hpp,$(CODE)) .clang-tidy $(BUILD)/lint/headers.pch
	@mkdir -p $(@D)
	@clang-tidy-22 --quiet $< -- $(TIDY_FLAGS) -include-pch $(BUILD)/lint/headers.pch $(TEST_FLAGS) \
	  -DELSA_VERSION='""' > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

# Each reader is fuzzed from the tests' own files. This needs clang and its sanitizer runtime.
FUZZ_SECONDS := 600
MESH_CORE := fem/mesh.cpp fem/mesh_measures.cpp
$(BUILD)/fuzz/mesh: $(MESH_CORE) fem/io/mesh_file.cpp fem/io/number.cpp fem/internal/gmsh.cpp fem/internal/scanner.cpp
$(BUILD)/fuzz/checkpoint: apps/output/checkpoint.cpp apps/output/annex.cpp
$(BUILD)/fuzz/mesh $(BUILD)/fuzz/checkpoint: $(BUILD)/fuzz/%: tests/fuzz/%_fuzz.cpp
	@mkdir -p $@-corpus
	clang++ $(LANGUAGE) -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all $^ -lfmt -o $@

SEEDS_mesh := tests/data/*.msh
SEEDS_checkpoint := tests/data/stored-run/checkpoint.elsa
fuzz-%: $(BUILD)/fuzz/%
	@cp $(SEEDS_$*) $<-corpus
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=$<- -verbosity=0 -print_final_stats=1 $<-corpus

fuzz: fuzz-mesh fuzz-checkpoint ## ten minutes of libFuzzer for the mesh reader, and for the checkpoint reader
