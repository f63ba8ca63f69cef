// A problem and a method, put together. It owns its history, and its caller owns the loop:
//
//     Simulation simulation(problem, Method{});
//     simulation.start(initial, 0);
//     while (simulation.time() < end) use(simulation.step(end));
#pragma once

#include <memory>

#include "mhd/mhd_system.hpp"
#include "mhd/solution.hpp"
#include "mhd/step/timeline.hpp"
#include "timestep/time_loop.hpp"

namespace elsa {

class Simulation {
 public:
  Simulation(Problem problem, const Method& method);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// From the nearest fields that are divergence-free and meet the boundary conditions.
  void start(const Field& initial, double t);

  /// From these levels as they are. `origin` is the time at which their run began. With its
  /// last_solved, the next pressure has the bits of an unbroken run.
  void start(History history, double origin, SolvedEquation solved = {});

  /// One accepted step, which never passes `end`. The result is valid until the next; copy it to
  /// keep it. Throws StepFailure if the step cannot be solved.
  const Solution& step(double end, const Observers& observers = {});

  /// Takes a history other than its own to the time `end`, as a trial does.
  void run(History& history, double end, const StepControl& control,
           const Observers& observers = {});

  /// In place of the method's.
  void set_scheme(Scheme scheme);
  void set_steps(std::unique_ptr<StepControl> steps) { own_steps_ = std::move(steps); }

  [[nodiscard]] double time() const { return solution_.t; }
  [[nodiscard]] const Solution& solution() const;
  [[nodiscard]] Solution solution_at(double t) const;  ///< within the last step
  [[nodiscard]] const SolvedEquation& last_solved() const { return solved_[1]; }
  [[nodiscard]] const State& last_load() const { return load_; }  ///< of the last step's stage
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] const AcceptedStep& last() const { return last_; }
  [[nodiscard]] const Discretisation& discretisation() const { return *d_; }
  [[nodiscard]] const MhdSystem& system() const { return *system_; }
  [[nodiscard]] const Method& method() const { return method_; }

 private:
  const StepControl& steps_to(double end);
  void keep_solved(const State& z);
  void renew_solution();
  enum class Miss : std::uint8_t { none, of_force, of_wall };
  [[nodiscard]] Miss miss_of_line() const;
  void solve_at_end(const Level& from);

  std::shared_ptr<const Discretisation> d_;
  Method method_;
  std::unique_ptr<MhdSystem> system_;
  Scheme scheme_;
  bool has_own_scheme_ = false;
  IterationOptions iteration_options_;
  std::unique_ptr<StepControl> own_steps_;
  std::optional<Timeline> timeline_;
  std::unique_ptr<StepControl> steps_;  ///< the method's, from the origin to the end
  double origin_ = 0;
  double end_ = 0;
  History history_;
  AcceptedStep last_;
  State load_;
  std::array<SolvedEquation, 2> solved_;  ///< the last two. The first may be empty
  Solution solution_;
};

}  // namespace elsa
