// [forcing]. A formula F that uses the fields w is split in two. F(w₀) at rest is a forcing like
// any other, so gravity in it is balanced. F(w) − F(w₀) is a Source, for Newton's method.
#include "apps/case/tables.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {
namespace {

/// F with the same value for each field that it uses, but for the temperature. That is taken near
/// the flow's own: at zero, exp(300 − T) would drown F(w) − F(w₀) in rounding.
TimedScalar with_all_at(double w, const Formula& f, const Case& c) {
  std::vector<double> point(f.variables().size(), w);
  const auto named = std::ranges::find(f.variables(), "temperature");
  if (named != f.variables().end() && c.start.temperature && !f.is_affine())
    point[named - f.variables().begin()] +=
        c.start.temperature(c.problem.mesh.vertices[0], c.time.start);
  return [f, point](const Vector2& x, double t) {
    thread_local std::vector<double> values;
    values = point;
    std::tie(values[0], values[1], values[2]) = std::tuple(x.x(), x.y(), t);
    if (values.size() == 3) return f(values);
    const double value = f.unchecked(values);
    return std::isfinite(value) ? value : 0;
  };
}

std::vector<LocalSum> inputs_of(const Formula& f, const Case& c) {
  std::vector<std::string> known{"x", "y", "t"};
  for (const auto& [name, sum] : local_names()) known.push_back(name);
  std::vector<LocalSum> inputs;
  for (const std::string& name : std::span(f.variables()).subspan(3)) {
    if (!local_names().contains(name)) f.refuse_name(name, known);
    if (inputs.emplace_back(local_names().at(name))[0].field == Local::temperature &&
        !c.problem.heat)
      f.refuse("the case has no table [temperature]");
  }
  return inputs;
}

/// −(F(w) − F(w₀)) for the exact fields w, so that they stay a solution.
TimedScalar cancelling(const Source& source, Scope& scope, Case& c) {
  FieldFormulas exact = c.exact_formulas;
  exact[Local::temperature] = read_temperature(c.document.at("exact"), "exact", scope, c);
  return [source, exact](const Vector2& x, double t) {
    std::vector<double> w;
    for (const LocalSum& sum : source.inputs) {
      w.push_back(0);
      for (const auto& [field, direction, sign] : sum) {
        const std::optional<Formula>& f = exact[field];
        const Jet jet = f ? f->jet({x.x(), x.y(), t}) : Jet();
        w.back() += sign * std::array{jet.value, jet.dx, jet.dy}.at(direction + 1);
      }
    }
    std::vector<double> slopes(w.size());
    return -source.of(x, t, w, slopes);
  };
}

bool has_any(const Formula& f, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(
      parts, [&](const char* part) { return f.canonical().find(part) != std::string::npos; });
}

Source source_of(const Formula& f, const LocalSum& test, const Case& c) {
  const auto of = [f, at_rest = with_all_at(0, f, c)](const Vector2& x, double t,
                                                      std::span<const double> w,
                                                      std::span<double> slopes) {
    thread_local std::vector<double> values;
    values = {x.x(), x.y(), t};
    values.insert(values.end(), w.begin(), w.end());
    const double value = f.with_slopes(values, slopes);
    return value - at_rest(x, t);
  };
  const bool may_jump = !f.is_affine() && f.may_jump();
  if (may_jump && c.accuracy.governs_steps && c.method.step > 0 && c.time.steady == 0)
    f.refuse(
        "constant steps may all miss the moment at which it jumps, and no error bar would show "
        "that. Leave out time.step and time.scheme, or accuracy, or smooth the jump, as by tanh");
  return {test, inputs_of(f, c), of, f.is_affine(), nullptr, f.key(), may_jump};
}

/// A step that leaps over a narrow peak of F(w) shows no error. So such a formula gets short ones.
void limit_steps(const Formula& f, Case& c) {
  AdaptiveOptions& steps = c.method.adaptive;
  const bool may_peak = has_any(f, {"exp", "cosh", "tanh", "<", ">", "max", "min"});
  if (!c.marches() || f.is_affine() || !may_peak || std::isfinite(steps.max_step)) return;
  steps.max_step = std::max(steps.min_step, (c.time.end - c.time.start) / 200);
  steps.first_step = std::min(steps.first_step, steps.max_step);
}

class ForcingReader {
 public:
  ForcingReader(const Entry& table, Scope& scope, Case& c) : table_(table), scope_(scope), c_(c) {}

  void read_fields() {
    FieldFormulas formulas;
    for (const auto& [name, first] : {std::pair{"u", 0}, {"b", 3}}) {
      if (!table_.has(name)) continue;
      const std::vector<Entry>& list = vector_entries(table_.at(name), c_);
      for (int k = 0; k < std::ssize(list); ++k) formulas[first + k] = read(list[k], {{first + k}});
    }
    if (table_.is_on("manufactured")) return;
    for (const std::optional<Formula>& f : formulas)
      c_.fingerprint["forcing"].append(f ? f->canonical() : "0").append(";");
    c_.problem.steady_forcing = !uses_time(formulas);
    std::array<TimedScalar, 6> at_rest;
    for (int k = 0; const std::optional<Formula>& f : std::span(formulas).first(6))
      at_rest[k++] = f ? with_all_at(0, *f, c_) : nullptr;
    c_.problem.forcing = [at_rest](const Vector2& x, double t) {
      Vector6 values;
      for (int k = 0; k < 6; ++k) values[k] = at_rest[k] ? at_rest[k](x, t) : 0;
      return elsasser(values.head<3>(), values.tail<3>());
    };
    note_if_timed(formulas, {.is_force = true, .field = c_.problem.forcing}, c_);
  }

