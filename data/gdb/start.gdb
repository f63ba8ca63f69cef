# The travelling wave on 2 x 2 cells, stopped at the start of its first step.
source data/gdb/elsa.gdb
break elsa::midpoint_step
run --mesh structured --n 2 --steps 16 --b0 1,1

# gdb's own imitation of deque::operator[] is wrong after a push_front, which History::levels has.
disable xmethod .*libstdc.* .*deque
