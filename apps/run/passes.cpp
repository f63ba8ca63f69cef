#include "apps/run/passes.hpp"

#include <fmt/ranges.h>

#include "apps/base/text.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

constexpr double usual_growth = 2.5;  // of the cells
constexpr double least_growth = 1.6;
constexpr long most_passes = 12;

/// The looks at which two passes have had nothing in common.
long lost_looks(const Findings& findings) {
  long count = 0;
  for (const Result& result : findings.results) {
    const auto is_lost = [&](double gap) { return result.is_field() && gap > 0.3 * result.scale; };
    count = std::max(count, std::ranges::count_if(result.gaps, is_lost));
  }
  return count;
}

/// While a thin layer is still smeared, each finer mesh finds a much larger current or vorticity.
bool is_sharpening(const Findings& earlier, const Findings& present) {
  return std::ranges::any_of(present.results, [&](const Result& result) {
    const auto before = std::ranges::find(earlier.results, result.column, &Result::column);
    return (result.column == "max_current" || result.column == "max_vorticity") &&
           before != earlier.results.end() && result.size > 1.3 * before->size;
  });
}

/// The number of first looks at which every field has held.
std::size_t looks_that_hold(const Findings& findings, double allowed_gap) {
  std::size_t count = findings.times.size();
  for (const Result& result : findings.results) {
    const auto misses = [&](double gap) { return gap > allowed_gap * result.scale; };
    if (result.is_field())
      count = std::min<std::size_t>(
          count, std::ranges::find_if(result.gaps, misses) - result.gaps.begin());
  }
  return count;
}

std::string percent(double share) {
  return fmt::format("{:.2g}%", std::clamp(100 * share, 1e-4, 99.0));
}

}  // namespace

std::string times_of(const Case& c) {
  const TimePlan& time = c.time;
  return fmt::format("{} {} {} {} {}", time.end, time.step, time.steady,
                     time.own_name.empty() ? name_of(SchemeWord{c.method.scheme}) : time.own_name,
                     c.method.step);
}

Passes::Passes(const Case& c, const StartOn& start, const PassState* saved)
    : case_(c),
      singular_(c.problem, c.time.start, c.time.end,
                c.accuracy.rounds_polygons ? gentle_turn : 0.07, c.output.probes),
      observations_(c, singular_, state_.earlier, state_.present) {
  state_ = saved != nullptr ? *saved : following(first_meshes(c, start), false);
}

long Passes::slab_at(double t) const {
  const long count = slab_count(case_);
  if (count == 1 || t <= case_.time.start) return 0;
  const double share = (t - case_.time.start) / (case_.time.end - case_.time.start);
  return std::min(count - 1, static_cast<long>(static_cast<double>(count) * share + 1e-6));
}

std::size_t Passes::mesh_for(double t) const {
  const auto has_begun = [&](const PlannedMesh& mesh) { return mesh.slab <= slab_at(t); };
  return std::ranges::count_if(state_.plan.meshes, has_begun) - 1;
}

bool Passes::wants_regrid(double t) const { return mesh_for(t) != state_.plan.index_at(HUGE_VAL); }

void Passes::note_regrid(const History& history) {
  state_.plan.meshes[mesh_for(history.now().t)].began = history.now().t;
  state_.regridded_at = history.steps;
}

Problem Passes::problem() const {
  Problem problem = case_.problem;
  problem.mesh = state_.plan.meshes[state_.plan.index_at(HUGE_VAL)].layered.mesh;
  return problem;
}

bool Passes::shortens_steps() const {
  return case_.accuracy.governs_steps && case_.time.steady == 0;
}

/// The errors of adaptive steps add up to 2 tolerance^⅔, so they go as the square of `steps`, like
/// those of a scheme of second order.
Method Passes::method() const {
  Method method = case_.method;
  method.tolerance = std::min(method.tolerance, case_.accuracy.target / 100);
  method.regridded_at = state_.regridded_at;
  if (state_.regridded_at > 0 && state_.regridded_at >= method.damped_start) {
    method.damped_start = 0;
    method.damp_ringing = true;  // a new mesh is a sudden start for the stiffest modes
  }
  if (!shortens_steps()) return method;
  const bool is_first_order =
      case_.time.own.step ? case_.time.own.order < 2 : method.scheme == SchemeKind::backward_euler;
  method.step *= std::pow(state_.steps, is_first_order ? 2 : 1);
  if (method.step > 0) return method;
  AdaptiveOptions& options = method.adaptive;
  options.tolerance *= std::pow(state_.steps, 3);
  options.safety = std::min(options.safety, 0.85);  // so that few steps are taken twice
  options.max_step =
      state_.steps * std::min(options.max_step, (case_.time.end - case_.time.start) / 32);
  method.landings = slab_count(case_);
  method.foresight = 0.03;  // results count by their largest size
  options.first_step = std::min(options.first_step, options.max_step);
  options.min_step = std::min(options.min_step * state_.steps, options.first_step);
  method.tolerance = std::min(method.tolerance, options.tolerance / 10);
  return method;
}

