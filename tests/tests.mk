# Tests, lint and fuzzing. `make test ONLY='*Stokes*'` runs the tests whose names match.

TEST_FOLDERS := $(sort $(patsubst %/,%,$(dir $(wildcard tests/*/*_test.cpp))))
TESTS := $(BUILD)/tests/all
TEST_FLAGS := -DELSA_BUILD_FOLDER='"$(BUILD)"'
$(BUILD)/obj/tests/support.o: private FILE_FLAGS += $(TEST_FLAGS)

$(TESTS): $(call objects_of,$(wildcard tests/*.cpp)) $(call folder_objects,$(TEST_FOLDERS)) $(REPORT_LIBRARY) $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS) -rdynamic

# The programs of notes/extending.md are built as a user would: on an installed copy.
INSTALLED_COPY := $(BUILD)/installed
OUTSIDE := $(patsubst notes/extensions/%.cpp,$(BUILD)/outside/%,$(wildcard notes/extensions/*.cpp notes/extensions/named/*.cpp))
$(INSTALLED_COPY)/lib/pkgconfig/elsa.pc: $(LIBRARY) $(PROGRAM_LIBRARY) $(PUBLIC_HEADERS) apps/make/install.mk | programs
	@rm -rf $(INSTALLED_COPY)
	+@$(MAKE) install PREFIX=$(INSTALLED_COPY) DESTDIR= >/dev/null
$(OUTSIDE): $(BUILD)/outside/%: notes/extensions/%.cpp $(INSTALLED_COPY)/lib/pkgconfig/elsa.pc
	@mkdir -p $(@D)
	@echo "compiling $<" >&2
	@flags=$$(PKG_CONFIG_PATH=$(INSTALLED_COPY)/lib/pkgconfig pkg-config --cflags --libs elsa$(if $(findstring named/,$*),-program)) && \
	  eval "$(CXX) $(MODE_LIBS_$(MODE)) $< $$flags -o $@"

MOCK := $(if $(filter Linux,$(shell uname)),$(BUILD)/tests/machine.so)
$(BUILD)/tests/machine.so: tests/mocks/machine.cpp
	@mkdir -p $(@D)
	@$(CXX) -std=c++20 $(WARNINGS) -shared -fPIC $< -ldl -o $@

.PHONY: test test-programs sanitize lint format fuzz
test-programs: programs lesson-programs transcripts $(TESTS) $(OUTSIDE) $(MOCK)
	@:

# The tools for the page's script. Only lint and PAGES=yes need them.
NODE_TOOLS := $(BUILD)/node/node_modules
$(NODE_TOOLS)/.package-lock.json: tests/page/package.json tests/page/package-lock.json | need-node
	@mkdir -p $(BUILD)/node && cp $^ $(BUILD)/node
	@cd $(BUILD)/node && npm ci --silent --ignore-scripts --no-audit --no-fund

LEFT_OUT = $(if $(TOUR),,gdb$(comma))$(if $(PAGES),,pages$(comma))none
RUN_TESTS = $(TESTS) --test-suite-exclude=$(LEFT_OUT) $(if $(ONLY),--test-case='$(ONLY)')
# These take as long as all the others, and run beside them. A half that crashes counts as a failure.
LONG_TESTS := *pairs_test*,*property_test*,*resume_test*,*homework_test*,*examples_test*,*random_walls_test*,*relations_test*,*folder_test*,*summary_test*
test: need-test ## all tests; TOUR=yes adds those in gdb, and PAGES=yes those with Chromium, ffmpeg and pandoc
	+@$(MAKE_ON_ALL_CORES) test-programs
	+@$(if $(TOUR),$(MAKE) gdb-program && $(MAKE) gdb-program CASE=any)
	+@$(if $(PAGES),$(MAKE) course need-pages $(NODE_TOOLS)/.package-lock.json)
	@echo 'running the tests, which takes a few minutes' >&2
	@$(RUN_TESTS) --source-file='$(LONG_TESTS)' > $(BUILD)/tests/long.log 2>&1 & trap 'kill $$!' INT; \
	  $(RUN_TESTS) --source-file-exclude='$(LONG_TESTS)' > $(BUILD)/tests/others.log 2>&1; \
	  others=$$?; wait $$!; long=$$?; \
	  awk '/^[0-9]+ passed, [0-9]+ failed$$/ { p += $$1; f += $$3; ends++; next } 1; \
	    END { print p + 0, "passed,", f + 2 - ends, "failed" }' $(BUILD)/tests/others.log $(BUILD)/tests/long.log; \
	  [ $$others = 0 ] && [ $$long = 0 ]

sanitize: ## the tests under AddressSanitizer and UBSan
	+@$(MAKE) BUILD=$(BUILD)/sanitize MODE=sanitize test

CODE := $(shell find fem timestep mhd apps tests notes -name '*.[ch]pp')
TIDY_FOLDERS := $(TEST_FOLDERS) diagnosis $(sort $(patsubst %/,%,$(dir $(LIBRARY_SOURCES) $(wildcard apps/*/*.cpp apps/paper/*/*.cpp))))
TIDY_FILES := $(TIDY_FOLDERS:%=$(BUILD)/folders/%.cpp) \
  $(filter-out $(wildcard $(TIDY_FOLDERS:%=%/*.cpp)),$(filter %.cpp,$(CODE)))
TIDY_STAMPS := $(patsubst %.cpp,$(BUILD)/lint/%.ok,$(TIDY_FILES))

SCRIPTS := tests/notes/wrong_answers.py apps/gdb/elsa_gdb apps/course/course apps/paper/bench apps/lab/assemble.py $(wildcard notes/lessons/*.py)
# FEniCSx is large, and lint does not install it.
PEER := data/pim_fenicsx.py

lint: need-lint $(NODE_TOOLS)/.package-lock.json ## clang-format and clang-tidy; flake8 and mypy; ESLint and tsc
	@$(CLANG_FORMAT) --dry-run -Werror $(CODE)
	@flake8 --max-line-length 100 $(SCRIPTS) $(PEER)
	@mypy --strict --cache-dir $(BUILD)/lint/mypy $(SCRIPTS)
	@mypy --strict --cache-dir $(BUILD)/lint/mypy-peer --no-site-packages --ignore-missing-imports $(PEER)
	@NODE_PATH=$(NODE_TOOLS) $(NODE_TOOLS)/.bin/eslint --config tests/page/eslint.config.cjs apps/pages/viewer apps/lab apps/course/scripts tests/page
	@$(NODE_TOOLS)/.bin/tsc --project tests/page
	+@$(MAKE_ON_ALL_CORES) -k tidy

format: need-lint ## let clang-format lay out the code
	@$(CLANG_FORMAT) -i $(CODE)

.PHONY: tidy
tidy: $(TIDY_STAMPS)
	@:

# clang-tidy too parses Eigen only once. That is done for each run, since clang refuses the result
# after any upgrade of a system header, which make cannot see.
.PHONY: $(BUILD)/lint/headers.pch
TIDY_FLAGS := $(LANGUAGE) -Wall -Wextra -Wno-unknown-pragmas -Wno-missing-designated-field-initializers
$(BUILD)/lint/headers.pch: $(PRECOMPILED)
	@mkdir -p $(@D)
	@$(CLANG) $(TIDY_FLAGS) -fpch-instantiate-templates -x c++-header $< -o $@

$(BUILD)/lint/%.ok: %.cpp $(CODE) .clang-tidy | $(BUILD)/lint/headers.pch
	@mkdir -p $(@D)
	@$(CLANG_TIDY) --quiet --config-file=.clang-tidy $< -- $(TIDY_FLAGS) -include-pch $(BUILD)/lint/headers.pch $(TEST_FLAGS) \
	  -iquote notes/lessons/solutions -DELSA_VERSION='""' > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

# Each reader is fuzzed from the tests' own files. This needs clang and its sanitizer runtime.
FUZZ_SECONDS := 600
MESH_FORMATS := gmsh medit freefem
MESH_READERS := $(addprefix fem/,element.cpp $(patsubst %,mesh/%.cpp,mesh mesh_measures locate curved) \
  $(patsubst %,io/%.cpp,mesh_file text)) $(wildcard fem/io/readers/*.cpp)
$(BUILD)/fuzz/mesh: $(MESH_READERS)
$(BUILD)/fuzz/checkpoint: $(patsubst %,apps/store/%.cpp,checkpoint annex flat_mesh) $(MESH_READERS)
$(BUILD)/fuzz/mesh $(BUILD)/fuzz/checkpoint: $(BUILD)/fuzz/%: tests/fuzz/%_fuzz.cpp
	@mkdir -p $(@D)
	clang++ $(LANGUAGE) -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all $^ -lfmt -o $@

SEEDS_gmsh := tests/data/plate-*.msh tests/data/formats/*.msh
SEEDS_medit := tests/data/formats/*.mesh
SEEDS_freefem := tests/data/freefem-rectangle.msh
SEEDS_checkpoint := tests/data/stored-run/checkpoint.elsa
FUZZ_RUNS := $(addprefix fuzz-,$(MESH_FORMATS) checkpoint)
.PHONY: $(FUZZ_RUNS)
$(MESH_FORMATS:%=fuzz-%): $(BUILD)/fuzz/mesh
fuzz-checkpoint: $(BUILD)/fuzz/checkpoint
$(FUZZ_RUNS):
	@mkdir -p $(BUILD)/fuzz/$@ && cp $(SEEDS_$(@:fuzz-%=%)) $(BUILD)/fuzz/$@
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=$<- -verbosity=0 -print_final_stats=1 $(BUILD)/fuzz/$@

fuzz: $(FUZZ_RUNS) ## ten minutes of libFuzzer for each mesh reader, and for the checkpoint reader
