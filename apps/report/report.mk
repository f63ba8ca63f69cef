# The paper's tables and figures. Each run is a target of its own that depends on its program, so an
# interrupted job goes on where it stopped, and changed code is run again.
#   N=32               stop at n = 32
#   SOLVER=direct      factorise at every iterate
#   RUN='srun -c2'     put this before each run

N := 128
SOLVER := reuse
RUN :=
REPORT := $(BUILD)/bin/elsa-report

# $(call run,COMMAND): its output becomes the target, but only when it has succeeded.
define run
@mkdir -p $(@D)
@echo "$(POSITION)$(patsubst $(BUILD)/bin/%,%,$(strip $(1)))" >&2
@$(RUN) $(1) > $@.partial
@mv $@.partial $@
endef

# A row is named test_scheme_b0x_b0y_n, such as wave_pim_1_1_32. The coarse ones run first.
ROW_FOLDER := $(BUILD)/tables/$(SOLVER)
ROWS := $(shell awk -F, -v OFS=_ 'NR > 1 && $$5 <= "$(N)" + 0 { print $$1, $$2, $$3, $$4, $$5 }' \
  data/paper-tables.csv | sort -s -t_ -k5,5n)
ROW_FILES := $(ROWS:%=$(ROW_FOLDER)/%.csv)
comma := ,
field = $(word $(1),$(subst _, ,$(basename $(@F))))
ROW_FLAGS = --scheme $(call field,2) --b0 $(call field,3)$(comma)$(call field,4) --n $(call field,5)

$(ROW_FILES): POSITION = [$(shell printf '%s\n' $(ROW_FILES) | grep -nx $@ | cut -d: -f1)/$(words $(ROWS))]$(subst ,, )
$(ROW_FOLDER)/wave_%.csv: $(BUILD)/bin/elsa-wave
	$(call run,$< $(ROW_FLAGS) --solver $(SOLVER) --csv)
$(ROW_FOLDER)/hartmann_%.csv: $(BUILD)/bin/elsa-hartmann
	$(call run,$< $(ROW_FLAGS) --solver $(SOLVER) --csv)

.PHONY: tables table-rows
table-rows: $(ROW_FILES)
	@:

tables: all ## the paper's tables; N=32 stops at n = 32, SOLVER=direct factorises at every iterate
	+@$(MAKE) table-rows
	@$(REPORT) tables $(ROW_FOLDER) $(BUILD)/tables --n $(N)
