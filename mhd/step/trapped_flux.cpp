#include "mhd/step/trapped_flux.hpp"

#include "mhd/boundary/conductors.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {

TrappedFlux::TrappedFlux(const Discretisation& d)
    : d_(d), h_(harmonic_fields(d)), weighted_(h_.fields) {
  for (auto column : weighted_.colwise()) column = apply_to_components(d.mass, column);
  if (!exists()) return;
  for (const auto& add_term : d.problem.added_terms) add_term(d, users_);
  add_sources(d, users_);
}

Vector TrappedFlux::b_of(const Vector& x) const {
  return x.segment(d_.system_size(), weighted_.rows());
}

State TrappedFlux::as_field(const Eigen::MatrixXd& columns, const Vector& multiples) const {
  Vector b = Vector::Zero(d_.field_size());
  b.head(columns.rows()) = columns * multiples;
  State z{b, -b};
  if (d_.problem.heat) z.emplace_back(Vector::Zero(d_.space.size()));
  return z;
}

/// μ is what the discrete terms take from (b, h), and is guessed from the linear ones at the base.
State TrappedFlux::begin(const Implicit& equation, const State& load) {
  const Eigen::Index size = weighted_.rows();
  const Vector belts = sliding_load(d_.problem, d_.space, d_.boundary.periodic(), equation.t) -
                       load_at_ends_of_belts(d_, equation.t).head(size);
  const Vector x = unknowns_of(d_, equation.base);
  alpha_ = equation.alpha;
  t_ = equation.t;
  const Vector gain = h_.fields.transpose() * (induced_field(load).head(size) + belts) / alpha_;
  wanted_ = weighted_.transpose() * b_of(x) + gain;
  const Vector leak =
      b_of(apply_pieces(d_, all_terms(d_).linear, x) - apply_pieces(d_, users_.linear, x)) + belts;
  return as_field(weighted_,
                  h_.fields.transpose() * leak + d_.problem.physics.nu_m * h_.decay * gain);
}

/// The load μ (h, w) adds about μ h/(α + νₘλ) to b, where λ is the discrete field's rate of decay.
State TrappedFlux::correct(State& z) const {
  const Vector x = unknowns_of(d_, z);
  const Vector sinks = apply_pieces(d_, users_.linear, x) + linearise(d_, users_, x, t_).value;
  const Vector missing =
      wanted_ - h_.fields.transpose() * b_of(sinks) / alpha_ - weighted_.transpose() * b_of(x);
  z = combine(1, z, 1, as_field(h_.fields, missing));
  return as_field(weighted_, alpha_ * missing + d_.problem.physics.nu_m * h_.decay * missing);
}

}  // namespace elsa