  void read_heat(const Entry& entry) {
    if (!c_.problem.heat)
      entry.refuse("this needs a table [temperature], with the diffusivity kappa");
    const std::optional<Formula> f = read(entry, {{Local::temperature}});
    if (table_.is_on("manufactured")) return;
    c_.fingerprint["forcing.temperature"] = f ? f->canonical() : "0";
    if (f) c_.problem.heat->source = with_all_at(0, *f, c_);
    if (f) note_if_timed(*f, 1, {.is_force = true, .field = as_field(c_.problem.heat->source)}, c_);
  }

  /// (curl E, w) is taken as (E, curl w), so a conductor short-circuits the whole electric field.
  void read_emf(const Entry& list) {
    for (int k = 0; const Entry& entry : list.as_list(3, 3)) {
      const bool is_there =
          read(entry, local_names().at(std::array{"jx", "jy", "current"}.at(k))).has_value();
      if (k++ < 2 && is_there) c_.problem.components = 3;
    }
  }

 private:
  /// None for zero.
  std::optional<Formula> read(const Entry& entry, const LocalSum& test) {
    Formula f = scope_.open_formula(entry);
    if (f.canonical() == "0") return std::nullopt;
    const int field = test[0].field;
    c_.walls.has_field |= field >= 3 && field < Local::temperature;
    c_.walls.drives_plane |= field < Local::temperature && field % 3 < 2;
    const bool is_emf = test[0].direction >= 0;
    const bool uses_fields = f.variables().size() > 3;
    if (!uses_fields && table_.is_on("manufactured"))
      entry.refuse(
          "beside manufactured = true only a term that uses the fields has any effect; make this "
          "one 0");
    if (!uses_fields && !is_emf) return f;
    Source source = source_of(f, test, c_);
    if (is_emf) source.load = with_all_at(0, f, c_);
    if (table_.is_on("manufactured")) source.load = cancelling(source, scope_, c_);
    c_.problem.sources.push_back(source);
    c_.fingerprint[entry.path] = f.canonical();
    if (uses_fields) c_.source_keys.push_back(entry.path);
    if (uses_fields) limit_steps(f, c_);
    note_if_timed(f, 1, {.is_force = true, .field = as_field(with_all_at(0.7, f, c_))}, c_);
    return f;
  }

  const Entry& table_;
  Scope& scope_;
  Case& c_;
};

void read_named_term(const Entry& entry, Scope& scope, Case& c) {
  c.fingerprint["forcing.terms"] += entry.as_text() + ';';
  c.walls.has_field = c.walls.drives_plane = true;  // it may make either
  c.source_keys.push_back(entry.path);
  if (c.is_stored && !AddedTerm::all().contains(entry.text)) return;
  std::vector<std::string> known;
  for (const auto& [name, term] : AddedTerm::all()) known.push_back(name);
  if (known.empty())
    entry.refuse(
        "this program has no term of your own. notes/extending.md tells how to build one in");
  c.problem.added_terms.push_back(
      AddedTerm::all().at(known[entry.as_one_of(known)])([&](const std::string& name) {
        const double value =
            scope.number({Entry::Kind::text, entry.name, entry.path, entry.place, 0, name});
        c.fingerprint["forcing.terms"] += fmt::format("{};", value);
        return value;
      }));
}

}  // namespace

const std::map<std::string, LocalSum>& local_names() {
  static const std::map<std::string, LocalSum> names = [] {
    std::map<std::string, LocalSum> all{{"vorticity", {{1, 0}, {0, 1, -1}}},
                                        {"current", {{4, 0}, {3, 1, -1}}},
                                        {"jx", {{5, 1}}},
                                        {"jy", {{5, 0, -1}}}};
    for (int field = 0;
         const std::string name : {"ux", "uy", "uz", "bx", "by", "bz", "temperature"}) {
      all.insert({{name, {{field}}}, {name + "_x", {{field, 0}}}, {name + "_y", {{field, 1}}}});
      ++field;
    }
    return all;
  }();
  return names;
}

void read_forcing(const Entry& table, Scope& scope, Case& c) {
  table.allow({"u", "b", "temperature", "emf", "terms", "manufactured"});
  if (table.is_on("manufactured")) manufacture_forcing(table.at("manufactured"), scope, c);
  if (table.is_on("manufactured") && table.has("terms"))
    table.at("terms").refuse("a manufactured forcing cannot make up for a term in C++");
  ForcingReader reader(table, scope, c);
  reader.read_fields();
  if (const Entry* heat = table.find("temperature")) reader.read_heat(*heat);
  if (const Entry* emf = table.find("emf")) reader.read_emf(*emf);
  for (const Entry& entry : table.list_at("terms", 100)) read_named_term(entry, scope, c);
}

}  // namespace elsa
