# Settings for debugging Elsa. Load them from the top of the checkout.
set print pretty on
set print frame-arguments scalars
set pagination off
set confirm off

python
import os, sys
sys.dont_write_bytecode = True
sys.path.insert(0, os.path.abspath("apps/gdb"))
import elsa_gdb
elsa_gdb.install()
end

# A command that is under way tells elsa_gdb/stepping.py how to leave the plumbing that it stops in.
define hook-step
  python elsa_gdb.stepping.begin("step")
end
define hook-next
  python elsa_gdb.stepping.begin("step")
end
define hook-finish
  python elsa_gdb.stepping.begin("finish")
end
define hook-stop
  python elsa_gdb.stepping.leave_passage()
end
