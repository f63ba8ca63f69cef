// Shift and invert: (σ M + L + J)⁻¹ M has the same modes, with the eigenvalues θ = 1/(σ − λ). Those
// nearest to σ are the largest, and Arnoldi's iteration finds them first.
#include "mhd/stability/modes.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/boundary/corners.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/stability/arnoldi.hpp"
#include "mhd/stability/resolvent.hpp"
#include "mhd/terms/equations.hpp"

namespace elsa {
namespace {

using Complex = std::complex<double>;
using ComplexVector = Eigen::VectorXcd;

/// The operator, on real vectors. For a σ that is not real they have two parts.
class ShiftInvert {
 public:
  ShiftInvert(const Solution& state, bool is_complex)
      : shared_(state.d),
        d_(*state.d),
        base_(state.z),
        parts_(is_complex ? 2 : 1),
        mass_(mass_pieces(d_, 1)),
        resolvent_(d_, is_complex) {
    const Terms& terms = all_terms(d_);
    pieces_ = jacobian_at(d_, terms, unknowns_of(d_, state.z));
    append(pieces_, terms.linear);
  }

  double set_shift(Complex shift);
  [[nodiscard]] Complex shift() const { return shift_; }
  [[nodiscard]] Complex rate_of(Complex eigenvalue) const { return shift_ - gap_ / eigenvalue; }
  [[nodiscard]] Mode mode_of(Complex rate, const ComplexVector& ritz_vector) const;

  [[nodiscard]] bool is_false(const ComplexVector& ritz_vector) const;

  [[nodiscard]] Eigen::Index rows() const { return Eigen::Index{parts_} * unknown_count(d_); }

  /// Its largest eigenvalue is scaled to about 1.
  Vector operator()(const Vector& v) const { return gap_ * without_pressures(apply(v).x); }

 private:
  [[nodiscard]] Resolvent::Solution apply(Vector v) const;
  [[nodiscard]] Vector without_pressures(Vector v) const;
  [[nodiscard]] double residual_of(Complex rate, const ComplexVector& v,
                                   const ComplexVector& push) const;

  std::shared_ptr<const Discretisation> shared_;
  const Discretisation& d_;
  State base_;
  int parts_;
  Pieces mass_;
  Pieces pieces_;  ///< L + J
  mutable Resolvent resolvent_;
  Complex shift_;
  double gap_ = 1;
};

ComplexVector joined(const Vector& real, const Vector& imaginary) {
  return real.cast<Complex>() + Complex(0, 1) * imaginary;
}

Resolvent::Solution ShiftInvert::apply(Vector v) const {
  for (auto part : v.reshaped(unknown_count(d_), parts_).colwise())
    part = apply_pieces(d_, mass_, part);
  return resolvent_.solve(v);
}

Vector ShiftInvert::without_pressures(Vector v) const {
  for (int part = 0; part < parts_; ++part) {
    for (const Unknown p : {Unknown::p(), Unknown::r()})
      v.segment(part * unknown_count(d_) + p.start(d_), p.size(d_)).setZero();
  }
  return v;
}

/// Returns about the distance from the shift to the nearest λ, by the power method.
double ShiftInvert::set_shift(Complex shift) {
  shift_ = shift;
  try {
    resolvent_.set(pieces_, shift);
    Vector v = fixed_noise(rows(), 1);
    for (int k = 0; k < 4; ++k) v = without_pressures(apply(v.normalized()).x);
    return gap_ = 1 / v.norm();
  } catch (const std::runtime_error&) {  // the matrix is singular
    return 0;
  }
}

double ShiftInvert::residual_of(Complex rate, const ComplexVector& v,
                                const ComplexVector& push) const {
  const auto times = [&](const Pieces& pieces) {
    return joined(apply_pieces(d_, pieces, v.real()), apply_pieces(d_, pieces, v.imag()));
  };
  const ComplexVector change = rate * times(mass_);
  const ComplexVector left = change + times(pieces_) + push;
  const auto free_norm = [&](const ComplexVector& r) {
    return std::hypot(resolvent_.on_free_unknowns(r.real()).norm(),
                      resolvent_.on_free_unknowns(r.imag()).norm());
  };
  const auto size = [&](const Vector& part) {
    return resolvent_.size_of_terms(pieces_, part).norm();
  };
  const double terms = free_norm(change) + std::hypot(size(v.real()), size(v.imag()));
  return terms > 0 ? free_norm(left) / terms : 0;
}

/// One more solve gives the pressures and the multipliers.
Mode ShiftInvert::mode_of(Complex rate, const ComplexVector& ritz_vector) const {
  const auto complex_of = [&](const Vector& real, const Vector& imaginary) -> ComplexVector {
    ComplexVector w = joined(real, imaginary);
    if (parts_ == 1) return w;
    return w.head(unknown_count(d_)) + Complex(0, 1) * w.tail(unknown_count(d_));
  };
  const auto real = apply(ritz_vector.real());
  const auto imaginary = apply(ritz_vector.imag());
  ComplexVector v = complex_of(real.x, imaginary.x);
  const double residual = residual_of(rate, v,
                                      complex_of(resolvent_.holds() * real.multipliers,
                                                 resolvent_.holds() * imaginary.multipliers));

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
      return total_pressure(d_, {.z = combine(1, base_, side, elsasser_fields(d_, x)),
                                 .pressures = elsasser_pressures(d_, side * x)});
    };
    return Solution{shared_, 0, elsasser_fields(d_, x), (pressure(1) - pressure(-1)) / 2};
  };
  return {rate, residual, {solution_of(v.real()), solution_of(v.imag())}};
}

