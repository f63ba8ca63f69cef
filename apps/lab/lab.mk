# The lab: Elsa's own sources, compiled to WebAssembly, and a static page around them.

LAB := $(BUILD)/lab
WASM := $(BUILD)/wasm
EMSCRIPTEN := $(abspath $(BUILD)/emscripten)
EMXX := PATH="$(EMSCRIPTEN)/bin:$$PATH" EMCC_SKIP_SANITY_CHECK=1 em++
WASM_FLAGS := -std=c++20 -ffp-contract=off -msimd128 -fwasm-exceptions -DNDEBUG -DFMT_HEADER_ONLY \
  -DEIGEN_DONT_PARALLELIZE -DELSA_VERSION='"$(VERSION)"' -I. -isystem $(EIGEN) -isystem $(WASM)/include -include apps/lab/from_chars.hpp -w

# Each group is compiled as one file. The library's get all the optimisation, and the others are small.
NOT_IN_BROWSER := fem/solve/umfpack.cpp fem/solve/metis.cpp $(patsubst %,apps/base/%.cpp,command_line huge_pages process) \
  apps/draw/canvas.cpp apps/draw/movie.cpp
WASM_FAST := fem fem/solve fem/mesh mhd mhd/terms mhd/measure apps/lab
WASM_SMALL := timestep fem/io fem/io/readers fem/machine $(addprefix mhd/,adapt boundary exact stability step) \
  $(addprefix apps/,base case draw output pages run store trace)
WASM_OBJECTS := $(patsubst %,$(WASM)/%.o,$(WASM_FAST) $(WASM_SMALL))

# Only these headers of the system may be seen, since Emscripten has a C library of its own.
$(WASM)/include:
	@mkdir -p $@ && ln -s $(addprefix $(or $(LIBRARY_PREFIX),/usr)/include/,fmt toml++) $@
$(WASM)/%.o: | $(WASM)/include
	@mkdir -p $(@D)
	@echo "compiling $*/ for the browser" >&2
	@printf '#include "%s"\n' $(filter-out $(NOT_IN_BROWSER),$(sort $(wildcard $*/*.cpp))) > $(@:.o=.unit.cpp)
	@$(EMXX) $(WASM_FLAGS) $(if $(filter $*,$(WASM_FAST)),-O2,-Os) -MMD -MP -c $(@:.o=.unit.cpp) -o $@
-include $(wildcard $(WASM_OBJECTS:.o=.d))

$(WASM)/elsa.js: $(WASM_OBJECTS)
	@echo "linking $@" >&2
	@$(EMXX) -O1 -g0 -fwasm-exceptions $^ -o $@ -sMODULARIZE -sEXPORT_NAME=loadElsa -sENVIRONMENT=worker \
	  -sEXPORTED_FUNCTIONS=_ask -sEXPORTED_RUNTIME_METHODS=ccall,FS -sALLOW_MEMORY_GROWTH \
	  -sMAXIMUM_MEMORY=2GB -sSTACK_SIZE=4MB -sINITIAL_MEMORY=64MB -sASSERTIONS=0

$(LAB)/index.html: $(WASM)/elsa.js $(BUILD)/bin/elsa $(filter-out %.cpp %.mk,$(wildcard apps/lab/*)) $(wildcard apps/pages/viewer/*)
	@python3 -B apps/lab/assemble.py $(BUILD)

.PHONY: lab
lab: need-lab ## Elsa in a browser, as the static folder build/lab; it ends by checking that in Chromium
	+@$(MAKE_ON_ALL_CORES) $(LAB)/index.html $(NODE_TOOLS)/.package-lock.json
	@NODE_PATH=$(NODE_TOOLS) node tests/page/lab.cjs $(BUILD)
	@echo "open $(LAB)/index.html"
