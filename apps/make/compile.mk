# How a source file becomes an object, and the objects of fem, timestep and mhd a library.

MODE ?= release
MODE_FLAGS_release := -O3 -DNDEBUG
# With a PLT, gdb's `step` waits in an old version of pow or sqrt, and the program runs away.
MODE_FLAGS_debug := -O0 -g3 -fno-plt -DELSA_DEBUG -D_GLIBCXX_ASSERTIONS
MODE_FLAGS_sanitize := -O1 -g1 -DELSA_SANITIZE -fsanitize=address,undefined -fno-sanitize-recover=all
MODE_LIBS_sanitize := -fsanitize=address,undefined

# WERROR=yes is for CI. A newer compiler's new warnings must not stop anyone else.
WARNINGS := -Wall -Wextra $(if $(OPENMP),,-Wno-unknown-pragmas) $(if $(WERROR),-Werror)

# Fused multiply-adds would break the exact predicates, and change the bits between processors.
LANGUAGE := -std=c++20 -ffp-contract=off -DEIGEN_DONT_PARALLELIZE -I. $(INCLUDES)
# g++ spends a tenth of its time on collecting its garbage, unless it may use 600 MB first.
THRIFT := $(if $(findstring clang,$(shell $(CXX) --version 2>/dev/null)),,--param=ggc-min-heapsize=600000)
COMPILE := $(strip $(CXX) $(CPPFLAGS) $(CXXFLAGS) $(LANGUAGE) $(OPENMP) $(MODE_FLAGS_$(MODE)) $(WARNINGS) $(THRIFT))
LIBRARY_LIBS := $(LIBRARY_PATHS) -lumfpack -lcholmod $(OPENMP_LIBS) -ldl
LINK = $(CXX) $(LDFLAGS) $(MODE_LIBS_$(MODE)) $(filter %.o,$^) $(filter %.a,$^) $(LIBRARY_LIBS) -o $@

objects_of = $(patsubst %.cpp,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(BUILD)/lib/libelsa.a
LIBRARY_SOURCES := $(wildcard fem/*.cpp fem/*/*.cpp fem/*/*/*.cpp timestep/*.cpp mhd/*.cpp mhd/*/*.cpp)

# This file changes only when the command does, and then everything is compiled again.
COMMAND := $(BUILD)/obj/command
.PHONY: always
$(COMMAND): always
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(VERSION)' | cmp -s - $@ || echo '$(COMPILE) $(VERSION)' > $@

# Nearly every file includes Eigen, so it is parsed once. Both g++ and clang find the .gch.
PRECOMPILED := $(BUILD)/obj/precompiled.hpp
$(PRECOMPILED): apps/make/compile.mk
	@mkdir -p $(@D)
	@printf '#include <%s>\n' Eigen/Core Eigen/SparseCore algorithm chrono complex deque filesystem \
	  fstream functional map memory numbers optional random ranges set span sstream string vector \
	  fmt/format.h > $@
$(PRECOMPILED).gch: $(PRECOMPILED) $(COMMAND)
	@$(COMPILE) -x c++-header $< -o $@

$(BUILD)/obj/%.o: %.cpp $(PRECOMPILED).gch
	@mkdir -p $(@D)
	@echo "compiling $<" >&2
	@$(COMPILE) $(FILE_FLAGS) -include $(PRECOMPILED) -MMD -MP -c $< -o $@

# Most of a small file's time goes into templates that its neighbours need too. So a whole folder can
# be compiled, or linted, as one file. Its files must then not give one private name two meanings.
# In quotes, mhd/terms.cpp would be taken for the file that is made here of mhd/terms/.
folder_objects = $(patsubst %,$(BUILD)/obj/%.folder.o,$(1))
.PRECIOUS: $(BUILD)/folders/%.cpp
$(BUILD)/folders/%.cpp: always
	@mkdir -p $(@D)
	@printf '#include <%s>  // NOLINT\n' $(or $(BUNDLE_$*),$(sort $(wildcard $*/*.cpp))) > $@.new
	@cmp -s $@.new $@ || cp $@.new $@
$(BUILD)/obj/%.folder.o: $(BUILD)/folders/%.cpp $(PRECOMPILED).gch
	@mkdir -p $(@D)
	@echo "compiling $*/" >&2
	@$(COMPILE) $(FILE_FLAGS) -include $(PRECOMPILED) -MMD -MP -c $< -o $@

# Only the library has hot loops. The rest compiles in half the time with less optimisation.
ifeq ($(MODE),release)
$(foreach folder,apps tests notes,$(eval $(BUILD)/obj/$(folder)/%.o: private FILE_FLAGS += -O1))
endif

%.a:
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $^

# The method's files, and any new ones, are compiled by themselves, so that a change is quickly tried.
# What they stand on is bundled as the folders are.
BUNDLE_elements := $(patsubst %,fem/%.cpp,assembly constraints edge element norms quadrature space)
BUNDLE_problems := $(patsubst %,mhd/%.cpp,discretisation method monolithic simulation solution terms)
BUNDLE_steps := $(patsubst %,timestep/%.cpp,adaptive anderson dln step_control system)
# What only a case needs stands apart from its folder, so that the paper's tables do not wait for it.
BUNDLE_diagnosis := fem/recovery.cpp $(patsubst %,fem/mesh/%.cpp,adapt layers periodic_outline) \
  $(patsubst %,mhd/measure/%.cpp,balance curl forces multiplier roughness spectrum steadiness) mhd/exact/random_fields.cpp
BUNDLES := problems elements steps diagnosis
SUBJECTS := $(addprefix fem/,solve mesh machine io/readers) $(patsubst %/,%,$(wildcard mhd/*/))
$(foreach name,$(SUBJECTS),$(eval BUNDLE_$(name) := $(filter-out $(BUNDLE_diagnosis),$(sort $(wildcard $(name)/*.cpp)))))
BUNDLED := $(foreach name,$(BUNDLES) $(SUBJECTS),$(BUNDLE_$(name)))
LIBRARY_OBJECTS := $(call folder_objects,$(BUNDLES) $(SUBJECTS)) \
  $(call objects_of,$(filter-out $(BUNDLED),$(LIBRARY_SOURCES)))
$(LIBRARY): $(LIBRARY_OBJECTS)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
