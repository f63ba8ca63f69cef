#include <cmath>

#include "fem/assembly.hpp"
#include "fem/forms.hpp"
#include "fem/mesh/delaunay.hpp"
#include "fem/norms.hpp"
#include "fem/solve/linear_system.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// −Δu + ∇p = f, with u = (sin x cos y, −cos x sin y) and p = cos 3x. Returns the errors of u₁ in
/// L² and H¹, and of p in L².
Vector3 stokes_errors(int n) {
  const Mesh mesh = structured_mesh({}, n, n);
  const Space space = quadratic_space(mesh);
  const Space pressures = linear_space(mesh);
  const int m = space.size();
  const ScalarFunction u1 = [](const Vector2& x) { return std::sin(x[0]) * std::cos(x[1]); };
  const ScalarFunction u2 = [](const Vector2& x) { return -std::cos(x[0]) * std::sin(x[1]); };
  const ScalarFunction p = [](const Vector2& x) { return std::cos(3 * x[0]) - std::sin(3.0) / 3; };
  const auto load_of = [&](const ScalarFunction& f) {
    return assemble(mesh, space, [&](const Element& e) { return load(e, f); });
  };
  const auto divergence_of = [&](int c) {
    return assemble(mesh, Pattern(pressures, space),
                    [c](const Element& e) { return divergence(e, c); });
  };
  const SparseMatrix k = assemble(mesh, Pattern(space, space), stiffness);
  const std::array<SparseMatrix, 2> d{divergence_of(0), divergence_of(1)};
  const std::array<SparseMatrix, 2> g{d[0].transpose(), d[1].transpose()};

  Constraints constraints(2 * m + pressures.size());
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int node : edge_nodes(mesh, edge)) {
      for (const int offset : {0, m}) constraints.fix(offset + node);
    }
  }
  constraints.fix(2 * m);
  Vector b(constraints.size());
  Vector given(constraints.size());
  b << load_of([&](const Vector2& x) { return 2 * u1(x) - 3 * std::sin(3 * x[0]); }),
      load_of([&](const Vector2& x) { return 2 * u2(x); }), Vector::Zero(pressures.size());
  given << interpolate(space, u1), interpolate(space, u2), Vector::Zero(pressures.size());
  const Vector x = solve_once({{&k},
                               {&k, m, m},
                               {&g[0], 0, 2 * m},
                               {&g[1], m, 2 * m},
                               {&d[0], 2 * m, 0},
                               {&d[1], 2 * m, m}},
                              constraints, b, given);

  Vector pressure = x.tail(pressures.size());
  pressure.array() -= mean(mesh, pressures, pressure);
  const auto gradient = [](const Vector2& at) {
    return Vector2(std::cos(at[0]) * std::cos(at[1]), -std::sin(at[0]) * std::sin(at[1]));
  };
  return {l2_distance(mesh, space, x.head(m), u1), h1_distance(mesh, space, x.head(m), gradient),
          l2_distance(mesh, pressures, pressure, p)};
}

/// Not symmetric, and with rows of very different sizes.
SparseMatrix random_matrix(std::mt19937& random) {
  const Space space = quadratic_space(delaunay_mesh(Rectangle{}, 8));
  SparseMatrix a = Pattern(space, space).zero;
  for (int i = 0; i < a.rows(); ++i) {
    for (SparseMatrix::InnerIterator entry(a, i); entry; ++entry) {
      entry.valueRef() =
          std::pow(10.0, i % 7) * (uniform(random, -1, 1) + (entry.index() == i ? 4 : 0));
    }
  }
  return a;
}

}  // namespace

TEST_CASE("Stokes flow converges with order 3 in L², and 2 in H¹ and in the pressure") {
  const Vector3 ratios = stokes_errors(16).cwiseQuotient(stokes_errors(32));
  CHECK(std::log2(ratios[0]) == near(3, 0.05));
  CHECK(std::log2(ratios[1]) == near(2, 0.05));
  CHECK(std::log2(ratios[2]) == near(2, 0.05));
}

TEST_CASE("ties form chains, take fixed values along, and fix a loop that contradicts itself") {
  Constraints constraints(7);
  constraints.tie(0, 1, 2);
  constraints.tie(1, 2, 3);  // x = (6, 3, 1) y
  constraints.tie(3, 4, 2);
  constraints.fix(3);
  constraints.tie(5, 6, 2);
  constraints.tie(5, 6, -1);
  SparseMatrix identity(7, 7);
  identity.setIdentity();
  const Vector x =
      solve_once({{&identity}}, constraints, Vector::Constant(7, 46), 10 * Vector::Unit(7, 3));
  CHECK((x - Vector{{60, 30, 10, 10, 5, 0, 0}}).norm() < 1e-12);
}

