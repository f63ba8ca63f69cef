// The partitioned midpoint method in one file, from the mesh to the first Hartmann row of the
// paper.
#include <umfpack.h>  // first, since Eigen would wrap OpenMP's header in extern "C" with it

#include <Eigen/Dense>
#include <Eigen/UmfPackSupport>
#include <array>
#include <cstdio>
#include <functional>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

using Point = Eigen::Vector2d;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Entries = std::vector<Eigen::Triplet<double>>;  // row, column, value
using Triangle = std::array<int, 6>;  // corners 0, 1, 2, then the middles of 01, 12 and 20

// Lesson 1. The mesh.
struct Mesh {
  std::vector<Point> nodes;  // the vertices, then the middles of the edges
  std::vector<Triangle> triangles;
  std::vector<int> boundary;  // the nodes on it
  int vertices = 0;
  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
};

void add_triangles(Mesh& mesh, int n) {
  // Exercise 1.1: two triangles for each of the n × n cells. Vertex (i, j) is i + (n + 1) j.
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      const int low = i + (n + 1) * j;
      const int high = low + n + 1;
      mesh.triangles.push_back({low, low + 1, high + 1});
      mesh.triangles.push_back({low, high + 1, high});
    }
  }
  // End of 1.1
}

void add_middles(Mesh& mesh) {
  // Exercise 1.2: one new node for each edge, and its number in the triangles that have that edge.
  std::map<std::pair<int, int>, int> middles;
  for (Triangle& t : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const std::pair<int, int> edge = std::minmax(t[k], t[(k + 1) % 3]);
      const auto [entry, is_new] = middles.insert({edge, mesh.size()});
      if (is_new) mesh.nodes.emplace_back((mesh.nodes[edge.first] + mesh.nodes[edge.second]) / 2);
      t[3 + k] = entry->second;
    }
  }
  // End of 1.2
}

Mesh rectangle(const Point& low, const Point& high, int n) {
  Mesh mesh;
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i)
      mesh.nodes.emplace_back(low + (high - low).cwiseProduct(Point(i, j)) / n);
  }
  mesh.vertices = mesh.size();
  add_triangles(mesh, n);
  add_middles(mesh);
  for (int i = 0; i < mesh.size(); ++i) {
    const Point& x = mesh.nodes[i];
    if ((x - low).cwiseMin(high - x).minCoeff() < 1e-12) mesh.boundary.push_back(i);
  }
  return mesh;
}

// Lesson 2. The reference triangle has the corners (0, 0), (1, 0) and (0, 1).
using Six = Eigen::Matrix<double, 6, 1>;
using Slopes = Eigen::Matrix<double, 6, 2>;  // row i is the gradient of φᵢ
using Local = Eigen::Matrix<double, 6, 6>;   // row i tests with φᵢ; column j is the unknown φⱼ

Six basis(double xi, double eta) {
  // Exercise 2.1: the six basis functions at the point (ξ, η).
  const double a = 1 - xi - eta;
  return {a * (2 * a - 1), xi * (2 * xi - 1), eta * (2 * eta - 1),
          4 * a * xi,      4 * xi * eta,      4 * eta * a};
  // End of 2.1
}

Slopes basis_slopes(double xi, double eta) {
  // Exercise 2.2: their derivatives by ξ in column 0, and by η in column 1.
  const double a = 1 - xi - eta;
  Slopes slopes;
  slopes.col(0) << 1 - 4 * a, 4 * xi - 1, 0, 4 * (a - xi), 4 * eta, -4 * eta;
  slopes.col(1) << 1 - 4 * a, 0, 4 * eta - 1, -4 * xi, 4 * xi, 4 * (a - eta);
  return slopes;
  // End of 2.2
}

struct Sample {  // a quadrature point of one triangle
  Triangle nodes;
  Point x;
  double weight;
  Six phi;
  Slopes grad;  // by x and y
  Six psi;      // the three linear basis functions, and three zeros
};

