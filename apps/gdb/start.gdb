# The travelling wave on 2 x 2 cells, stopped at the top of the time loop.
source apps/gdb/elsa.gdb
tbreak elsa::take_step
run --mesh structured --n 2 --steps 16 --b0 1,1
