# The programs of the lessons and of notes/extending.md, and the debugger.

LESSONS := $(patsubst notes/lessons/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/lessons/*.cpp))
EXTENSIONS := $(patsubst notes/extensions/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/extensions/*.cpp))
QUANTITIES := $(patsubst notes/extensions/quantities/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/extensions/quantities/*.cpp))
BROKEN := $(BUILD)/lessons/8-conservation-broken

.PHONY: lessons lesson-programs gdb gdb-program
lessons: need-build ## build the programs, and those of the lessons into build/lessons
	+@$(MAKE_ON_ALL_CORES) programs lesson-programs

lesson-programs: $(LESSONS) $(EXTENSIONS) $(QUANTITIES) $(BROKEN)
	@:

$(LESSONS): $(BUILD)/lessons/%: $(BUILD)/obj/notes/lessons/%.o $(ALL_LIBRARIES)
$(EXTENSIONS): $(BUILD)/lessons/%: $(BUILD)/obj/notes/extensions/%.o $(LIBRARY)
$(QUANTITIES): $(BUILD)/lessons/%: $(BUILD)/obj/notes/extensions/quantities/%.o $(ELSA_OBJECTS) $(ALL_LIBRARIES)
$(BROKEN): $(BUILD)/obj/broken_forms.o $(BUILD)/obj/notes/lessons/8-conservation.o $(ALL_LIBRARIES)
$(LESSONS) $(EXTENSIONS) $(QUANTITIES) $(BROKEN):
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

# An answer to lesson 8: the convection form without its ½ (div a) z. It takes the library's place.
$(BUILD)/obj/broken_forms.o: mhd/forms.cpp $(BUILD)/obj/mhd/forms.o
	@sed 's/correction = 0.5/correction = 0.0/' $< | $(COMPILE) -include $(PRECOMPILED) -x c++ -c - -o $@

# CASE reaches the shell through the environment, so that any file name will do.
override CASE := $(value CASE)
export CASE
DEBUGGED := $(BUILD)/debug/bin/$(if $(CASE),elsa,elsa-wave)
gdb-program: need-gdb
	+@$(MAKE_ON_ALL_CORES) BUILD=$(BUILD)/debug MODE=debug $(DEBUGGED)

gdb: gdb-program ## open a 2 x 2 mesh in gdb, stopped in the time loop; CASE=my.toml opens your own
ifeq ($(CASE),)
	gdb -q -x data/gdb/start.gdb $(DEBUGGED)
else
	gdb -q -x data/gdb/case.gdb --args $(DEBUGGED) run --out $(BUILD)/debug/out --overwrite --no-pictures -- "$$CASE"
endif