Sample sample(const Mesh& mesh, const Triangle& t, double xi, double eta, double weight) {
  // Exercise 2.3: carry the point, its weight and the slopes from the reference triangle to t.
  Eigen::Matrix2d jacobian;
  jacobian << mesh.nodes[t[1]] - mesh.nodes[t[0]], mesh.nodes[t[2]] - mesh.nodes[t[0]];
  return {.nodes = t,
          .x = mesh.nodes[t[0]] + jacobian * Point(xi, eta),
          .weight = weight * jacobian.determinant(),
          .phi = basis(xi, eta),
          .grad = basis_slopes(xi, eta) * jacobian.inverse(),
          .psi = {1 - xi - eta, xi, eta, 0, 0, 0}};
  // End of 2.3
}

// The seven-point rule on every triangle. It is exact to degree 5.
std::vector<Sample> samples(const Mesh& mesh) {
  std::vector<Sample> all;
  for (const Triangle& t : mesh.triangles) {
    all.push_back(sample(mesh, t, 1.0 / 3, 1.0 / 3, 9.0 / 80));
    for (const double root : {std::sqrt(15), -std::sqrt(15)}) {
      const double a = (6 + root) / 21;
      for (const Point& p : {Point(a, a), Point(a, 1 - 2 * a), Point(1 - 2 * a, a)})
        all.push_back(sample(mesh, t, p.x(), p.y(), (155 + root) / 2400));
    }
  }
  return all;
}

// Lesson 3. A form gives its integrands at a sample, for all pairs of basis functions.
using Form = std::function<Local(const Sample&)>;

Local mass(const Sample& s) { return s.phi * s.phi.transpose(); }

Local stiffness(const Sample& s) {
  // Exercise 3.1: entry (i, j) is ∇φᵢ·∇φⱼ.
  return s.grad * s.grad.transpose();
  // End of 3.1
}

Matrix from_entries(Eigen::Index rows, Eigen::Index columns, const Entries& entries) {
  Matrix a(rows, columns);
  a.setFromTriplets(entries.begin(), entries.end());  // adds up those in one place
  return a;
}

Matrix assemble(const Mesh& mesh, const Form& form) {
  // Exercise 3.2: add each sample's weight times its form at the rows and columns of its nodes.
  Entries entries;
  for (const Sample& s : samples(mesh)) {
    const Local local = s.weight * form(s);
    for (int i = 0; i < 6; ++i) {
      for (int j = 0; j < 6; ++j) entries.emplace_back(s.nodes[i], s.nodes[j], local(i, j));
    }
  }
  return from_entries(mesh.size(), mesh.size(), entries);
  // End of 3.2
}

Vector load(const Mesh& mesh, const std::function<double(const Point&)>& f) {
  Vector sums = Vector::Zero(mesh.size());
  for (const Sample& s : samples(mesh)) sums(s.nodes) += s.weight * f(s.x) * s.phi;
  return sums;
}

void fix_value(Matrix& a, Vector& f, int i, double value) {
  // Exercise 3.3: replace equation i of the system a u = f by uᵢ = value.
  a.row(i) *= 0;
  a.coeffRef(i, i) = 1;
  f[i] = value;
  // End of 3.3
}

