// --dump: writes out the first step of a run, to be taken apart in Octave or SciPy.
#pragma once

#include "apps/base/files.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

class Dump final : public Observer {
 public:
  /// The folder must be new or empty.
  Dump(const Simulation& simulation, Path folder);

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;
  void on_decision(const History& history, const Step& step, const Decision& decision) override;

 private:
  template <class Matrix>
  void write(const std::string& name, const Matrix& matrix) const;
  void write_fields(const std::string& name, const State& z) const;
  void write_mesh() const;
  void draw_sparsity(const SparseMatrix& matrix) const;

  const Simulation& simulation_;
  Path folder_;
  bool done_ = false;
};

}  // namespace elsa