double Passes::steady_distance() const {
  return case_.accuracy.target * std::pow(0.25, std::min(state_.number, 4L));
}

void Passes::use(const Discretisation& d) {
  const Subdivision& layered = state_.plan.meshes[state_.plan.index_at(HUGE_VAL)].layered;
  surveyor_ = std::make_unique<Surveyor>(d, layered.parents, singular_);
}

Eigen::MatrixXd& Passes::survey_at(double t) {
  std::vector<Survey>& surveys = state_.surveys;
  const std::vector<Wish>& places = surveyor_->places();
  if (surveys.empty() || surveys.back().slab < slab_at(t))
    surveys.push_back({slab_at(t), places, Eigen::MatrixXd::Zero(std::ssize(places), 4)});
  return surveys.back().errors;
}

void Passes::look(const Solution& solution, Columns& columns) {
  observations_.look(solution, columns, *surveyor_);
  auto errors = survey_at(-HUGE_VAL).leftCols<3>();
  errors = errors.cwiseMax(surveyor_->errors(solution.z));
  state_.present.cells +=
      static_cast<double>(errors.rows()) / static_cast<double>(slab_count(case_));
}

/// A survey has the mean error over its slab, or that at the slab's end if it is larger. The thin
/// layer of a sudden start counts for as little as diffusion leaves of it.
void Passes::observe(const Simulation& simulation, const Record& row, Columns& columns,
                     bool is_last) {
  const Solution& now = simulation.solution();
  const TimePlan& time = case_.time;
  if (time.steady > 0) {
    if (is_last) look(now, columns);
    return;
  }
  observations_.glance(now, row, *surveyor_);
  if (simulation.history().steps == 0) return;
  const double before = simulation.history().levels[1].t;
  const double slab = (time.end - time.start) / static_cast<double>(slab_count(case_));
  Eigen::MatrixX3d errors = std::min(1.0, (now.t - before) / slab) * surveyor_->errors(now.z);
  for (int field = 0; field < field_count(case_.problem) && slab_at(before) == 0; ++field) {
    const double spread = diffusivity(case_.problem, field) * slab;
    for (int k = 0; const Wish& place : surveyor_->places())
      errors(k++, field) *= std::sqrt(place.area / (place.area + spread / 10));
  }
  survey_at(before).leftCols<3>() += errors;
  const long due = is_last ? slab_count(case_) : slab_at(now.t);
  for (long k = std::ssize(state_.present.times) + 1; k <= due; ++k) {
    const double t = time.start + static_cast<double>(k) * slab;
    look(k == slab_count(case_) || t >= now.t ? now : simulation.solution_at(t), columns);
  }
}

/// Each field of a mode counts by its own size, unless it is a negligible part of the mode.
void Passes::observe(const Solution& state, const std::vector<Mode>& modes, Columns& columns) {
  look(state, columns);
  const Vector hidden =
      surveyor_->hidden_layers(state, modes.empty() ? HUGE_VAL : modes.back().rate.real());
  observations_.add_modes(modes, state, still_, hidden.maxCoeff() > 1);
  still_ = state;
  auto errors = survey_at(0).col(3);
  errors = (hidden.array() > 1).select(0.01 * hidden.array().cube(), errors);
  for (const Mode& mode : modes) {
    const Vector3 sizes = surveyor_->sizes(mode.parts[0].z)
                              .cwiseMax(surveyor_->sizes(mode.parts[1].z))
                              .cwiseMax(1e-3);
    for (const Solution& part : mode.parts)
      errors = errors.cwiseMax(
          (surveyor_->errors(part.z) * sizes.cwiseInverse().asDiagonal()).rowwise().maxCoeff());
  }
}

const Result& Passes::worst() const {
  return *std::ranges::max_element(state_.present.results, {}, &Result::miss);
}

