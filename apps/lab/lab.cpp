// A Run for the lab's worker. Each command is answered with JSON, which apps/lab/types.js
// describes. The run writes its usual folder, into the browser's memory.
#include <fmt/ranges.h>

#include "apps/base/program.hpp"
#include "apps/pages/run_page.hpp"
#include "apps/store/writer.hpp"
#include "mhd/step/automatic.hpp"

namespace elsa {
namespace {

std::string list_of(const std::vector<std::string>& items) {
  return fmt::format("[{}]", fmt::join(items, ","));
}

std::string texts(std::vector<std::string> items) {
  std::ranges::transform(items, items.begin(), script_text);
  return list_of(items);
}

/// The fields within one step, as the iteration has had them.
struct StepTour final : Observer {
  struct Stop {
    std::string label;
    State z;
    double change = -1;
  };

  void on_guess(const Implicit& /*equation*/, const State& guess) override {
    stops.push_back({stops.empty() ? "The guess" : "The guess of a further solve", guess});
  }
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override {
    stops.push_back({fmt::format("Iterate {}", k), z, largest_change(changes)});
  }
  void on_decision(const History& /*history*/, const Step& step,
                   const Decision& decision) override {
    stops.push_back({"The end of the step", step.end.z});
    limit = step.stage.z;
    if (decision.verdict == Verdict::rejected) stops.clear();
  }

  std::vector<Stop> stops;
  State limit;
};

std::string describe_step(const Simulation& simulation) {
  const Method& method = simulation.method();
  if (method.scheme == SchemeKind::bdf2)
    return "BDF2-AB2 guesses the fields at the step's end from the last two, and solves once. It "
           "does not iterate, so the guess stays in its result.";
  const auto* automatic = dynamic_cast<const AutomaticSystem*>(&simulation.system());
  const bool by_newton =
      automatic != nullptr ? automatic->uses_newton() : method.nonlinear == Nonlinear::newton;
  const bool is_midpoint = simulation.last().step.stage.theta == 0.5;
  return fmt::format(
      "This step guesses the fields {}, and improves them {}, until they are within about {:g} of "
      "their limit (6). {}",
      is_midpoint ? "at its middle (4)" : "of its implicit stage",
      by_newton ? "by Newton's method, for u and b together" : "by sweeps (5), for z⁺ and z⁻ apart",
      method.tolerance,
      is_midpoint ? "It then extrapolates to its end (7)."
                  : "It is not the midpoint rule's, and damps.");
}

class Experiment {
 public:
  explicit Experiment(const std::vector<std::string>& settings)
      : run_(read_case("case.toml", {settings})),
        writer_(run_, "out", ""),
        film_(run_.as_run()->problem) {
    add_row();
  }

  /// For about this long, but for at least one step.
  std::string go(double seconds) {
    const double until = seconds_since_start() + seconds;
    while (seconds >= 0 && step({}) && seconds_since_start() < until) continue;
    if (run_.modes().empty()) show(run_.solution(), film_, label());
    if (run_.is_finished() && !run_.modes().empty()) film_.frames.clear();
    for (std::size_t k = 0; run_.is_finished() && k < run_.modes().size(); ++k)
      show(run_.modes()[k].parts[0], film_, fmt::format("mode {}", k + 1));
    return news(film_, "");
  }

  /// Takes one step, and keeps its iterates.
  std::string look_inside() {
    for (tour_ = {}; tour_.stops.empty() && step({&tour_});) continue;
    return visit(0, false);
  }

  /// Less their limit, the iterates show what is still wrong in them.
  std::string visit(std::size_t number, bool is_less_limit) {
    if (number >= tour_.stops.size()) return go(-1);
    const State& z = tour_.stops[number].z;
    Film film(run_.as_run()->problem);
    show({run_.solution().d, run_.solution().t, is_less_limit ? combine(1, z, -1, tour_.limit) : z},
         film, tour_.stops[number].label + (is_less_limit ? ", less the last iterate" : ""));
    std::vector<std::string> stops;
    stops.reserve(tour_.stops.size());
    for (const auto& [label, fields, change] : tour_.stops)
      stops.push_back(fmt::format("[{},{}]", script_text(label), change));
    return news(film, fmt::format(R"("stops":{},"method":{},)", list_of(stops),
                                  script_text(describe_step(*run_.simulation()))));
  }

 private:
  /// A frame without one shows its time.
  [[nodiscard]] std::string label() const {
    if (run_.as_run()->marches()) return "";
    if (!run_.as_run()->steady_tolerance) return "the undisturbed state, while modes are sought";
    return run_.is_finished() ? "the steady state" : "on the way to the steady state";
  }

  bool step(const Observers& observers) {
    if (!run_.step(observers)) return false;
    add_row();
    if (run_.is_finished()) writer_.finish(run_.shortfall());
    return true;
  }

  void add_row() {
    writer_.add();
    if (const std::optional<Record>& row = run_.row()) rows_.push_back(*row);
  }

