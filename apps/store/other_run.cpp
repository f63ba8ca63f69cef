#include "apps/store/other_run.hpp"

#include "apps/base/program.hpp"
#include "apps/case/probe_locator.hpp"
#include "apps/store/checkpoint.hpp"
#include "apps/store/folder.hpp"
#include "mhd/boundary/temperature.hpp"

namespace elsa {
namespace {

/// Two meshes of one curved domain differ by slivers. But the vertices of a boundary lie on the
/// curve itself, so each must be at the other's boundary, or in such a sliver.
void check_boundary_matches(const Mesh& mesh, const Mesh& other, const char* whose,
                            const char* other_name) {
  const ProbeLocator locator(other);
  const Locator loosely(other);
  std::vector<bool> is_outer(other.vertex_count(), false);
  for (const BoundaryEdge& edge : other.boundary) is_outer[edge.ends[0]] = true;
  for (const BoundaryEdge& edge : mesh.boundary) {
    const Vector2& point = mesh.vertices[edge.ends[0]];
    std::optional<Location> at = locator.find(point);
    if (!at && other.is_curved()) at = loosely.find(point, 0.05);
    if (at && std::ranges::any_of(other.triangles[at->cell], [&](int v) { return is_outer[v]; }))
      continue;
    throw std::invalid_argument(fmt::format(
        "it is a run on another domain: the point {} is on the boundary of {}, and not of {}",
        to_string(point), whose, other_name));
  }
}

Mesh mesh_of_run(const Path& folder, const Checkpoint& saved) {
  Mesh mesh = read_mesh_of_case(folder / case_copy).problem.mesh;
  const auto elements = saved.fingerprint.find("method.elements");
  if (elements != saved.fingerprint.end() && elements->second == name_of(Elements::scott_vogelius))
    mesh = barycentric_split(mesh);
  check_same_mesh(saved, mesh);
  return mesh;
}

/// Takes nodal values on one mesh to those on another.
SparseMatrix transfer_matrix(const Mesh& mesh, const Space& from, const Space& to) {
  const Locator locator(mesh);
  const ProbeLocator beside_walls(mesh);
  std::vector<Eigen::Triplet<double>> entries;
  for (int node = 0; node < to.size(); ++node) {
    std::optional<Location> at = locator.find(to.nodes[node], 0.5);
    if (!at) at = beside_walls.find(to.nodes[node]);
    if (!at)
      throw std::invalid_argument(fmt::format(
          "it is a run on another domain, which lacks the point {}", to_string(to.nodes[node])));
    for (int k = 0; k < 6; ++k)
      entries.emplace_back(node, from.unknown(at->cell, k), at->basis.phi[k]);
  }
  SparseMatrix matrix(to.size(), from.size());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Vector transferred(const SparseMatrix& transfer, const Vector& field, int components) {
  const Eigen::Index stored = field.size() / transfer.cols();
  if (stored * transfer.cols() != field.size())
    throw std::invalid_argument("its checkpoint is damaged");
  if (stored > components && !field.tail(transfer.cols()).isZero(0))
    throw std::invalid_argument(
        "its fields have three components, and those of this case have two. Add u = [0, 0, 0] "
        "beside it");
  Vector values = Vector::Zero(components * transfer.rows());
  for (Eigen::Index c = 0; c < std::min<Eigen::Index>(stored, components); ++c)
    values.segment(c * transfer.rows(), transfer.rows()) =
        transfer * field.segment(c * transfer.cols(), transfer.cols());
  return values;
}

}  // namespace

State state_of_other_run(const Path& folder, const Discretisation& d) {
  for (const char* file : {checkpoint_file, case_copy}) {
    if (!exists(folder / file))
      throw std::invalid_argument(
          fmt::format("{} is not the folder of a run: it has no {}", folder.string(), file));
  }
  const Checkpoint saved = decode_checkpoint(read_file(folder / checkpoint_file, SIZE_MAX));
  if (saved.state.output_times.empty())
    throw std::invalid_argument("that run stopped before it had a result");
  const Mesh mesh = mesh_of_run(folder, saved);
  check_boundary_matches(d.mesh, mesh, "this mesh", "that one");
  check_boundary_matches(mesh, d.mesh, "its mesh", "this one");

  const SparseMatrix transfer = transfer_matrix(mesh, quadratic_space(mesh), d.space);
  const State& z = saved.state.history.now().z;
  State here{transferred(transfer, z[plus], d.problem.components),
             transferred(transfer, z[minus], d.problem.components)};
  if (z.size() <= temperature_group) return here;
  if (d.problem.heat) {
    here.push_back(transferred(transfer, z[temperature_group], 1));
  } else {
    note("the temperature of initial.from is left out, since this case has none");
  }
  return here;
}

}  // namespace elsa