/// Two coarse passes may agree because both miss the same thing.
bool Passes::is_conclusive(const Findings& findings, long comparisons) const {
  return comparisons >= 2 ||
         (comparisons == 1 && case_.accuracy.is_mesh_given && findings.cells >= 1500);
}

/// The mesh resolves the flow, and yet the passes part. Each one puts that off by about as long as
/// the last did.
bool Passes::is_chaotic() const {
  const long lost = lost_looks(state_.present);
  const long gained = lost_looks(state_.earlier) - lost;
  if (slab_count(case_) == 1 || lost == 0 || state_.present.comparisons < 3 ||
      state_.plan.tolerance > std::min(case_.accuracy.target, 0.01) / 3 ||
      is_sharpening(state_.earlier, state_.present))
    return false;
  const double left = case_.accuracy.governs_mesh
                          ? std::log(case_.accuracy.most_triangles / state_.plan.most_triangles()) /
                                std::log(usual_growth)
                          : static_cast<double>(8 - state_.number);
  return static_cast<double>(lost) / std::max(0.5, static_cast<double>(gained)) +
             std::log(0.3 / case_.accuracy.target) / std::log(4) >
         left;
}

/// None if the cap leaves too little room for a pass that would tell anything new.
std::optional<MeshPlan> Passes::finer_meshes(const Eigen::Vector4d& scales, double growth) const {
  MeshPlan last = state_.plan;
  for (PlannedMesh& mesh : last.meshes) mesh.began = HUGE_VAL;
  if (!case_.accuracy.governs_mesh) return last;
  const double most = case_.accuracy.most_triangles;
  const double speed =
      state_.failures > 0 || state_.present.results.empty() ? 0 : state_.present.results[0].size;
  while (growth >= least_growth && least_growth * last.most_triangles() <= most) {
    MeshPlan plan =
        next_meshes(case_, state_.surveys, scales, speed, last.halvings + 1, growth * last.budget);
    if (plan.most_triangles() <= most) return plan;
    growth *= 0.93 * most / plan.most_triangles();
  }
  return std::nullopt;
}

PassState Passes::following(MeshPlan plan, bool halves_steps) const {
  PassState next;
  next.number = state_.number + 1;
  next.times = times_of(case_);
  next.plan = std::move(plan);
  next.steps = halves_steps ? state_.steps / 2 : state_.steps;
  next.earlier_steps = state_.steps;
  return next;
}

/// Where convection is strong the largest error falls only as h², and so as the number of cells
/// grows. If that is by the factor r, the later pass is off by the gap over r − 1. The bar is a
/// fifth more.
void Passes::conclude(std::span<const Doubt> doubts) {
  const double target = case_.accuracy.target;
  Findings& present = state_.present;
  const double growth = case_.accuracy.governs_mesh
                            ? present.cells / std::max(state_.earlier.cells, 1.0)
                            : usual_growth;
  share_ = 1.2 / (std::clamp(growth, 1.3, usual_growth) - 1);
  estimate_errors(present, state_.earlier, share_, case_);

  const auto is_of_mesh = [](const Doubt& doubt) {
    return doubt.topic == "stability" || doubt.topic == "random";
  };
  const bool is_in_doubt =
      case_.accuracy.governs_mesh && present.cells < 2e4 && std::ranges::any_of(doubts, is_of_mesh);
  const bool has_seen_steps = !shortens_steps() || state_.steps < state_.earlier_steps;
  obstacle_.clear();
  if (worst().miss <= target && is_conclusive(state_.earlier, present.comparisons) &&
      has_seen_steps && !is_in_doubt)
    return;

  Eigen::Vector4d scales = Eigen::Vector4d::Ones();
  for (std::size_t field = 0; field < present.drives.size(); ++field)
    scales[static_cast<long>(field)] = present.results[field].scale;
  if (is_chaotic()) {
    obstacle_ =
        "the flow forgets its start: the least difference grows until two passes have nothing in "
        "common";
  } else if (state_.number >= (case_.accuracy.governs_mesh ? most_passes : 8)) {
    obstacle_ = fmt::format("{} passes have not settled", state_.number);
  } else if (std::optional<MeshPlan> plan = finer_meshes(
                 scales, std::clamp(worst().miss / (0.7 * target), 2.0, usual_growth))) {
    // Shorter steps are wasted on a pass that cannot be the last.
    const auto is_far = [&](const Result& result) {
      return result.is_field() && result.miss > 8 * target;
    };
    const bool may_end =
        is_conclusive(present, present.comparisons + 1) &&
        (present.comparisons == 0 || std::ranges::none_of(present.results, is_far));
    next_ = following(std::move(*plan),
                      may_end || case_.method.step > 0 || !case_.accuracy.governs_mesh);
    next_->earlier = present;
  } else {
    obstacle_ =
        fmt::format("a finer mesh would have over {:g} triangles, which is mesh.max_triangles",
                    case_.accuracy.most_triangles);
  }
}

