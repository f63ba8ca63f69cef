# The programs. apps/NAME.cpp becomes elsa-NAME, and the subfolders hold what they are made of.

# The paper's three programs need only a part. So the first table waits for less, and their runs
# are not repeated without cause.
BEYOND_THE_PAPER := fem/io/readers.folder fem/io/mesh_% fem/io/vtu mhd/stability.folder mhd/adapt.folder diagnosis.folder
CORE_LIBRARY := $(BUILD)/lib/libcore.a
PAPER_LIBRARY := $(BUILD)/lib/libpaper.a
APP_LIBRARY := $(BUILD)/lib/libapps.a
REPORT_LIBRARY := $(BUILD)/lib/libreport.a
$(CORE_LIBRARY): $(filter-out $(patsubst %,$(BUILD)/obj/%.o,$(BEYOND_THE_PAPER)),$(LIBRARY_OBJECTS))
$(PAPER_LIBRARY): $(call folder_objects,apps/base apps/trace apps/paper)
$(APP_LIBRARY): $(call folder_objects,$(addprefix apps/,case draw run store pages commands))
$(REPORT_LIBRARY): $(call folder_objects,$(addprefix apps/paper/,report tables theorems))
# People add files of their own to apps/output, so those are compiled one by one.
OUTPUT_OBJECTS := $(call objects_of,$(wildcard apps/output/*.cpp))
$(APP_LIBRARY): $(OUTPUT_OBJECTS)
ALL_LIBRARIES := $(APP_LIBRARY) $(PAPER_LIBRARY) $(LIBRARY)
# All of `elsa` with its main, which is installed so that people can link their own files to it.
PROGRAM_LIBRARY := $(BUILD)/lib/libelsa-program.a
$(PROGRAM_LIBRARY): $(call objects_of,apps/elsa.cpp) $(OUTPUT_OBJECTS) $(BUILD)/obj/embedded.o \
  $(call folder_objects,$(addprefix apps/,base trace case draw run store pages commands))
APP_LIBS := -lfmt -lcairo

PAPER_PROGRAMS := $(addprefix $(BUILD)/bin/elsa-,wave hartmann lindberg)
USER_PROGRAMS := $(PAPER_PROGRAMS) $(BUILD)/bin/elsa-theorems $(BUILD)/bin/elsa

.PHONY: programs
programs: $(USER_PROGRAMS) $(BUILD)/bin/elsa-report $(BUILD)/bin/elsa-tables $(PROGRAM_LIBRARY)
	@:

$(BUILD)/bin/elsa-tables: $(call folder_objects,apps/paper/tables) $(BUILD)/obj/embedded.o
$(PAPER_PROGRAMS) $(BUILD)/bin/elsa-tables: $(BUILD)/bin/elsa-%: $(BUILD)/obj/apps/%.o $(PAPER_LIBRARY) $(CORE_LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -lfmt

$(addprefix $(BUILD)/bin/elsa-,theorems report): $(BUILD)/bin/elsa-%: $(BUILD)/obj/apps/%.o $(REPORT_LIBRARY) $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

# Nothing refers to a file that only adds a quantity, so the linker would not take it from a library.
ELSA_OBJECTS := $(call objects_of,apps/elsa.cpp) $(OUTPUT_OBJECTS)
$(BUILD)/bin/elsa: $(ELSA_OBJECTS) $(ALL_LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

$(BUILD)/obj/apps/base.folder.o: private FILE_FLAGS += -DELSA_VERSION='"$(VERSION)"'

EMBEDDED := $(wildcard data/*.csv data/examples/*.toml apps/pages/viewer/* apps/make/packages.sh)
$(APP_LIBRARY): $(BUILD)/obj/embedded.o
$(BUILD)/obj/embedded.o: $(EMBEDDED) apps/make/embed.sh $(COMMAND)
	@sh apps/make/embed.sh $(EMBEDDED) | $(COMPILE) -x c++ -c - -o $@