TEST_CASE("the reuse solver keeps its factors for a near matrix, and renews them for a far one") {
  std::mt19937 random(1);
  SparseMatrix a = random_matrix(random);
  const Vector wanted = Vector::LinSpaced(a.rows(), 1, 2);
  const std::unique_ptr<LinearSolver> solver = make_linear_solver(SolverKind::reuse, a);
  const auto error = [&](double scale, double reduction) {
    Vector x = Vector::Zero(a.rows());
    solver->matrix_changed();
    solver->solve(a, scale * (a * wanted), x, reduction);
    return (x / scale - wanted).norm() / wanted.norm();
  };
  CHECK(error(1, 1e-2) < 1e-4);
  CHECK(solver->counts().triangular_solves == 1);
  add(a, 0.01, random_matrix(random));
  for (const double scale : {1.0, 1e-200, 1e-100, 1e100, 1e200}) CHECK(error(scale, 0) < 1e-13);
  CHECK(solver->counts().factorizations == 1);
  a = random_matrix(random);
  CHECK(error(1, 0) < 1e-13);
  CHECK(solver->counts().factorizations == 2);
}

TEST_CASE("old factors are kept in 16 bits, unless the matrix needs more") {
  const Mesh mesh = structured_mesh({}, 24, 24);
  const Space space = quadratic_space(mesh);
  const SparseMatrix k = assemble(mesh, Pattern(space, space), stiffness);
  const SparseMatrix m = assemble(mesh, Pattern(space, space), mass);
  const auto share_of_bytes = [&](double first_alpha, double growth) {
    const std::unique_ptr<LinearSolver> solver = make_linear_solver(SolverKind::reuse, k);
    const auto bytes_of_a_solve = [&](double alpha) {
      const SparseMatrix a = k + alpha * m;
      const SolverCounts before = solver->counts();
      Vector x = Vector::Zero(a.rows());
      solver->matrix_changed();
      solver->solve(a, alpha * (m * Vector::Ones(a.rows())), x, 0);
      CHECK((x.array() - 1).abs().maxCoeff() < 1e-9);
      return (solver->counts().bytes_read - before.bytes_read) /
             static_cast<double>(solver->counts().triangular_solves - before.triangular_solves);
    };
    const double fresh = bytes_of_a_solve(first_alpha);
    bytes_of_a_solve(growth * first_alpha);
    return bytes_of_a_solve(growth * first_alpha) / fresh;
  };
  CHECK(share_of_bytes(1e4, 1.05) < 0.7);
  CHECK(share_of_bytes(1e4, 1) == near(1, 1e-9));     // still exact
  CHECK(share_of_bytes(0.1, 1.05) == near(1, 1e-9));  // nearly singular
}

TEST_CASE("a system that is already solved needs no factors") {
  std::mt19937 random(1);
  const SparseMatrix a = random_matrix(random);
  const Vector wanted = Vector::LinSpaced(a.rows(), 1, 2);
  const std::unique_ptr<LinearSolver> solver = make_linear_solver(SolverKind::reuse, a);
  Vector x = wanted;
  solver->solve(a, a * wanted, x, 0);
  CHECK(solver->counts().factorizations == 0);
  x[0] += 1e-9;
  solver->solve(a, a * wanted, x, 0);
  CHECK((x - wanted).norm() < 1e-12);
}

TEST_CASE("a singular matrix is reported") {
  const Space space = quadratic_space(structured_mesh({}, 2, 2));
  const SparseMatrix zero = Pattern(space, space).zero;
  for (const SolverKind kind : {SolverKind::direct, SolverKind::reuse}) {
    Vector x = Vector::Ones(zero.rows());
    CHECK_THROWS_AS(make_linear_solver(kind, zero)->solve(zero, Vector::Ones(zero.rows()), x, 0),
                    std::runtime_error);
  }
}

TEST_CASE("any turns give the same solution, and too few are refused") {
  std::mt19937 random(2);
  const SparseMatrix a = random_matrix(random);
  const Constraints none(static_cast<int>(a.rows()));
  const Vector wanted = Vector::LinSpaced(a.rows(), 1, 2);
  Turns turns(a.rows());
  for (int& turn : turns) turn = static_cast<int>(random() % 50);
  for (const SolverKind kind : {SolverKind::direct, SolverKind::reuse}) {
    LinearSystem system({{&a}}, none, kind, turns);
    Vector x = Vector::Zero(a.rows());
    system.set({{&a}}, a * wanted, x);
    system.solve(x);
    CHECK((x - wanted).norm() < 1e-12 * wanted.norm());
  }
  turns.pop_back();
  check_says(refusal([&] { return LinearSystem({{&a}}, none, SolverKind::direct, turns); }),
             "one turn for each unknown");
}

