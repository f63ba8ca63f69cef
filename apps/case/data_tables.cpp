// [exact] and [initial].
#include "apps/case/tables.hpp"
#include "mhd/measure/spectrum.hpp"

namespace elsa {
namespace {

/// (∂ᵧψ, −∂ₓψ). Where the formula has no derivative, as hypot(x, y) has none at the origin, it is
/// the mean over points close by.
Vector3 curl_of(const Formula& psi, const Vector2& x, double t, double close) {
  Vector3 sum = Vector3::Zero();
  int count = 0;
  for (int k = 0; k <= 4; ++k) {
    const Vector2 at = x + (k == 0 ? 0 : close) * Vector2(k % 2 - 0.5, k < 3 ? -0.5 : 0.5);
    std::uint64_t branches = 0;
    const Jet jet = psi.jet({at.x(), at.y(), t}, branches);
    if (!std::isfinite(jet.dx) || !std::isfinite(jet.dy)) continue;
    sum += Vector3(jet.dy, -jet.dx, 0);
    ++count;
    if (k == 0) break;
  }
  if (count == 0 || !std::isfinite(psi.unchecked(std::array{x.x(), x.y(), t})))
    psi.refuse("it or its derivatives are not finite at " + to_string(x));
  return sum / count;
}

void add_curl(const Entry& entry, int field, Scope& scope, Case& c) {
  const Formula psi = scope.formula(entry);
  c.fingerprint[entry.path] = psi.canonical();
  c.walls.has_field |= field == 1 && psi.canonical() != "0";
  const double close = 1e-8 * std::sqrt(area(c.problem.mesh));
  c.initial = [rest = c.initial, psi, field, close](const Vector2& x, double t) {
    const ElsasserValue z = rest(x, t);
    const Vector3 curl = curl_of(psi, x, t, close);
    return ElsasserValue{z[plus] + curl, z[minus] + sign(field) * curl};
  };
}

RandomData read_random(const Entry& table, Scope& scope, Case& c) {
  table.allow({"seed", "spectrum", "kinetic", "magnetic", "correlation"});
  if (!is_periodic_rectangle(c.problem, 2)) {
    table.refuse(
        "random data are sums of waves, so they need a rectangle without walls or holes: "
        "mesh.periodic = [\"x\", \"y\"]. Between walls, give stream and psi");
  }
  const Entry usual{Entry::Kind::text, "spectrum", table.path + ".spectrum",
                    table.place,       0,          "k^3*exp(-k^2/16)"};
  RandomData data{scope.formula(table.has("spectrum") ? table.at("spectrum") : usual, {"k"})};
  RandomWaves& waves = data.waves;
  if (const Entry* seed = table.find("seed")) waves.seed = scope.integer(*seed, 0, 2'147'483'647);
  if (table.has("kinetic")) waves.energies[0] = scope.not_negative(table.at("kinetic"));
  if (table.has("magnetic")) waves.energies[1] = scope.not_negative(table.at("magnetic"));
  if (!table.has("kinetic") && !table.has("magnetic")) waves.energies = {0.5, 0.5};
  c.walls.has_field |= waves.energies[1] > 0;
  if (const Entry* correlation = table.find("correlation")) {
    waves.correlation = scope.number(*correlation);
    if (std::abs(waves.correlation) > 1) correlation->refuse("must lie between -1 and 1");
  }
  c.fingerprint[table.path] = fmt::format("{};{};{};{};{}", waves.seed, data.spectrum.canonical(),
                                          waves.energies[0], waves.energies[1], waves.correlation);
  return data;
}

void read_initial(const Entry& table, Scope& scope, Case& c) {
  table.allow({"u", "b", "temperature", "stream", "psi", "from", "add", "random"});
  const FieldFormulas fields = read_fields(table, "initial", scope, c);
  c.initial = field_of(fields);
  const std::optional<Formula> temperature = read_temperature(table, "initial", scope, c);
  c.start.temperature = temperature ? TimedScalar(*temperature) : nullptr;
  if (const Entry* stream = table.find("stream")) add_curl(*stream, 0, scope, c);
  if (const Entry* psi = table.find("psi")) add_curl(*psi, 1, scope, c);
  if (const Entry* random = table.find("random")) c.start.random = read_random(*random, scope, c);
  for (const char* key : {"stream", "psi", "random", "from"})
    c.walls.drives_plane |= table.has(key);
  if (table.has("add") && !table.has("from")) table.at("add").refuse("this key goes with from");
  if (const Entry* from = table.find("from")) {
    const bool has_more =
        std::ranges::any_of(fields, [](const auto& f) { return f.has_value(); }) || temperature ||
        table.has("stream") || table.has("psi") || table.has("random");
    if (!table.is_on("add") && has_more && c.is_new)
      from->refuse(
          "[initial] has other fields too. Take them out, or set initial.add = true to add them to "
          "that run's");
    if (from->as_text().empty()) from->refuse("expected the folder of a run");
    c.start.from = from->as_text();
    // By its name alone, so that folders can be moved together.
    c.fingerprint[from->path] = (c.start.from / "").lexically_normal().parent_path().filename();
  }
}

}  // namespace

void read_data(Scope& scope, Case& c) {
  if (const Entry* table = c.document.find("exact")) {
    table->allow({"u", "b", "p", "temperature"});
    c.exact_formulas = read_fields(*table, "exact", scope, c);
    c.initial = c.exact = field_of(c.exact_formulas);
    if (const std::optional<Formula> temperature = read_temperature(*table, "exact", scope, c)) {
      c.start.temperature = c.exact_temperature = *temperature;
      note_if_timed(*temperature, 1, {}, c);
    }
  }
  if (const Entry* table = c.document.find("initial")) read_initial(*table, scope, c);
  if (const Entry* table = c.document.find("forcing")) read_forcing(*table, scope, c);
}

}  // namespace elsa
