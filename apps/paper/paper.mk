# The paper's tables and figures. Each run is a target of its own that depends on its program, so an
# interrupted job goes on where it stopped, and changed code is run again.
#   N=32               stop at n = 32
#   SOLVER=direct      factorise at every iterate
#   RUN='srun -N1 -n1 -c2'   put this before each run

N := 128
SOLVER := reuse
RUN :=
REPORT := $(BUILD)/bin/elsa-report

# $(call run,COMMAND[,WHAT TO SHOW]): its output becomes the target, but only when it has succeeded.
define run
@mkdir -p $(@D)
@echo "$(POSITION)$(patsubst $(BUILD)/bin/%,%,$(strip $(or $(2),$(1))))" >&2
@trap 'rm -f $@.partial' EXIT; trap 'exit 1' INT TERM HUP; $(RUN) $(1) > $@.partial && mv $@.partial $@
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

tables: need-build ## the paper's tables; N=32 stops at n = 32, SOLVER=direct factorises at every iterate
	+@$(MAKE_ON_ALL_CORES) $(addprefix $(BUILD)/bin/elsa-,wave hartmann tables)
	+@$(MAKE) table-rows
	@$(BUILD)/bin/elsa-tables $(ROW_FOLDER) $(BUILD)/tables --n $(N)

# A run's summary is its target, and its steps are in a .history file beside that.
FIGURE_FOLDER := $(BUILD)/report/runs-$(N)-$(SOLVER)
WITH_HISTORY = --solver $(SOLVER) --csv --history $(basename $@).history
LINDBERG = $(BUILD)/bin/elsa-lindberg --n $(shell [ "$(N)" -lt 80 ] && echo $(N) || echo 80)
STEPS_TAKEN = $(shell tail -n +2 $(basename $<).history | wc -l)

# The midpoint rule does not damp what a rough solve leaves, and cross-helicities of 1e-11 show it.
$(FIGURE_FOLDER)/long_pim_%.csv: CLOSELY = --linear-reduction 0
$(FIGURE_FOLDER)/long_%.csv: $(BUILD)/bin/elsa-hartmann
	$(call run,$< --n $(N) --end 10 --scheme $(call field,2) --b0 0$(comma)$(call field,3) $(CLOSELY) $(WITH_HISTORY))
$(FIGURE_FOLDER)/adaptive_%.csv: $(BUILD)/bin/elsa-lindberg
	$(call run,$(LINDBERG) --pressure $* $(WITH_HISTORY))
# With the printed pressure the iteration fails in the last constant steps. That is a finding, so
# status 1 is let pass, and the report reads how far the history got.
CONSTANT = sh -c '"$$0" "$$@" || [ $$? = 1 ]' $(LINDBERG) --pressure $* --steps $(STEPS_TAKEN)
$(FIGURE_FOLDER)/constant_averaged_%.csv: $(FIGURE_FOLDER)/adaptive_%.csv
	$(call run,$(CONSTANT) --boundary averaged $(WITH_HISTORY),$(@F))
$(FIGURE_FOLDER)/constant_sampled_%.csv: $(FIGURE_FOLDER)/adaptive_%.csv
	$(call run,$(CONSTANT) --boundary sampled $(WITH_HISTORY),$(@F))
$(FIGURE_FOLDER)/theorem_%.csv: $(BUILD)/bin/elsa-theorems
	$(call run,$< $* --n $(shell [ "$(N)" -lt 128 ] && echo 8 || echo 16) --solver $(SOLVER) --csv)

THEOREMS := contraction iterations balance conservation helicity order monolithic estimator dln
FIGURE_RUNS := $(foreach t,printed linear,adaptive_$(t) constant_averaged_$(t) constant_sampled_$(t)) \
  $(foreach m,1 10 100 1000,long_pim_$(m) long_bdf2_$(m)) $(THEOREMS:%=theorem_%)

.PHONY: figures figure-runs
figure-runs: $(ROW_FILES) $(FIGURE_RUNS:%=$(FIGURE_FOLDER)/%.csv)
	@:

figures: all ## the paper's figures, in build/report/index.html; N=16 is coarse and quick
	+@$(MAKE) figure-runs
	@$(REPORT) figures $(ROW_FOLDER) $(FIGURE_FOLDER) $(BUILD)/report --n $(N)

# A run of the gallery is named after its example, with _variant added if a value is changed.
GALLERY := $(BUILD)/gallery
GALLERY_RUNS := alfven alfven_adaptive hartmann hartmann_1 hartmann_100 orszag-tang tearing islands \
  cavity cavity_scott-vogelius cavity-1000 cavity-field cavity-field_10 cylinder cylinder-field \
  cylinder-field_0.5 cylinder-field_3 dipole step stirring obstacle shercliff shercliff_10 shercliff_100 hunt hunt_10_1e9 \
  hunt_100_0.1 hunt_500_0.01 pipe rod disc disc_insulating helical gradient-force gradient-force_taylor-hood \
  manufactured cavity-1000_steady poiseuille kelvin-helmholtz kelvin-helmholtz_1 tearing-rate tearing-rate_sweep \
  onset magnetoconvection magnetoconvection_0 heated-cavity flux-expulsion alpha-effect turbulence \
  ekman rotating-onset dynamo-rate dynamo joule
