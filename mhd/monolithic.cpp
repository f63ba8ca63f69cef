// With bars for the last iterate, Newton's method replaces c(z∓ ∓ B₀; z±, v) by
//     c(z̄∓ ∓ B₀; z±, v) + c(z∓; z̄±, v) − c(z̄∓; z̄±, v).
// The first term is the partitioned method's. The second couples the fields.
#include "mhd/monolithic.hpp"

#include "fem/profile.hpp"
#include "fem/threads.hpp"
#include "mhd/forms.hpp"

namespace elsa {

MonolithicSystem::MonolithicSystem(const Discretisation& d, const SystemOptions& options)
    : MhdSystem(d, options), system_(make_system()), unknowns_(Vector::Zero(offset(2))) {}

LinearSystem MonolithicSystem::make_system() const {
  Constraints both(offset(2));
  for (const int s : {plus, minus}) both.embed(d_.boundary.constraints(), offset(s));
  Rows shape{d_.mass, {}};
  for (int c = 0; c < d_.problem.components; ++c)
    shape.coupling.insert(shape.coupling.end(), 2, d_.mass);
  Turns turns = d_.turns;
  turns.insert(turns.end(), d_.turns.begin(), d_.turns.end());
  return {blocks({shape, shape}), both, options_.solver, turns};
}

std::vector<Block> MonolithicSystem::blocks(const std::array<Rows, 2>& rows) const {
  const int nodes = d_.space.size();
  std::vector<Block> all;
  for (const int s : {plus, minus}) {
    for (const Block& b : saddle_point_blocks(d_, rows[s].momentum, offset(s))) all.push_back(b);
    for (int c = 0; c < d_.problem.components; ++c) {
      const int row = offset(s) + c * nodes;
      all.push_back({&d_.other_terms, row, offset(opposite(s)) + c * nodes});
      for (const int e : {0, 1}) {
        all.push_back({&rows[s].coupling[2 * c + e], row, offset(opposite(s)) + e * nodes});
      }
    }
  }
  return all;
}

State MonolithicSystem::sweep(const State& lagged) {
  const Eigen::Index nodes = d_.space.size();
  std::array<Rows, 2> rows;
  Vector right_side = Vector::Zero(unknowns_.size());
  Vector given = Vector::Zero(unknowns_.size());

  run_both([&](int s) {
    const Stopwatch stopwatch(Activity::assembly);
    const Vector& w = lagged[opposite(s)];
    rows[s].momentum = momentum_matrix(s, w);
    Vector known = known_terms(s);
    for (int c = 0; c < d_.problem.components; ++c) {
      for (const int e : {0, 1}) {
        rows[s].coupling.push_back(assemble(d_.mesh, d_.pattern, [&](const Element& element) {
          return convection_by(element, e, local_values(d_.space, element.cell(), lagged[s], c));
        }));
        known.segment(c * nodes, nodes) += rows[s].coupling.back() * w.segment(e * nodes, nodes);
      }
    }
    right_side.segment(offset(s), d_.field_size()) = known;
    given.segment(offset(s), d_.field_size()) = boundary_values()[s];
    unknowns_.segment(offset(s), d_.field_size()) = lagged[s];
  });

  // A rough solve would spoil the quadratic convergence, and a Newton step is dear.
  system_.set(blocks(rows), right_side, given);
  system_.solve(unknowns_, options_.linear_reduction / 10);
  return fields();
}

void MonolithicSystem::finish(State& z, double reduction) {
  if (final_reduction(reduction) >= 1) return;
  // Newton's last change is the error of the iterate before. One more step squares it.
  z = sweep(z);
  system_.solve(unknowns_, final_reduction(reduction));
  z = fields();
}

State MonolithicSystem::fields() const {
  return {unknowns_.segment(offset(plus), d_.field_size()),
          unknowns_.segment(offset(minus), d_.field_size())};
}

State MonolithicSystem::pressures() const {
  const int count = d_.pressure_space.size();
  return {unknowns_.segment(d_.field_size(), count), unknowns_.tail(count)};
}

}  // namespace elsa
