#include "mhd/stability/linearised.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "mhd/boundary/corners.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

using Complex = std::complex<double>;
using ComplexVector = Eigen::VectorXcd;

ComplexVector joined(const Vector& real, const Vector& imaginary) {
  return real.cast<Complex>() + Complex(0, 1) * imaginary;
}

/// The weight at sharp places lets fields without current decay slowly, by their divergence alone.
/// A mode that is mostly such a field is no true one.
bool is_false(const Discretisation& d, const ComplexVector& v) {
  if (d.divergence_weights.size() == 0) return false;
  double excess =
      0;  // of the weighted (div b)² over j² + b²/R², which spares thin walls' slow fields
  const double range = range_of(d.mesh);
  double in_plane = 0;
  for (const Vector& x : {Vector(v.real()), Vector(v.imag())}) {
    const Vector b = x.segment(d.system_size(), 2 * d.space.size());
    in_plane += b.squaredNorm();
    excess += integrate(d.mesh, [&](int cell, const QuadraturePoint& q) {
      const LocalVectorField field = local_vector_field(d.space, cell, b);
      return std::pow(divergence_weight(d, cell, q) * field.divergence(q), 2) -
             std::pow(field.curl(q), 2) - (field.value(q) / range).squaredNorm();
    });
  }
  return excess > 0 && in_plane > v.squaredNorm() / 2;
}

}  // namespace

Linearised::Linearised(const Solution& state)
    : state_(state),
      d_(*state.d),
      mass_(mass_pieces(d_, 1)),
      pieces_(linear_terms_at(d_, state.t)),
      span_(unknown_count(d_), 0) {
  append(pieces_, linearise(d_, all_terms(d_), unknowns_of(d_, state.z), state.t).jacobian);
  append(pieces_, stabilisation(d_, state.z));
  append(pieces_, streak_damping(d_, velocity(state.z)));
}

void Linearised::set_shift(Complex shift) {
  const bool is_complex = shift.imag() != 0;
  if (!resolvent_ || is_complex != (shift_.imag() != 0))
    resolvent_ = std::make_unique<Resolvent>(d_, is_complex, SolverKind::reuse);
  resolvent_->set(pieces_, shift_ = shift);
}

Resolvent::Solution Linearised::solve(Vector v) const {
  auto parts = v.reshaped(span_.rows(), Eigen::AutoSize);  // a loop would not keep it alive
  for (auto part : parts.colwise()) part = apply_pieces(d_, mass_, part);
  return resolvent_->solve(v);
}

Vector Linearised::invert(const Vector& v) const {
  Vector x = solve(v).x;
  auto parts = x.reshaped(span_.rows(), Eigen::AutoSize);
  for (auto part : parts.colwise()) {
    for (const Unknown p : {Unknown::p(), Unknown::r()})
      part.segment(p.start(d_), p.size(d_)).setZero();
    for (int pass = 0; pass < 2; ++pass) part -= span_ * Vector(span_.transpose() * part);
  }
  return x;
}

Vector Linearised::smoothed(Vector v) {
  if (!diffusion_) {
    diffusion_ = std::make_unique<Resolvent>(d_, false);
    diffusion_->set(stokes_pieces(d_), 20 / area(d_.mesh));
  }
  for (int k = 0; k < 8; ++k) {
    for (int pass = 0; pass < 2; ++pass) v -= span_ * Vector(span_.transpose() * v);
    v = diffusion_->solve(apply_pieces(d_, mass_, v)).x.normalized();
  }
  return v;
}

/// A is real, so the real and the imaginary part of a mode span it and its conjugate.
void Linearised::learn(const std::vector<ComplexVector>& vectors) {
  for (const ComplexVector& w : vectors) {
    Eigen::MatrixXd parts(w.size(), 2);
    parts << w.real(), w.imag();
    parts = parts.reshaped(span_.rows(), Eigen::AutoSize).eval();
    for (Eigen::Index largest = 0;;) {
      for (int pass = 0; pass < 2; ++pass) parts -= span_ * (span_.transpose() * parts).eval();
      if (parts.colwise().norm().maxCoeff(&largest) < 1e-6) break;
      span_.conservativeResize(Eigen::NoChange, span_.cols() + 1);
      span_.rightCols<1>() = parts.col(largest).normalized();
    }
  }
  if (!vectors.empty()) find_known();
}