$(GALLERY)/cavity-1000_steady.txt: CHANGE = --unset time --set 'steady={}'
$(GALLERY)/kelvin-helmholtz_%.txt: CHANGE = --set parameters.B=$(call field,2) --set "mesh.cells=[28,48]"
$(GALLERY)/magnetoconvection_%.txt: CHANGE = --set parameters.Q=$(call field,2)
$(GALLERY)/tearing-rate_sweep.txt: CHANGE = --vary physics.nu_m=0.01,0.003,0.001,0.0003,0.0001
$(GALLERY)/%_sweep.txt: VERB = sweep
VERB = run
$(GALLERY)/cavity-field_%.txt: CHANGE = --set parameters.Ha=$(call field,2)
$(GALLERY)/cylinder-field_%.txt: CHANGE = --set parameters.N=$(call field,2)
$(GALLERY)/hunt_%.txt: CHANGE = --set parameters.Ha=$(call field,2) --set parameters.c=$(call field,3)
$(GALLERY)/disc_%.txt: CHANGE = --set boundary.wall.magnetic=insulating --set parameters.conducts=0
$(GALLERY)/shercliff_%.txt: CHANGE = --set parameters.Ha=$(call field,2)
$(GALLERY)/hartmann_%.txt: CHANGE = --set parameters.Ha=$(call field,2)
$(GALLERY)/alfven_adaptive.txt: CHANGE = --set time.adaptive.tolerance=1e-5
$(GALLERY)/gradient-force_%.txt: CHANGE = --set method.elements=$(call field,2) --set "expect=[]"
$(GALLERY)/cavity_%.txt: CHANGE = --set method.elements=$(call field,2) --solver direct \
  --set "mesh.cells=[12,12]" --set "expect=[{column='div_u + div_b', take='max', at_most=1e-10}]"
$(GALLERY)/%.txt: $(BUILD)/bin/elsa
	$(call run,$< $(VERB) data/examples/$(call field,1).toml $(CHANGE) --out $(basename $@) --overwrite,elsa $(VERB) $*)

.PHONY: gallery gallery-runs bars bench
gallery-runs: $(GALLERY_RUNS:%=$(GALLERY)/%.txt)
	@:

gallery: all ## the example cases beside their reference values, in build/gallery/index.html
	+@$(MAKE) gallery-runs
	@$(REPORT) gallery $(GALLERY) $(GALLERY_RUNS)
	+@$(MAKE) bars

# Error bars beside true errors, in the gallery and in random flows. The bars were tuned on the seeds under 100.
BARS := ELSA_SEED=100 ELSA_DRAWS=44 ELSA_DECADES=3
bars: need-test
	+@$(MAKE_ON_ALL_CORES) $(TESTS)
	@$(BARS) ELSA_GALLERY=$(GALLERY) $(TESTS) -tc='random results*' > $(GALLERY)/bars.log || { cat $(GALLERY)/bars.log; exit 1; }
	@{ echo; grep '^Error bars' $(GALLERY)/bars.log; } | tee -a $(GALLERY)/gallery.md

BENCH :=
FREEFEM_STEPS := 64
bench: need-bench ## speed beside FreeFem++ and FEniCSx; BENCH='freefem split' picks parts, FREEFEM_STEPS=4 is quick
	+@$(MAKE) all
	@PATH="$(abspath $(BUILD))/bin:$$PATH" PYTHONPATH=apps/paper python3 -B -m bench $(BUILD)/bench \
	  $(BENCH:%=--part %) --freefem-steps $(FREEFEM_STEPS)
	+@[ ! -e $(LAB)/index.html ] || { $(MAKE) lab && { printf '\n### The lab\n\n'; cat $(WASM)/lab.md; } >> $(BUILD)/bench/bench.md; }

# The notes hold what these four print, and no figure of theirs is copied by hand.
RESULTS := tables figures gallery bench
RESULT_tables := $(BUILD)/tables/tables.md
RESULT_figures := $(BUILD)/report/findings.md
RESULT_gallery := $(GALLERY)/gallery.md
RESULT_bench := $(BUILD)/bench/bench.md
IN_FULL := N=128 SOLVER=reuse BENCH= FREEFEM_STEPS=64
.PHONY: results
results: ## run those four in full, and write notes/results/; RESULTS='tables gallery' picks some
	+@for name in $(RESULTS); do $(MAKE) result-$$name || exit; done
result-%:
	+@$(MAKE) $* $(IN_FULL)
	@{ printf '# What `make %s` prints\n\n`make results` writes this file.\n\n' $*; cat $(RESULT_$*); } > notes/results/$*.md
