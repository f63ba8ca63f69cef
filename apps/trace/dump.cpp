#include <fmt/format.h>

#include <set>
#include <sstream>

#include "apps/trace/spectators.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

constexpr std::array sign_names{"plus", "minus"};

constexpr const char* read_me =
    R"(One time step of Elsa, in Matrix Market files. K counts the iterates, and S is plus or minus.

nodes.mtx            x and y of each P2 node: the vertices, then the middles of the edges
triangles.mtx        the six nodes of each triangle, counted from 1
mass.mtx             (z, v), for one component
stiffness.mtx        (grad z, grad v)
divergence-x.mtx     -(dz/dx, q), and likewise divergence-y.mtx
matrix-K-S.mtx       equation (5), for the unknowns that no boundary condition fixes
right-side-K-S.mtx   its right side
solution-K-S.mtx     its solution: the free values of z1, of z2, then of p
base-S.mtx           z at the start of the step: all nodal values of z1, then of z2
iterate-K-S.mtx      the same for iterate K, where 0 is the guess (4)
end-S.mtx            and for the end of the step
sparsity.svg         where the first matrix has entries

Newton's method has one system, and there S is "both". Its unknowns are u, p, b, r and any
temperature. With the reuse solver an iterate is solved only roughly;
--solver direct solves each to round-off.

    from scipy.io import mmread
    from scipy.sparse.linalg import spsolve
    x = spsolve(mmread("matrix-1-plus.mtx").tocsc(), mmread("right-side-1-plus.mtx"))
    print(abs(x - mmread("solution-1-plus.mtx").ravel()).max())
)";

class Dump final : public Observer {
 public:
  Dump(const Simulation& simulation, Path folder)
      : simulation_(simulation), folder_(std::move(folder)) {
    if (exists(folder_) && !(is_directory(folder_) && is_empty(folder_))) {
      throw std::invalid_argument("--dump needs a new or empty folder, and " + folder_.string() +
                                  " is neither");
    }
    make_folder(folder_);
    write_file(folder_ / "README.txt", read_me);
    write_mesh();
    const Discretisation& d = simulation.discretisation();
    write("mass", d.mass);
    write("stiffness", d.stiffness);
    write("divergence-x", d.divergence[0]);
    write("divergence-y", d.divergence[1]);
  }

  void on_guess(const Implicit& equation, const State& guess) override {
    if (done_) return;
    write_fields("base", equation.base);
    write_fields("iterate-0", guess);
  }

  void on_iterate(int k, const State& z, const std::vector<double>& /*changes*/) override {
    if (done_) return;
    write_fields(fmt::format("iterate-{}", k), z);
    const std::vector<SolvedSystem> solved = simulation_.system().solved();
    for (std::size_t s = 0; s < solved.size(); ++s) {
      const auto& [system, solution] = solved[s];
      const std::string ending =
          fmt::format("-{}-{}", k, solved.size() == 1 ? "both" : sign_names[s]);
      write("matrix" + ending, system->matrix());
      write("right-side" + ending, Eigen::MatrixXd(system->right_side()));
      write("solution" + ending, Eigen::MatrixXd(system->free_part(*solution)));
    }
    if (k == 1) draw_sparsity(solved[0].system->matrix());
  }

  void on_decision(const History& /*history*/, const Step& step,
                   const Decision& /*decision*/) override {
    if (!done_) write_fields("end", step.end.z);
    done_ = true;
  }

 private:
  template <class Matrix>
  void write(const std::string& name, const Matrix& matrix) const {
    std::ostringstream text;
    write_matrix_market(text, matrix);
    write_file(folder_ / (name + ".mtx"), text.str());
  }

  void write_mesh() const {
    const Discretisation& d = simulation_.discretisation();
    Eigen::MatrixXd nodes(d.space.size(), 2);
    for (int i = 0; i < d.space.size(); ++i) nodes.row(i) = d.space.nodes[i];
    write("nodes", nodes);
    Eigen::MatrixXd triangles(d.mesh.cell_count(), 6);
    for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
      for (int i = 0; i < 6; ++i) triangles(cell, i) = d.space.unknown(cell, i) + 1;
    }
    write("triangles", triangles);
  }

  void write_fields(const std::string& name, const State& z) const {
    for (const int s : {plus, minus}) write(name + "-" + sign_names[s], Eigen::MatrixXd(z[s]));
  }

  /// A square for each entry; in a large matrix, for each patch that has one.
  void draw_sparsity(const SparseMatrix& matrix) const {
    const long size = std::min<long>(matrix.rows(), 600);
    std::set<std::pair<long, long>> squares;
    for (int i = 0; i < matrix.rows(); ++i) {
      for (SparseMatrix::InnerIterator entry(matrix, i); entry; ++entry) {
        squares.emplace(entry.index() * size / matrix.rows(), i * size / matrix.rows());
      }
    }
    std::string path;
    for (const auto& [x, y] : squares) path += fmt::format("M{} {}h1v1h-1z", x, y);
    write_file(
        folder_ / "sparsity.svg",
        fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" width="640" height="680" style="background:white">
<text x="20" y="30" font-family="sans-serif">{0} unknowns, {1} entries</text>
<rect x="20" y="50" width="600" height="600" fill="none" stroke="gray"/>
<svg x="20" y="50" width="600" height="600" viewBox="0 0 {2} {2}"><path d="{3}"/></svg>
</svg>
)",
            matrix.rows(), matrix.nonZeros(), size, path));
  }

  const Simulation& simulation_;
  Path folder_;
  bool done_ = false;
};

}  // namespace

std::unique_ptr<Observer> make_dump(const Simulation& simulation, const Path& folder) {
  return std::make_unique<Dump>(simulation, folder);
}

}  // namespace elsa
