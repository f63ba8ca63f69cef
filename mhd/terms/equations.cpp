//     (u′, v) + c(u; u, v) − c(B₀ + b; b, v) + ν  (∇u, ∇v) − (p, div v) = (f, v)     (div u, q) = 0
//     (b′, v) + c(u; b, v) − c(B₀ + b; u, v) + νₘ (∇b, ∇v) − (r, div v) = (g, v)     (div b, q) = 0
// Their sum and their difference are the weak form of (2).
#include "mhd/terms/equations.hpp"

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/forms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

constexpr auto u = Unknown::u;
constexpr auto b = Unknown::b;

void add_diffusion(const Discretisation& d, Terms& terms) {
  const SharedMatrix stiffness = borrow_matrix(d.stiffness);
  for (int c = 0; c < d.problem.components; ++c) {
    terms.linear.push_back({u(c), u(c), d.problem.physics.nu, stiffness});
    terms.linear.push_back({b(c), b(c), d.problem.physics.nu_m, stiffness});
  }
}

void add_incompressibility(const Discretisation& d, Terms& terms) {
  for (const int c : {0, 1}) {
    for (const auto& [field, pressure] : {std::pair{u(c), Unknown::p()}, {b(c), Unknown::r()}}) {
      terms.linear.push_back({field, pressure, 1, borrow_matrix(d.gradient[c])});
      terms.linear.push_back({pressure, field, 1, borrow_matrix(d.divergence[c])});
    }
  }
}

/// −c(B₀; b, v) is the tension of the field lines, and −c(B₀; u, v) bends them.
void add_background_field(const Discretisation& d, Terms& terms) {
  if (d.problem.physics.b0.isZero(0)) return;
  const LocalVectorField b0{d.problem.physics.b0.transpose().replicate<6, 1>()};
  const SharedMatrix along_b0 = keep_matrix(
      assemble(d.mesh, d.pattern, [&](const Element& element) { return convection(element, b0); }));
  for (int c = 0; c < d.problem.components; ++c) {
    terms.linear.push_back({u(c), b(c), -1, along_b0});
    terms.linear.push_back({b(c), u(c), -1, along_b0});
  }
}

/// The two ways in which a given field a stands in the form c.
struct ConvectionMatrices {
  using Matrix = std::shared_ptr<SparseMatrix>;
  Matrix carrying;                               ///< c(a; ·, v)
  std::array<std::array<Matrix, 2>, 3> carried;  ///< [c][e]: c(·; a_c, v), for component e
};

/// All in one pass over the cells, since the points cost as much as a form does.
ConvectionMatrices convection_matrices(const Discretisation& d, const Vector& a, bool stays_zero) {
  const Stopwatch stopwatch(Activity::assembly);
  const auto zero = [&] { return std::make_shared<SparseMatrix>(d.pattern.zero); };
  ConvectionMatrices matrices{zero(), {}};
  for (int c = 0; c < d.problem.components; ++c) matrices.carried[c] = {zero(), zero()};
  if (stays_zero) return matrices;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const Element element(d.mesh, cell);
    d.pattern.add(cell, convection(element, local_vector_field(d.space, cell, a)),
                  *matrices.carrying);
    const QuadraturePoints points = element.points();
    for (int c = 0; c < d.problem.components; ++c) {
      const Vector6 z = local_values(d.space, cell, a, c);
      for (const int e : {0, 1})
        d.pattern.add(cell, convection_by(points, e, z), *matrices.carried[c][e]);
    }
  }
  return matrices;
}

/// With bars for x, the Jacobian of c(a; z, v) is c(ā; z, v) + c(a; z̄, v).
Pieces convection_jacobian(const Discretisation& d, const Vector& x) {
  std::array<ConvectionMatrices, 2> bars;  // of u and of b
  run_both([&](int half) {
    const Vector a = x.segment(Eigen::Index{half} * d.system_size(), d.field_size());
    bars[half] = convection_matrices(d, a, half == 1 && !d.problem.has_field);
  });
  Pieces jacobian;
  const auto add_form = [&](Unknown equation, double factor, auto a, auto z) {
    const auto bar = [&](auto field) { return bars[field(0).is_magnetic() ? 1 : 0]; };
    const int c = equation.component;
    jacobian.push_back({equation, z(c), factor, bar(a).carrying});
    for (const int e : {0, 1}) jacobian.push_back({equation, a(e), factor, bar(z).carried[c][e]});
  };
  for (int c = 0; c < d.problem.components; ++c) {
    add_form(u(c), +1, u, u);  // inertia
    add_form(u(c), -1, b, b);  // the Lorentz force
    add_form(b(c), +1, u, b);  // the flow carries the field,
    add_form(b(c), -1, b, u);  // and stretches it
  }
  return jacobian;
}

}  // namespace

const Terms& all_terms(const Discretisation& d) {
  if (d.equations) return *d.equations;
  const auto terms = std::make_shared<Terms>(*d.added);
  add_diffusion(d, *terms);
  add_incompressibility(d, *terms);
  add_background_field(d, *terms);
  terms->quadratic.emplace_back([&d](const Vector& x) { return convection_jacobian(d, x); });
  if (!d.problem.moves_in_plane) terms->quadratic.clear();  // nothing is carried
  return *(d.equations = terms);
}

Pieces linear_terms_at(const Discretisation& d, double t) {
  Pieces pieces = all_terms(d).linear;
  if (d.problem.changing_b0) append(pieces, changing_field_terms(d, applied_field(d, t) - d.b0));
  return pieces;
}

Pieces stokes_pieces(const Discretisation& d) {
  Terms terms;
  add_incompressibility(d, terms);
  for (const auto& [equation, unknown, factor, matrix] : mass_pieces(d, 1)) {
    if (matrix.get() == &d.mass)
      terms.linear.push_back({equation, unknown, 1, borrow_matrix(d.stiffness)});
  }
  return terms.linear;
}

Pieces mass_pieces(const Discretisation& d, double alpha) {
  Pieces pieces;
  for (int c = 0; c < d.problem.components; ++c) {
    for (const Unknown field : {u(c), b(c)}) {
      pieces.push_back({field, field, alpha, borrow_matrix(d.mass)});
    }
  }
  if (!d.boundary.holes().empty())
    pieces.push_back({b(2), b(2), alpha, borrow_matrix(d.hole_mass)});
  if (d.problem.heat)
    pieces.push_back(
        {Unknown::temperature(), Unknown::temperature(), alpha, borrow_matrix(d.mass)});
  return pieces;
}

}  // namespace elsa
