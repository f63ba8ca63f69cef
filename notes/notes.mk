# The course, the programs of notes/extending.md, and the debugger.

LESSONS := $(patsubst notes/lessons/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/lessons/*.cpp))
EXTENSIONS := $(patsubst notes/extensions/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/extensions/*.cpp))
QUANTITIES := $(patsubst notes/extensions/quantities/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/extensions/quantities/*.cpp))
NAMED := $(patsubst notes/extensions/named/%.cpp,$(BUILD)/lessons/%,$(wildcard notes/extensions/named/*.cpp))
BROKEN := $(BUILD)/lessons/14-conservation-broken
PIM := $(BUILD)/lessons/pim

.PHONY: lessons lesson-programs homework check marks wrong-answers course transcripts course-pictures gdb gdb-program
lessons: need-build ## build the programs, and those of the lessons into build/lessons
	+@$(MAKE_ON_ALL_CORES) programs lesson-programs

lesson-programs: $(LESSONS) $(EXTENSIONS) $(QUANTITIES) $(NAMED) $(BROKEN) $(PIM)
	@:

$(LESSONS): $(BUILD)/lessons/%: $(BUILD)/obj/notes/lessons/%.o $(ALL_LIBRARIES)
$(EXTENSIONS): $(BUILD)/lessons/%: $(BUILD)/obj/notes/extensions/%.o $(LIBRARY)
$(QUANTITIES): $(BUILD)/lessons/%: $(BUILD)/obj/notes/extensions/quantities/%.o $(ELSA_OBJECTS) $(ALL_LIBRARIES)
$(NAMED): $(BUILD)/lessons/%: $(BUILD)/obj/notes/extensions/named/%.o $(ELSA_OBJECTS) $(ALL_LIBRARIES)
$(BROKEN): $(BUILD)/obj/broken_forms.o $(BUILD)/obj/notes/lessons/14-conservation.o $(ALL_LIBRARIES)
$(PIM): $(BUILD)/obj/notes/lessons/solutions/pim.o
$(LESSONS) $(EXTENSIONS) $(QUANTITIES) $(NAMED) $(BROKEN) $(PIM):
	@mkdir -p $(@D)
	@$(LINK) $(APP_LIBS)

# For lesson 14: the convection form without its ½ (div a) z. It takes the library's place.
$(BUILD)/obj/broken_forms.o: mhd/forms.cpp $(BUILD)/obj/mhd/forms.o
	@sed 's/correction = 0.5/correction = 0.0/' $< | $(COMPILE) -include $(PRECOMPILED) -x c++ -c - -o $@

# What a user types for these reaches the tools through the environment, so that any name will do.
$(foreach name,DIR LESSON FROM SEED CASE,$(eval override $(name) := $$(value $(name))))
export DIR LESSON FROM SEED CASE

# On matrices this small, OpenBLAS's own threads only wait for one another.
COURSE = OPENBLAS_NUM_THREADS=1 PYTHONPATH=apps/course python3 -B -m course $(BUILD)

homework: need-homework ## write the exercises' starting files into homework/ or DIR; FROM=5 solves those before lesson 5; SEED=7 gives other numbers
	@$(COURSE) homework

export MARKER_COMPILER = $(CXX) $(LANGUAGE)
export MARKER_LIBRARIES = $(LIBRARY_PATHS) -lumfpack -lfmt
check: need-homework ## mark the homework in homework/ or DIR; LESSON=3 marks one lesson's
	+@case "$$LESSON" in ''|[789]|1[0-3]) $(MAKE_ON_ALL_CORES) -s $(BUILD)/bin/elsa;; esac
	@$(COURSE) check

marks: need-homework ## mark each student's folder in DIR into one table; LESSON=3 marks one lesson's
	+@case "$$LESSON" in ''|[789]|1[0-3]) $(MAKE_ON_ALL_CORES) -s $(BUILD)/bin/elsa;; esac
	@$(COURSE) marks

# For the tests.
wrong-answers:
	@OPENBLAS_NUM_THREADS=1 PYTHONPATH=apps/course python3 -B tests/notes/wrong_answers.py $(BUILD)

# A transcript is a note with what its commands really print. The tests compare the two.
COURSE_NOTES := $(filter-out %/README.md,$(wildcard notes/lessons/*.md notes/lessons/answers/*.md))
TRANSCRIPTS := $(COURSE_NOTES:notes/lessons/%.md=$(BUILD)/course-runs/%/transcript.md)
$(BUILD)/course-runs/%/transcript.md: notes/lessons/%.md $(USER_PROGRAMS) $(LESSONS) $(EXTENSIONS) $(BROKEN) $(PIM) \
    $(wildcard notes/lessons/*.py notes/lessons/cases/*) apps/course/course/transcript.py
	@echo "running $<" >&2
	@$(COURSE) run $<
transcripts: $(TRANSCRIPTS)
	@:

course: need-course ## the lessons as pages, in build/course/index.html
	+@$(MAKE_ON_ALL_CORES) transcripts
	@$(COURSE) pages

course-pictures: need-course ## draw the pictures in notes/lessons/pictures again
	+@$(MAKE_ON_ALL_CORES) transcripts
	@$(COURSE) pictures

DEBUGGED := $(BUILD)/debug/bin/$(if $(CASE),elsa,elsa-wave)
gdb-program: need-gdb
	+@$(MAKE_ON_ALL_CORES) BUILD=$(BUILD)/debug MODE=debug $(DEBUGGED)

gdb: gdb-program ## open a 2 x 2 mesh in gdb, stopped in the time loop; CASE=my.toml opens your own
ifeq ($(CASE),)
	gdb -q -x apps/gdb/start.gdb $(DEBUGGED)
else
	gdb -q -x apps/gdb/case.gdb --args $(DEBUGGED) run --out $(BUILD)/debug/out --overwrite --no-pictures -- "$$CASE"
endif
