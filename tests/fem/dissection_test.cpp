// The order of elimination cannot make a result wrong, only slow. So these tests count entries.
#include "fem/mesh/delaunay.hpp"
#include "mhd/discretisation.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// Of the factors of a Stokes step's matrix, with τ = 2.
double factor_bytes(const Discretisation& d, const Turns& turns, double nu = 0.01) {
  SparseMatrix momentum = d.mass;
  add(momentum, nu, d.stiffness);
  const std::vector<Block> blocks = saddle_point_blocks(d, momentum);
  LinearSystem system(blocks, d.boundary.constraints(), SolverKind::direct, turns);
  Vector x = Vector::Zero(d.system_size());
  system.set(blocks, Vector::Ones(d.system_size()), x);
  system.solve(x);
  return system.counts().bytes_read / static_cast<double>(system.counts().triangular_solves);
}

/// The fill when the vertices are dissected, over that when METIS sees every unknown.
double relative_fill(const Problem& problem) {
  const Discretisation d(problem);
  return factor_bytes(d, d.turns) / factor_bytes(d, {});
}

}  // namespace

TEST_CASE("dissecting the vertices fills in about as much as dissecting all the unknowns") {
  Problem problem{delaunay_mesh(Rectangle{}, 24), {}};
  CHECK(relative_fill(problem) < 1.1);
  problem.mesh = structured_mesh({}, 24, 24);
  CHECK(relative_fill(problem) < 1.1);
  problem.periodic = {0, 1};
  CHECK(relative_fill(problem) < 1.1);
  problem.components = 3;
  CHECK(relative_fill(problem) < 1.1);
}

TEST_CASE("the projection fills in no more on a domain of a millimetre than on one of a metre") {
  const auto bytes = [](double side) {
    const Discretisation d({structured_mesh({{0, 0}, {side, side}}, 24, 24), {}});
    return factor_bytes(d, d.turns, 0);
  };
  CHECK(bytes(1e-3) == near(bytes(1), 0.02));
}

TEST_CASE("a discontinuous pressure waits for its pivot, which halves the fill") {
  Problem problem{structured_mesh({}, 16, 16), {}};
  problem.elements = Elements::scott_vogelius;
  CHECK(relative_fill(problem) < 0.5);
}
