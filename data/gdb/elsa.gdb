# Settings for debugging Elsa. Load them from the top of the checkout.
source data/gdb/printers.py
set print pretty on
set print frame-arguments scalars
set pagination off
set confirm off

# `step` passes over Eigen and the standard library.
skip -rfunction ^Eigen::
skip -rfunction ^std::
skip -rfunction ^__gnu_cxx::
