#include "mhd/mhd_system.hpp"

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/forms.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/equations.hpp"

namespace elsa {

void MhdSystem::prepare(const Implicit& equation) {
  equation_ = equation;
  update_load(d_, equation, past, load_, forcing_norm_);  // (f±, v)
  known_terms_ = load_;
  run_both([&](int s) {  // for s = plus and s = minus
    known_terms_[s] += alpha() * apply_to_components(d_.mass, equation.base[s]);
  });
  if (method_.boundary == BoundaryTiming::sampled) {
    given_ = d_.boundary.values(equation.t);
  } else {
    given_ = equation.leading_to(d_.boundary.values(equation.t_end));
  }
}

SparseMatrix MhdSystem::momentum_matrix(int s, const Vector& w) const {
  SparseMatrix f = convection_matrix(d_, s, w);        // c(w ∓ B₀; z, v)
  add(f, alpha(), d_.mass);                            // α (z, v)
  add(f, d_.problem.physics.nu_plus(), d_.stiffness);  // ν⁺(∇z, ∇v)
  return f;
}

SparseMatrix convection_matrix(const Discretisation& d, int s, const Vector& w) {
  const Stopwatch stopwatch(Activity::assembly);
  return assemble(d.mesh, d.pattern, [&](const Element& element) {
    LocalVectorField carrier = local_vector_field(d.space, element.cell(), w);
    carrier.nodal.rowwise() -= sign(s) * d.problem.physics.b0.transpose();  // w ∓ B₀
    return convection(element, carrier);
  });
}

std::vector<Block> saddle_point_blocks(const Discretisation& d, const SparseMatrix& f, int offset) {
  const int pressure = offset + d.field_size();
  std::vector<Block> blocks;
  for (int c = 0; c < d.problem.components; ++c) {
    const int component = offset + c * d.space.size();
    blocks.push_back({&f, component, component});
    if (c == 2) break;  // nothing depends on the third coordinate, so z₃ feels no pressure
    blocks.push_back({&d.gradient[c], component, pressure});    // −(p, div v)
    blocks.push_back({&d.divergence[c], pressure, component});  // −(div z, q)
  }
  return blocks;
}

double MhdSystem::norm(const Vector& z) const { return l2_norm(d_, z); }

SolverCounts MhdSystem::counts() const {
  SolverCounts sum;
  for (const auto& [system, solution] : solved()) sum += system->counts();
  return sum;
}

}  // namespace elsa
