# A case of your own, stopped at its first step: in time, toward the steady state, or of the search
# for modes. `make gdb CASE=my.toml` gives the arguments.
source apps/gdb/elsa.gdb
break elsa::take_step
break elsa::SteadySearch::step
break elsa::find_modes
run
delete