/// The weight at sharp places lets fields without current decay slowly, by their divergence alone.
/// A mode that is mostly such a field is no true one.
bool ShiftInvert::is_false(const ComplexVector& ritz_vector) const {
  if (d_.divergence_weights.size() == 0) return false;
  double excess =
      0;  // of the weighted (div b)² over j² + b²/R², which spares the slow fields of thin walls
  const double range = range_of(d_.mesh);
  double in_plane = 0;
  for (const Vector& x : {Vector(ritz_vector.real()), Vector(ritz_vector.imag())}) {
    const Vector b = x.segment(d_.system_size(), 2 * d_.space.size());
    in_plane += b.squaredNorm();
    excess += integrate(d_.mesh, [&](int cell, const QuadraturePoint& q) {
      const LocalVectorField field = local_vector_field(d_.space, cell, b);
      return std::pow(divergence_weight(d_, cell, q) * field.divergence(q), 2) -
             std::pow(field.curl(q), 2) - (field.value(q) / range).squaredNorm();
    });
  }
  return excess > 0 && in_plane > ritz_vector.squaredNorm() / (2 * parts_ * parts_);
}

/// With two parts the operator has each θ, with the vector (v, −i v), and beside it its conjugate,
/// with (v̄, i v̄). The second kind is left out.
bool is_mirror_image(const ComplexVector& w) {
  const Eigen::Index half = w.size() / 2;
  return (w.head(half) + Complex(0, 1) * w.tail(half)).norm() < 0.1 * w.norm();
}

struct Found {
  Complex rate;
  ComplexVector vector;
};

/// Returns whether all those that were wanted have converged.
bool find_nearest(const ShiftInvert& op, bool is_complex, Eigen::Index wanted,
                  std::vector<Found>& found) {
  auto [values, vectors, is_whole] = largest_eigenvalues(std::cref(op), op.rows(), wanted);
  found.clear();
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    Complex rate = op.rate_of(values[k]);
    ComplexVector w = vectors.col(k);
    if (std::abs(values[k]) < 1e-10) is_whole = false;  // a mesh has only so many modes
    if (std::abs(values[k]) < 1e-10 || (is_complex && is_mirror_image(w)) || op.is_false(w))
      continue;
    if (is_complex && std::abs(rate.imag()) < 1e-8 * std::abs(rate - op.shift())) rate.imag(0);
    if (rate.imag() >= 0) {
      found.push_back({rate, w});
    } else if (!is_complex && (values.array() != std::conj(values[k])).all()) {
      found.push_back({std::conj(rate), w.conjugate()});  // its partner was cut off
    }
  }
  return is_whole;
}

/// A rate that is small for this problem.
double slow_rate(const Discretisation& d, const State& z) {
  if (slowest_diffusion(d) > 0) return 10 * slowest_diffusion(d);
  const double speed = z[plus].lpNorm<Eigen::Infinity>() + d.b0.lpNorm<Eigen::Infinity>();
  return speed > 0 ? speed / std::sqrt(area(d.mesh)) : 1;
}

}  // namespace

ModeSearch find_modes(const Solution& state, int count, Complex near) {
  if (count < 1) throw std::invalid_argument("find_modes: the count must be at least 1");
  near.imag(std::abs(near.imag()));
  const bool is_complex = near.imag() > 0;
  ShiftInvert op(state, is_complex);
  ModeSearch search;

  // On an eigenvalue, that mode would drown all the others in its rounding.
  const double scale = std::abs(near) + slow_rate(*state.d, state.z);
  search.hit_eigenvalue = !(op.set_shift(near) > 1e-6 * scale);
  if (search.hit_eigenvalue && !(op.set_shift(near + 1e-3 * scale) > 0))
    throw std::runtime_error("the modes' linear system is singular. Try a finer mesh");

  std::vector<Found> found;  // a pair takes two eigenvalues, and two parts double them
  for (Eigen::Index wanted = is_complex ? 2 * count : count;;
       wanted += 2 * (count - std::ssize(found))) {
    search.is_complete = find_nearest(op, is_complex, wanted, found);
    if (!search.is_complete || std::ssize(found) >= count || wanted >= op.rows()) break;
  }
  std::ranges::stable_sort(found, {}, [&](const Found& f) { return std::abs(f.rate - near); });
  search.is_complete &= std::ssize(found) >= count;
  found.resize(std::min<std::size_t>(count, found.size()));
  for (const auto& [rate, vector] : found) search.modes.push_back(op.mode_of(rate, vector));
  std::ranges::stable_sort(search.modes, std::greater{},
                           [](const Mode& mode) { return mode.rate.real(); });
  return search;
}

}  // namespace elsa