Vector solve(const Eigen::SparseMatrix<double>& a, const Vector& f) {
  Eigen::UmfPackLU<Eigen::SparseMatrix<double>> lu;
  lu.umfpackControl()[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  lu.compute(a);
  if (lu.info() != Eigen::Success) throw std::runtime_error("the matrix is singular");
  return lu.solve(f);
}

// Lesson 4. A vector field has the first components at all nodes, and then the second ones.
Eigen::Matrix<double, 2, 6> nodal(const Vector& z, const Sample& s) {
  return z.reshaped(z.size() / 2, 2)(s.nodes, Eigen::indexing::all).transpose();
}
Point value(const Vector& z, const Sample& s) { return nodal(z, s) * s.phi; }
Eigen::Matrix2d gradient(const Vector& z, const Sample& s) { return nodal(z, s) * s.grad; }

Local convection(const Sample& s, const Point& a, double div_a) {
  // Exercise 4.1: entry (i, j) is (a·∇φⱼ + ½ (div a) φⱼ) φᵢ.
  return s.phi * (s.grad * a + 0.5 * div_a * s.phi).transpose();
  // End of 4.1
}

// Lesson 5. Matrices are put together from blocks.
void add_block(Entries& entries, const Matrix& block, Eigen::Index row, Eigen::Index column) {
  for (int i = 0; i < block.rows(); ++i) {
    for (Matrix::InnerIterator entry(block, i); entry; ++entry)
      entries.emplace_back(row + i, column + entry.col(), entry.value());
  }
}

Matrix twice(const Matrix& a) {  // for both components of a vector field
  Entries entries;
  for (const int c : {0, 1}) add_block(entries, a, c * a.rows(), c * a.cols());
  return from_entries(2 * a.rows(), 2 * a.cols(), entries);
}

Local divergence(const Sample& s, int c) {
  // Exercise 5.1: entry (i, j) is −ψᵢ times the derivative of φⱼ in the direction c.
  return -s.psi * s.grad.col(c).transpose();
  // End of 5.1
}

Matrix saddle_point(const Mesh& mesh, const Matrix& a) {
  // Exercise 5.2: the matrix with the rows (A, Dᵀ) and (D, 0).
  Entries entries;
  add_block(entries, a, 0, 0);
  for (const int c : {0, 1}) {
    const auto form = [c](const Sample& s) { return divergence(s, c); };
    const Matrix d = assemble(mesh, form).topRows(mesh.vertices);
    add_block(entries, d, a.rows(), c * d.cols());
    add_block(entries, d.transpose(), c * d.cols(), a.cols());
  }
  return from_entries(a.rows() + mesh.vertices, a.cols() + mesh.vertices, entries);
  // End of 5.2
}

// The z of A z + Dᵀ p = f and D z = 0, which on the boundary has the values of `given`.
Vector solve_flow(const Mesh& mesh, const Matrix& a, const Vector& f, const Vector& given) {
  Matrix system = saddle_point(mesh, a);
  Vector right = Vector::Zero(system.rows());
  right.head(f.size()) = f;
  for (const int node : mesh.boundary) {
    for (const int i : {node, node + mesh.size()}) fix_value(system, right, i, given[i]);
  }
  fix_value(system, right, 2 * mesh.size(), 0);  // the level of the pressure
  return solve(system, right).head(f.size());
}

// Lesson 14. The midpoint rule.
using Pair = std::array<Vector, 2>;  // z⁺ and z⁻
using Solver = std::function<Pair(const Pair&)>;

Pair midpoint_step(const Pair& before, const Pair& now, const Solver& solve_half_step) {
  // Exercise 14.1: guess the half step by (4), solve for it, and extrapolate by (7).
  const Pair half =
      solve_half_step({1.5 * now[0] - 0.5 * before[0], 1.5 * now[1] - 0.5 * before[1]});
  return {2 * half[0] - now[0], 2 * half[1] - now[1]};
  // End of 14.1
}

// Lesson 15. The partitioned iteration, for data that do not change in time.
struct Problem {
  Mesh mesh;
  double nu, nu_m, tau;
  Point b0;
  Pair loads, given;                            // (f±, v), and the boundary values
  Matrix m = twice(assemble(mesh, mass));       // (z, v)
  Matrix k = twice(assemble(mesh, stiffness));  // (∇z, ∇v)
};

Vector solve_field(const Problem& p, int field, const Pair& now, const Pair& lagged) {
  // Exercise 15.1: equation (5), for z⁺ if `field` is 0 and for z⁻ if it is 1.
  const Vector& w = lagged[1 - field];
  const Point shift = field == 0 ? -p.b0 : p.b0;
  const Matrix c = twice(assemble(p.mesh, [&](const Sample& s) {
    return convection(s, value(w, s) + shift, gradient(w, s).trace());
  }));
  const Matrix a = 2 / p.tau * p.m + c + (p.nu + p.nu_m) / 2 * p.k;
  const Vector f = 2 / p.tau * p.m * now[field] + p.loads[field] - (p.nu - p.nu_m) / 2 * p.k * w;
  return solve_flow(p.mesh, a, f, p.given[field]);
  // End of 15.1
}

Pair iterate(const Solver& sweep, const Pair& guess, const Matrix& m, double tolerance) {
  // Exercise 15.2: sweep until δ⁺ + δ⁻ is at most the tolerance. Throw after 200 sweeps.
  const auto norm = [&](const Vector& z) { return std::sqrt(z.dot(m * z)); };
  Pair lagged = guess;
  for (int k = 1; k <= 200; ++k) {
    Pair z = sweep(lagged);
    const double change = norm(z[0] - lagged[0]) / norm(z[0]) + norm(z[1] - lagged[1]) / norm(z[1]);
    if (change <= tolerance) return z;
    lagged = z;
  }
  throw std::runtime_error("the iteration does not converge");
  // End of 15.2
}

Pair pim_step(const Problem& p, const Pair& before, const Pair& now, double tolerance) {
  const Solver sweep = [&](const Pair& lagged) -> Pair {
    return {solve_field(p, 0, now, lagged), solve_field(p, 1, now, lagged)};
  };
  return midpoint_step(before, now,
                       [&](const Pair& guess) { return iterate(sweep, guess, p.m, tolerance); });
}

// Lesson 17. The paper's Hartmann flow. `sign` is 1 for z⁺ and −1 for z⁻.
constexpr double nu = 0.1;  // and νₘ too
constexpr double ha = 5;

Point hartmann(const Point& x, double sign) {
  const double u = (1 - cosh(ha * x.y()) / cosh(ha)) / (nu * ha * tanh(ha));
  return {u + sign * (sinh(ha * x.y()) / sinh(ha) - x.y()), 0};
}

Point hartmann_forcing(const Point& x, double sign, double b0) {
  // Exercise 17.1: the f ± g that makes this flow solve (1), with B₀ = (0, b0).
  const double s = sinh(ha * x.y()) / sinh(ha);
  const double c = cosh(ha * x.y()) / sinh(ha);
  const double f = -b0 * (ha * c - 1) + ha * c - 1;
  const double g = b0 * s / nu - nu * ha * ha * s;
  return {f + sign * g, -(s - x.y()) * (ha * c - 1)};
  // End of 17.1
}

double hartmann_error(const Mesh& mesh, const Vector& z, double sign) {
  // Exercise 17.2: the L² distance from z to the exact field.
  double sum = 0;
  for (const Sample& s : samples(mesh))
    sum += s.weight * (value(z, s) - hartmann(s.x, sign)).squaredNorm();
  return std::sqrt(sum);
  // End of 17.2
}

std::array<double, 2> hartmann_row(int n, double b0) {
  Problem p{rectangle({0, -1}, {6, 1}, n), nu, nu, 1.0 / n, {0, b0}, {}, {}};
  for (const int field : {0, 1}) {
    const double sign = 1 - 2 * field;
    p.loads[field] = p.given[field] = Vector::Zero(p.m.rows());
    for (int i = 0; i < p.mesh.size(); ++i) p.given[field][i] = hartmann(p.mesh.nodes[i], sign).x();
    p.loads[field] << load(p.mesh,
                           [&](const Point& x) { return hartmann_forcing(x, sign, b0).x(); }),
        load(p.mesh, [&](const Point& x) { return hartmann_forcing(x, sign, b0).y(); });
  }
  std::array<double, 2> errors{};
  Pair before = p.given;  // the first two levels are exact
  Pair now = p.given;
  for (int step = 2; step <= n; ++step) {
    const Pair next = pim_step(p, before, now, 1e-6);
    before = std::exchange(now, next);
    for (const int field : {0, 1})
      errors[field] = std::max(errors[field], hartmann_error(p.mesh, now[field], 1 - 2 * field));
  }
  return errors;
}

#ifndef MARKING
int main() {
  const std::array<double, 2> errors = hartmann_row(16, 1);
  std::printf("n = 16: the errors of z+ and z- are %.4e and %.4e\n", errors[0], errors[1]);
}
#endif
