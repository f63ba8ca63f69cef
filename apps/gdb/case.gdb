# A case of your own, stopped at the top of the time loop. `make gdb CASE=my.toml` gives the arguments.
source apps/gdb/elsa.gdb
break elsa::advance
run
