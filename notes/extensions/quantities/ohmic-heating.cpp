// A new output quantity: the heat νₘ j² that the current along z leaves in the fluid.
#include "apps/output/quantities.hpp"

using namespace elsa;

namespace {

CellFunction ohmic_heating(const Moment& m) {
  return [&m](int cell, const QuadraturePoint& q) {
    const double current = local_vector_field(m.d.space, cell, m.b).curl(q);
    return m.d.problem.physics.nu_m * current * current;
  };
}

const AddedQuantity added({.name = "ohmic", .of = ohmic_heating, .picture = "Ohmic heating"});

}  // namespace
