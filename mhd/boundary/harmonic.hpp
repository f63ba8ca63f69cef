// The harmonic fields of a domain: those that resistance does not act on.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

/// The fields in the plane that have neither current nor divergence, and that b's walls allow.
/// Holes, periodic sides and separate insulators make them.
struct HarmonicFields {
  std::vector<Vector> uniform;  ///< which the elements hold exactly
  Eigen::MatrixXd fields = {};  ///< the others, as orthonormal columns
  Eigen::MatrixXd decay = {};   ///< their rates over νₘ, by the fault of the mesh or of an outflow
};

const HarmonicFields& harmonic_fields(const Discretisation& d);

/// The combinations of the candidates for which a linear map gives under a thousandth.
std::vector<Vector> null_space(const std::vector<Vector>& candidates,
                               const std::function<Vector(const Vector&)>& map);

/// By how much a planar field misses each of its constraints.
Vector violation(const Constraints& constraints, const Vector& field);

/// The same on every platform, between −1 and 1.
Vector fixed_noise(Eigen::Index size, unsigned seed);

}  // namespace elsa
