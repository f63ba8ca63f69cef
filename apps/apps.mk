# The programs. apps/NAME.cpp becomes elsa-NAME, and the subfolders hold what they are made of.

APP_LIBRARY := $(BUILD)/lib/libapps.a
$(APP_LIBRARY): $(call objects_of,$(wildcard apps/*/*.cpp))
APP_LIBS := -lfmt -lmuparser

PROGRAM_SOURCES := $(wildcard apps/*.cpp)
PROGRAMS := $(subst elsa-elsa,elsa,$(patsubst apps/%.cpp,$(BUILD)/bin/elsa-%,$(PROGRAM_SOURCES)))
.SECONDARY: $(call objects_of,$(PROGRAM_SOURCES))

.PHONY: programs
programs: $(PROGRAMS)
	@:

$(BUILD)/bin/elsa-%: $(BUILD)/obj/apps/%.o $(APP_LIBRARY) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

$(BUILD)/bin/elsa: $(BUILD)/obj/apps/elsa.o $(APP_LIBRARY) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

$(BUILD)/obj/apps/common/program.o: FILE_FLAGS := -DELSA_VERSION='"$(VERSION)"'

EMBEDDED := $(wildcard data/*.csv data/examples/*.toml data/page/*)
$(APP_LIBRARY): $(BUILD)/obj/embedded.o
$(BUILD)/obj/embedded.o: $(EMBEDDED) data/make/embed.sh $(COMMAND)
	@sh data/make/embed.sh $(EMBEDDED) | $(COMPILE) -x c++ -c - -o $@