  void show(const Solution& solution, Film& film, const std::string& label) {
    constexpr std::size_t kept = 60;
    if (mesh_ != solution.d)
      files_.push_back(fmt::format(R"("{}":{})", mesh_file_ = fmt::format("mesh-{}", frames_),
                                   Film::mesh_data(*(mesh_ = solution.d))));
    files_.push_back(fmt::format(R"("{}":{})", Film::file_of(frames_),
                                 film.add(frames_, Moment(solution), mesh_file_, 3, label)));
    std::erase_if(film.frames, [&](const auto& frame) { return frame.first + kept < frames_; });
    ++frames_;
  }

  [[nodiscard]] std::string endings() const {
    if (!run_.is_finished()) return "";
    const StoredRun& stored = writer_.stored();
    std::vector<std::string> verdicts;
    for (const Judgement& verdict :
         run_.shortfall().empty() ? judge(stored) : std::vector<Judgement>())
      verdicts.push_back(texts({verdict.word(), verdict.sentence()}));
    if (!run_.shortfall().empty()) verdicts.push_back(texts({"missed", run_.shortfall()}));
    if (const std::optional<ModePlan>& plan = run_.as_run()->modes; plan && !run_.modes().empty())
      verdicts.push_back(texts({"modes", describe_search(*plan, stored)}));
    TextTable table = run_.modes().empty() ? results_with_bars(stored, 4) : mode_table(stored);
    if (table.rows.empty()) table = last_values(stored);
    std::vector<std::string> rows{texts(table.header)};
    for (std::vector<std::string>& row : table.rows) {
      const std::string column = row[0].substr(0, row[0].find(' '));  // a probe may follow
      if (const ColumnName known = name_of_column(column); known.title != column)
        row[0].replace(0, column.size(), known.title + ", " + known.symbol);
      rows.push_back(texts(row));
    }
    return fmt::format(R"("verdicts":{},"results":{},)", list_of(verdicts), list_of(rows));
  }

  std::string news(const Film& film, const std::string& more) {
    const Case& c = *run_.as_run();
    std::vector<std::string> parameters;
    for (const char* table : {"parameters", "physics"}) {
      for (const Entry& entry : c.document.table_at(table, most_parameters)) {
        const std::string value =
            entry.kind == Entry::Kind::number ? fmt::to_string(entry.number) : entry.text;
        if (entry.children.empty()) parameters.push_back(texts({entry.path, value}));
      }
    }
    std::vector<std::string> doubts;
    for (const Doubt& doubt : run_.doubts())
      doubts.push_back(
          texts({doubt.kind == Doubt::Kind::warning ? "warning" : "note", doubt.text}));
    std::vector<std::string> lines;
    lines.reserve(c.output.lines.size());
    for (const Line& line : c.output.lines)
      lines.push_back(texts({line.name, to_csv(run_.rows_of("line-" + line.name))}));
    std::vector<std::string> followed = own_columns(c);
    const auto more_followed = std::back_inserter(followed);
    for (const Expectation& expected : c.expectations)
      if (expected.formula) std::ranges::copy(expected.formula->words(), more_followed);
    for (const NamedFormula& derived : c.output.derived)
      std::ranges::copy(derived.formula.words(), more_followed);
    files_.push_back(R"("film.js":)" + film.index(mesh_file_, film.frames.size()));
    return fmt::format(
        R"({{{}{}"title":{},"comment":{},"parameters":{},"followed":{},"marches":{},"pass":{},"time":{},"end":{},"triangles":{},"doubts":{},"lines":{},"rows":{},"files":{{{}}}}})",
        more, endings(), script_text(c.title), script_text(c.comment), list_of(parameters),
        texts(followed), c.marches(), run_.pass(), run_.solution().t, c.time.end,
        run_.solution().d->mesh.cell_count(), list_of(doubts), list_of(lines),
        script_text(to_csv(std::exchange(rows_, {}))), fmt::join(std::exchange(files_, {}), ","));
  }

  Run run_;
  RunWriter writer_;
  Film film_;
  StepTour tour_;
  std::size_t frames_ = 0;
  std::shared_ptr<const Discretisation> mesh_;
  std::string mesh_file_;
  Table rows_;  ///< this and the next are what the page has not got yet
  std::vector<std::string> files_;
};

std::string answer(const std::string& command, const std::string& text, double number) {
  static std::optional<Experiment> experiment;
  if (command == "start") {
    experiment.reset();
    std::filesystem::remove_all("out");
    return experiment.emplace(text.empty() ? std::vector<std::string>() : split(text, '\n')).go(-1);
  }
  if (command == "visit")
    return experiment.value().visit(static_cast<std::size_t>(number), !text.empty());
  return command == "inside" ? experiment.value().look_inside() : experiment.value().go(number);
}

}  // namespace
}  // namespace elsa

extern "C" const char* ask(const char* command, const char* text, double number) {
  static std::string reply;
  try {
    reply = elsa::answer(command, text, number);
  } catch (const std::bad_alloc&) {
    reply = R"({"error":"this needs more memory than a browser has"})";
  } catch (const std::exception& error) {
    reply = R"({"error":)" + elsa::script_text(error.what()) + '}';
  }
  return reply.c_str();
}
