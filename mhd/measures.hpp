// All that can be measured of a solution, for a program to include at once.
#pragma once

#include "mhd/measure/balance.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/forces.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/spectrum.hpp"