/// A mesh that is far too coarse may have no solution, or a false one. It is refined everywhere.
void Passes::fail() {
  const std::vector<Wish>& places = surveyor_->places();
  if (state_.failures >= 3 || (case_.accuracy.governs_mesh && places.size() > 4000)) return;
  state_.surveys = {{0, places, Eigen::MatrixXd::Ones(std::ssize(places), 4)}};
  state_.plan.budget = static_cast<double>(places.size());
  state_.present = {};
  if (std::optional<MeshPlan> plan = finer_meshes(Eigen::Vector4d::Ones(), 4)) {
    next_ = following(std::move(*plan), true);
    next_->failures = state_.failures + 1;
    still_ = {};
  }
}

void Passes::begin_next() {
  state_ = std::move(next_.value());
  next_.reset();
}

std::string Passes::summary() const {
  std::string text =
      fmt::format("pass {}, on {}{} triangles", state_.number,
                  state_.plan.meshes.size() > 1 ? "up to " : "", state_.plan.most_triangles());
  if (state_.present.results.empty()) return text + ", has found no solution";
  if (state_.present.comparisons == 0) return text;
  if (worst().miss < 1e-7) return text + ", agrees with the last";
  return fmt::format("{}: {} is off most, by about {}", text, worst().name(),
                     percent(worst().miss));
}

std::string Passes::shortfall() const {
  if (obstacle_.empty()) return "";
  const Findings& present = state_.present;
  std::string text = fmt::format("the accuracy {:g} was not reached, since {}. ",
                                 case_.accuracy.target, obstacle_);
  if (present.comparisons == 0) return text + "One pass cannot tell how wrong it is";
  std::vector<std::string> missed;
  for (const Result& result : present.results) {
    if (result.miss > case_.accuracy.target)
      missed.push_back(fmt::format("{} ({})", result.name(), percent(result.miss)));
  }
  if (missed.empty()) return text + "The last two passes agree, but it takes one more to be sure";
  const std::size_t shown = std::min<std::size_t>(missed.size(), 8);
  text +=
      fmt::format("These are off by more: {}{}. The others hold, and accuracy.csv has all errors",
                  fmt::join(std::span(missed).first(shown), ", "),
                  shown < missed.size() ? fmt::format(" and {} more", missed.size() - shown) : "");
  const std::size_t holding = looks_that_hold(present, case_.accuracy.target / share_);
  if (holding == 0 || slab_count(case_) == 1) return text;
  return text + ". The fields hold up to t = " +
         time_text(present.times[holding - 1], case_.time.end - case_.time.start);
}

void Passes::report(Doubts& doubts) const {
  std::vector<std::string> fields;
  for (const Result& result : state_.present.results) {
    if (result.is_field() && result.size > 1e-3 * result.scale && result.error >= 0)
      fields.push_back(
          result.size < result.scale
              ? fmt::format("{} is zero within {:.1g}", result.column, result.size + result.error)
              : fmt::format("{} is within {} of its {}", result.column, percent(result.miss),
                            result.column == "T" ? "range" : "largest size"));
    if (std::isinf(result.error))
      doubts.note("limit of " + result.name(),
                  fmt::format("{} has no limit that a finer mesh would find{}", result.name(),
                              result.singular_at.empty()
                                  ? ": it grows from pass to pass"
                                  : ", because of the singular point at " + result.singular_at));
  }
  const char* part = case_.accuracy.governs_mesh
                         ? ". That leaves out the error of time.step, which the case gives"
                         : ". That leaves out the error of the mesh, which the case gives";
  const bool is_whole =
      case_.accuracy.governs_mesh && (case_.accuracy.governs_steps || slab_count(case_) == 1);
  if (!fields.empty())
    doubts.add({Doubt::Kind::choice, "accuracy",
                fmt::format("after {} passes, {}{}", state_.number, fmt::join(fields, ", and "),
                            is_whole ? "" : part)});
}

}  // namespace elsa
