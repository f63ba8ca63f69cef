// The sources of mhd/source.hpp. On the left they are N(x) = −(F(w), v), with the Jacobian
// −Σ (∂F/∂w · δw, v).
#include <map>
#include <numbers>

#include "fem/machine/profile.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

Unknown unknown_of(const Local& local) {
  if (local.field == Local::temperature) return Unknown::temperature();
  return local.field < 3 ? Unknown::u(local.field) : Unknown::b(local.field - 3);
}

/// In the plane there is no third component.
bool is_there(const Discretisation& d, const Local& local) {
  return unknown_of(local).component < d.problem.components;
}

Vector6 basis_of(const Local& local, const QuadraturePoint& q) {
  return local.sign * (local.direction < 0 ? q.phi : q.grad_phi.col(local.direction).eval());
}

/// right += (value, v), at one point.
void add_tested(const Discretisation& d, const LocalSum& test, int cell, const QuadraturePoint& q,
                double value, Vector& right) {
  for (const Local& v : test) {
    const Vector6 basis = basis_of(v, q);
    for (int i = 0; i < 6 && is_there(d, v); ++i)
      right[unknown_of(v).start(d) + d.space.unknown(cell, i)] += q.weight * value * basis[i];
  }
}

/// Each pair of a test function and a field that the source joins has a matrix.
class SourceMatrices {
 public:
  SourceMatrices(const Discretisation& d, const Source& source) : d_(d) {
    std::map<std::array<int, 2>, std::shared_ptr<SparseMatrix>> matrices;
    for (const Local& v : source.test) {
      for (std::size_t k = 0; k < source.inputs.size(); ++k) {
        for (const Local& w : source.inputs[k]) {
          if (!is_there(d, v) || !is_there(d, w)) continue;
          std::shared_ptr<SparseMatrix>& matrix = matrices[{v.field, w.field}];
          if (!matrix)
            pieces.push_back({unknown_of(v), unknown_of(w), -1,
                              matrix = std::make_shared<SparseMatrix>(d.pattern.zero)});
          links_.emplace_back(v, w, k, matrix.get(), ElementMatrix::Zero());
        }
      }
    }
  }

  void add(const QuadraturePoint& q, const std::vector<double>& slopes) {
    for (auto& [v, w, input, matrix, local] : links_)
      local.noalias() += (q.weight * slopes[input] * basis_of(v, q)) * basis_of(w, q).transpose();
  }

  /// After the last point of a cell.
  void finish(int cell) {
    for (auto& [v, w, input, matrix, local] : links_) {
      d_.pattern.add(cell, local, *matrix);
      local.setZero();
    }
  }

  Pieces pieces;

 private:
  const Discretisation& d_;
  std::vector<std::tuple<Local, Local, std::size_t, SparseMatrix*, ElementMatrix>> links_;
};

/// The share of a short wave of b along n, for its part across n in the plane and its part along z.
Vector2 share_of_wave(const LocalSum& sum, const Vector2& n) {
  Vector2 share = Vector2::Zero();
  for (const auto& [field, direction, sign] : sum) {
    if (direction >= 0 && field >= 3 && field < Local::temperature)
      share[field / 5] += sign * n[direction] * Vector3(-n.y(), n.x(), 1)[field - 3];
  }
  return share;
}

/// An electromotive force that depends on the derivatives of b changes the diffusivity, which
/// becomes a matrix for each direction. If an eigenvalue is negative, the shortest waves grow
/// fastest.
void check_diffusivity(const Discretisation& d, const Vector& x, double t) {
  const double nu_m = d.problem.physics.nu_m;
  std::vector<double> slopes;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const QuadraturePoint q = Element(d.mesh, cell).at(Vector3::Constant(1.0 / 3));
    std::vector<Matrix2> matrices(12, nu_m * Matrix2::Identity());
    std::string names;
    for (const Source& source : d.problem.sources) {
      if (source.test[0].direction < 0 || source.inputs.empty()) continue;
      names += (names.empty() ? "" : ", ") + source.name;
      source_at(d, source, x, t, cell, q, slopes);
      for (int k = 0; Matrix2& matrix : matrices) {
        const Vector2 n(std::cos(k * std::numbers::pi / 12), std::sin(k * std::numbers::pi / 12));
        for (std::size_t i = 0; i < slopes.size(); ++i)
          matrix -= slopes[i] * share_of_wave(source.test, n) *
                    share_of_wave(source.inputs[i], n).transpose();
        ++k;
      }
    }
    if (names.empty()) return;
    const auto is_negative = [](const Matrix2& m) {
      return m.trace() < -1e-9 * m.norm() ||
             m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0) < -1e-9 * m.squaredNorm();
    };
    if (std::ranges::any_of(matrices, is_negative))
      throw NoValue(names + " outweighs nu_m near " + to_string(q.x) +
                    ". With a negative diffusivity the problem is ill-posed");
  }
}

