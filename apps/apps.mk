# The programs. apps/NAME.cpp becomes elsa-NAME, and the subfolders hold what they are made of.

# The paper's three programs need only a part, so that their runs are not repeated without cause.
PAPER_LIBRARY := $(BUILD)/lib/libpaper.a
APP_LIBRARY := $(BUILD)/lib/libapps.a
PAPER_SOURCES := $(wildcard apps/common/*.cpp apps/watch/*.cpp apps/paper/*.cpp)
$(PAPER_LIBRARY): $(call objects_of,$(PAPER_SOURCES))
$(APP_LIBRARY): $(call objects_of,$(filter-out $(PAPER_SOURCES),$(wildcard apps/*/*.cpp)))
ALL_LIBRARIES := $(APP_LIBRARY) $(PAPER_LIBRARY) $(LIBRARY)
APP_LIBS := -lfmt -lmuparser -lcairo

PAPER_PROGRAMS := $(addprefix $(BUILD)/bin/elsa-,wave hartmann lindberg)
USER_PROGRAMS := $(PAPER_PROGRAMS) $(BUILD)/bin/elsa-theorems $(BUILD)/bin/elsa

.PHONY: programs
programs: $(USER_PROGRAMS) $(BUILD)/bin/elsa-report
	@:

$(PAPER_PROGRAMS): $(BUILD)/bin/elsa-%: $(BUILD)/obj/apps/%.o $(PAPER_LIBRARY) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -lfmt

$(addprefix $(BUILD)/bin/elsa-,theorems report): $(BUILD)/bin/elsa-%: $(BUILD)/obj/apps/%.o $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

# Nothing refers to a file that only adds a quantity, so the linker would not take it from a library.
ELSA_OBJECTS := $(call objects_of,apps/elsa.cpp $(wildcard apps/output/*.cpp))
$(BUILD)/bin/elsa: $(ELSA_OBJECTS) $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

$(BUILD)/obj/apps/common/program.o: private FILE_FLAGS += -DELSA_VERSION='"$(VERSION)"'

EMBEDDED := $(wildcard data/*.csv data/examples/*.toml data/page/* data/make/packages.sh)
$(APP_LIBRARY): $(BUILD)/obj/embedded.o
$(BUILD)/obj/embedded.o: $(EMBEDDED) data/make/embed.sh $(COMMAND)
	@sh data/make/embed.sh $(EMBEDDED) | $(COMPILE) -x c++ -c - -o $@