TEST_CASE("two halves are factorised apart while they are weakly coupled, and then together") {
  std::mt19937 random(5);
  const SparseMatrix own = random_matrix(random);
  const SparseMatrix across = random_matrix(random);
  const auto n = static_cast<int>(own.rows());
  const std::vector<Block> shape{{&own}, {&own, n, n}, {&across, 0, n}, {&across, n, 0}};
  LinearSystem apart(shape, Constraints(2 * n), SolverKind::reuse, {}, {}, n);
  LinearSystem whole(shape, Constraints(2 * n), SolverKind::reuse);
  const Vector wanted = Vector::LinSpaced(2 * own.rows(), 1, 2);
  const auto bytes_of_a_solve = [&](LinearSystem& system, double coupling) {
    const std::vector<LinearSystem::Sum> sums{{{{1, &own}}},
                                              {{{1, &own}}, n, n},
                                              {{{coupling, &across}}, 0, n},
                                              {{{-coupling, &across}}, n, 0}};
    Vector b(wanted.size());
    b << own * wanted.head(n) + coupling * (across * wanted.tail(n)),
        own * wanted.tail(n) - coupling * (across * wanted.head(n));
    system.set_sums(sums, b, b);
    Vector x = Vector::Zero(wanted.size());
    system.solve(x);
    CHECK((x - wanted).norm() < 1e-10 * wanted.norm());
    return system.counts().bytes_read / static_cast<double>(system.counts().triangular_solves);
  };
  CHECK(bytes_of_a_solve(apart, 0.01) < 0.8 * bytes_of_a_solve(whole, 0.01));
  CHECK(apart.counts().factorizations == 1);
  bytes_of_a_solve(apart, 30);
  CHECK(apart.counts().factorizations == 3);  // the halves again, in vain, and then the whole
}

static Eigen::MatrixXd dense_sum(const std::vector<LinearSystem::Sum>& sums, int size) {
  Eigen::MatrixXd a = Eigen::MatrixXd::Zero(size, size);
  for (const auto& [parts, row, column] : sums) {
    for (const auto& [factor, m] : parts)
      a.block(row, column, m->rows(), m->cols()) += factor * m->toDense();
  }
  return a;
}

TEST_CASE("random blocks, sums and ties give the PᵀAP and the right side of dense algebra") {
  constexpr int n = 40;
  std::mt19937 random(3);
  const auto number = [&] { return uniform(random, -1, 1); };
  const auto index = [&](int count) { return static_cast<int>(random() % count); };
  const auto random_matrix = [&](int rows, int columns) {  // it stays uncompressed
    SparseMatrix a(rows, columns);
    for (int k = 0; k < 2 * rows * columns; ++k) a.coeffRef(index(rows), index(columns)) = number();
    return a;
  };
  for (int draw = 0; draw < 20; ++draw) {
    Constraints constraints(n);
    for (int k = 0; k < 4; ++k) constraints.tie(index(n), index(n), k < 2 ? 1 : number());
    for (int k = 0; k < 3; ++k) constraints.fix(index(n));
    const SparseMatrix constant = random_matrix(30, 12);
    SparseMatrix loose = random_matrix(5, 25);
    SparseMatrix first = random_matrix(24, 24);
    first.makeCompressed();
    SparseMatrix second = first;
    const std::vector<LinearSystem::Sum> sums{{{{1, &constant}}, index(10), index(28)},
                                              {{{2, &first}, {-3, &second}}, index(16), index(16)},
                                              {{{0.5, &loose}}, index(35), index(15)}};
    LinearSystem system({sums[0].shape(), sums[1].shape(), sums[2].shape()}, constraints,
                        SolverKind::direct, {}, {&constant});
    const Vector owners = system.free_part(Vector::LinSpaced(n, 0, n - 1));
    const Vector b = Vector::NullaryExpr(n, number);
    const Vector given = Vector::NullaryExpr(n, number);
    Eigen::MatrixXd p(n, owners.size());
    Vector g(n);
    for (int i = 0; i < n; ++i) {
      const auto [root, factor] = constraints.resolve(i);
      p.row(i) = factor * (owners.array() == root).cast<double>();
      g[i] = constraints.is_fixed(i) ? factor * given[root] : 0;
    }
    for (int round = 0; round < 2; ++round) {  // nothing of the first may stay
      for (double& entry : second.coeffs()) entry = number();
      loose *= number();
      system.set_sums(sums, b, given);
      const Eigen::MatrixXd a = dense_sum(sums, n);
      CHECK((system.matrix().toDense() - p.transpose() * a * p).norm() < 1e-11);
      CHECK((system.right_side() - p.transpose() * (b - a * g)).norm() < 1e-11);
    }
  }
}