/// Adds N(x) to `value`, and its Jacobian to any `matrices`.
void integrate_source(const Discretisation& d, const Source& source, const Vector& x, double t,
                      Vector& value, SourceMatrices* matrices) {
  const Stopwatch stopwatch(Activity::assembly);
  std::vector<double> slopes;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    for (const QuadraturePoint& q : Element(d.mesh, cell).points()) {
      add_tested(d, source.test, cell, q, -source_at(d, source, x, t, cell, q, slopes), value);
      if (matrices != nullptr) matrices->add(q, slopes);
    }
    if (matrices != nullptr) matrices->finish(cell);
  }
}

Pieces linearise_source(const Discretisation& d, const Source& source, const Vector& x, double t,
                        Vector& value) {
  SourceMatrices matrices(d, source);
  integrate_source(d, source, x, t, value, &matrices);
  return matrices.pieces;
}

}  // namespace

double source_at(const Discretisation& d, const Source& source, const Vector& x, double t, int cell,
                 const QuadraturePoint& q, std::vector<double>& slopes) {
  thread_local std::vector<double> w;
  w.assign(source.inputs.size(), 0);
  slopes.resize(w.size());
  for (std::size_t k = 0; k < w.size(); ++k) {
    for (const Local& local : source.inputs[k]) {
      const Vector6 basis = basis_of(local, q);
      const int start = unknown_of(local).start(d);
      for (int i = 0; i < 6 && is_there(d, local); ++i)
        w[k] += basis[i] * x[start + d.space.unknown(cell, i)];
    }
  }
  return source.of(q.x, t, w, slopes);
}

Pieces places_of(const Discretisation& d, const Source& source) {
  return SourceMatrices(d, source).pieces;
}

void add_sources(const Discretisation& d, Terms& terms) {
  for (const Source& source : d.problem.sources) {
    if (source.is_linear) {
      Vector unused = Vector::Zero(unknown_count(d));
      const Pieces pieces = linearise_source(d, source, Vector(unused), 0, unused);
      append(terms.linear, pieces);
      if (source.test.at(0).field != Local::temperature) append(terms.losses, pieces);
    } else {
      terms.nonlinear.push_back(&source);
    }
    if (!source.load) continue;
    terms.loads.emplace_back([&d, &source](double t, Vector& f) {
      for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
        for (const QuadraturePoint& q : Element(d.mesh, cell).points())
          add_tested(d, source.test, cell, q, source.load(q.x, t), f);
      }
    });
  }
  if (terms.nonlinear.empty() && d.problem.uses_fields())
    check_diffusivity(d, Vector::Zero(unknown_count(d)), 0);
}

Vector value_of_sources(const Discretisation& d, const Terms& terms, const Vector& x, double t) {
  Vector value = Vector::Zero(x.size());
  if (!terms.nonlinear.empty()) check_diffusivity(d, x, t);
  for (const Source* source : terms.nonlinear) integrate_source(d, *source, x, t, value, nullptr);
  return value;
}

Linearisation linearise_sources(const Discretisation& d, const Terms& terms, const Vector& x,
                                double t) {
  Linearisation all{{}, Vector::Zero(x.size()), {}};
  if (!terms.nonlinear.empty()) check_diffusivity(d, x, t);
  for (const Source* source : terms.nonlinear)
    append(all.jacobian, linearise_source(d, *source, x, t, all.value));
  all.offset = apply_pieces(d, all.jacobian, x) - all.value;
  return all;
}

Linearisation linearise(const Discretisation& d, const Terms& terms, const Vector& x, double t) {
  Linearisation all{jacobian_at(d, terms, x), {}, {}};
  all.value = all.offset = apply_pieces(d, all.jacobian, x) / 2;
  if (terms.nonlinear.empty()) return all;
  const Linearisation more = linearise_sources(d, terms, x, t);
  append(all.jacobian, more.jacobian);
  return {all.jacobian, all.value + more.value, all.offset + more.offset};
}

}  // namespace elsa