/// The eigenproblem within the span. Its vectors have no divergence, so the pressures drop out.
void Linearised::find_known() {
  const auto within_span = [&](const Pieces& pieces) {
    Eigen::MatrixXd m(span_.cols(), span_.cols());
    for (int k = 0; k < m.cols(); ++k)
      m.col(k) = span_.transpose() * apply_pieces(d_, pieces, span_.col(k));
    return m;
  };
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(
      -within_span(mass_).llt().solve(within_span(pieces_)));
  const Eigen::MatrixXcd weights = solver.eigenvectors();
  known_.clear();
  for (int k = 0; k < weights.cols(); ++k) {
    Complex rate = solver.eigenvalues()[k];
    ComplexVector v = joined(span_ * weights.col(k).real(), span_ * weights.col(k).imag());
    if (rate.imag() != 0 && std::abs(rate.imag()) < 2e-5 * std::abs(rate)) {  // a real λ, twice
      v = (v.real() + v.imag()).cast<Complex>().eval();
      rate.imag(0);
    }
    if (rate.imag() >= 0 && !is_false(d_, v)) known_.push_back({rate, v});
  }
}

double Linearised::residual_of(Complex rate, const ComplexVector& v,
                               const ComplexVector& push) const {
  const auto times = [&](const Pieces& pieces) {
    return joined(apply_pieces(d_, pieces, v.real()), apply_pieces(d_, pieces, v.imag()));
  };
  const ComplexVector change = rate * times(mass_);
  const ComplexVector left = change + times(pieces_) + push;
  const auto free_norm = [&](const ComplexVector& r) {
    return std::hypot(resolvent_->on_free_unknowns(r.real()).norm(),
                      resolvent_->on_free_unknowns(r.imag()).norm());
  };
  const auto size = [&](const Vector& part) {
    return resolvent_->size_of_terms(pieces_, part).norm();
  };
  const double terms = free_norm(change) + std::hypot(size(v.real()), size(v.imag()));
  return terms > 0 ? free_norm(left) / terms : 0;
}

/// One more solve gives the pressures and the multipliers.
Mode Linearised::mode_of(const Known& known) const {
  const Complex rate = known.rate;
  const auto with_push = [&](const Vector& v) {
    const auto [x, multipliers] = solve(v);
    Eigen::MatrixXd both(x.size(), 2);
    both << x, resolvent_->holds() * multipliers;
    return both;
  };
  const Eigen::Index size = span_.rows();
  Eigen::MatrixXd parts(2 * size, 2);
  parts.col(0) << known.vector.real(), known.vector.imag();
  for (Eigen::Index at = 0; at < parts.rows(); at += rows())
    parts.middleRows(at, rows()) = with_push(parts.col(0).segment(at, rows()));
  ComplexVector v = joined(parts.col(0).head(size), parts.col(0).tail(size));
  const double residual =
      residual_of(rate, v, joined(parts.col(1).head(size), parts.col(1).tail(size)));

  const auto fields = [&](const Vector& part) {
    return unknowns_of(d_, elsasser_fields(d_, part));
  };
  v *= std::polar(1.0,
                  -std::arg(joined(fields(v.real()), fields(v.imag())).array().square().sum()) / 2);
  Eigen::Index peak = 0;
  fields(v.real()).cwiseAbs().maxCoeff(&peak);
  v /= v[peak].real();
  const auto solution_of = [&](const Vector& x) {
    const auto pressure = [&](double side) {  // it is quadratic, so this difference is its change
      return total_pressure(d_, {.z = combine(1, state_.z, side, elsasser_fields(d_, x)),
                                 .pressures = elsasser_pressures(d_, side * x)});
    };
    return Solution{state_.d, 0, elsasser_fields(d_, x), (pressure(1) - pressure(-1)) / 2};
  };
  return {rate, residual, {solution_of(v.real()), solution_of(v.imag())}};
}

}  // namespace elsa
