// Random flows of all the kinds that Elsa knows, held to relations that need no exact solution, and
// to the dispersion relation of a heated layer. ELSA_DRAWS takes more of them, and ELSA_SEED
// others.
#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <cmath>
#include <numbers>

#include "apps/base/csv.hpp"
#include "apps/base/text.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

struct FastestMode {
  std::complex<double> rate;
  double wavenumber = 0;
};

/// Lengths are in L, speeds in U, temperatures count from T0, and gravity is g U²/L.
class RandomFlow {
 public:
  explicit RandomFlow(unsigned seed) : random_(seed) {}

  std::string any() {
    const double nu = std::pow(10, between(-1.5, 0));
    const double nu_m = nu * std::pow(10, between(-0.5, 5));
    const int kind = pick(4);
    has_heat = pick(2) == 0;
    has_field_ = pick(3) > 0;
    const double angle = kind == 1 ? 0 : between(-1.5, 1.5);
    const std::string up = fmt::format(R"(["{}*#", "{}*#"])", std::sin(angle), std::cos(angle));
    const auto scaled = [&](const std::string& by) { return replace_all(up, "#", by); };
    std::string text = fmt::format(
        "parameters = {{L = 1, U = 1, T0 = 0, g = 0, push = {}}}\ndefinitions = {{X = \"x/L\", Y = "
        "\"y/L\"}}\n"
        "physics = {{nu = \"{}*U*L\", nu_m = \"{}*U*L\", b0 = [0, \"{}*U\"]}}\n",
        kind == 1 ? nu : 0, nu, nu_m, has_field_ ? between(0.5, 4) * std::sqrt(nu * nu_m) : 0);
    text +=
        fmt::format("forcing.u = [\"(push - g*{})*U^2/L\", \"-g*{}*U^2/L\"{}]\n", std::sin(angle),
                    std::cos(angle), pick(4) == 0 ? fmt::format(", \"{}*U^2/L\"", nu) : "");
    if (has_heat) {
      text += fmt::format(
          "temperature = {{kappa = \"{}*U*L\", buoyancy = {}}}\ninitial.temperature = \"T0\"\n",
          nu * between(0.5, 2), scaled(fmt::format("{}*U^2/L", between(0, 30) * nu * nu)));
    }
    slowest = std::min(nu_m, nu / 2);
    const std::array domains{&RandomFlow::cavity, &RandomFlow::wavy_channel,
                             &RandomFlow::open_channel, &RandomFlow::ring};
    return text + (this->*domains.at(kind))();
  }

  /// Between free, insulating plates in a vertical field, with its exact fastest mode.
  std::string layer(FastestMode& fastest) {
    const double pr = std::pow(10, between(-0.7, 0.7));
    const double zeta = std::pow(10, between(-1, 0.7));
    const double q = pick(3) == 0 ? 0 : between(0, 100);
    const double ra = between(300, 4000);
    const double width = between(1.5, 2.5);
    constexpr double pi = std::numbers::pi;
    fastest.rate = -zeta * std::pow(2 * pi / width, 2);  // of a b₂(x), which the plates do not feel
    for (int m = 0; m < 6; ++m) {
      const double k = 2 * pi * m / width;
      const double a = k * k + pi * pi;
      const Eigen::Matrix3d matrix{
          {-pr * a, ra * pr * k * k / a, -q * pr * zeta * pi * pi}, {1, -a, 0}, {1, 0, -zeta * a}};
      for (const std::complex<double> rate : Eigen::Vector3cd(matrix.eigenvalues())) {
        if (rate.real() > fastest.rate.real()) fastest = {rate, k};
      }
    }
    return fmt::format(
        R"x(mesh = {{rectangle = [0, 0, {0}, 1], cells = [16, 6], periodic = ["x"]}}
physics = {{nu = {1}, nu_m = {2}, b0 = [0, {3}]}}
temperature = {{kappa = 1, buoyancy = [0, {4}]}}
initial.temperature = "1 - y"
boundary.bottom = {{type = "slip", magnetic = "insulating", temperature = 1}}
boundary.top = {{type = "slip", magnetic = "insulating", temperature = 0}}
)x",
        width, pr, zeta, std::sqrt(q * pr * zeta), ra * pr);
  }

  double between(double low, double high) { return uniform(random_, low, high); }
  int pick(int count) { return static_cast<int>(random_() % count); }

  double slowest = 0;  ///< diffusivity
  bool has_heat = false;

 private:
  std::string wall(const std::string& name, const std::string& more, double temperature,
                   bool is_still = true) {
    std::string entries = more;
    const int kind = has_field_ ? pick(is_still ? 3 : 2) : 0;
    if (kind > 0) entries += ", magnetic = \"conducting\"";
    if (kind == 1) entries += fmt::format(", conductance = \"{}*L\"", between(0.02, 0.5));
    if (has_heat) entries += fmt::format(", temperature = \"T0 + {}\"", temperature);
    return fmt::format("boundary.{} = {{{}}}\n", name, entries);
  }

  std::string cavity() {
    const std::string lid = wall("top", R"x(u = ["U*sin(pi*X)^2", 0])x", 1, false);
    return "mesh = {rectangle = [0, 0, \"L\", \"L\"], cells = [6, 6]}\n" + lid +
           wall("bottom", "u = [0, 0]", 0);
  }

  std::string wavy_channel() {
    const std::string top = wall("top", pick(2) == 0 ? "u = [0, 0]" : R"(type = "slip")", 0, false);
    return fmt::format(
               R"x(mesh = {{rectangle = [0, 0, "2*L", "L"], cells = [8, 4], periodic = ["x"], map = ["x", "y + {}*(L - y)*sin(pi*x/L)"]}})x"
               "\n",
               between(0, 0.1)) +
           (has_field_ && !contains(top, "magnetic")
                ? replace_all(top, "}", ", magnetic = \"insulating\"}")
                : top) +
           wall("bottom", "u = [0, 0]", 1);
  }

  std::string open_channel() {
    const std::string inlet =
        pick(2) == 0 ? R"x(u = ["4*U*Y*(1 - Y)", 0])x" : R"x(u = ["U*sin(pi*Y)", 0])x";
    return fmt::format(
               "mesh = {{rectangle = [0, 0, \"2*L\", \"L\"], cells = [8, 5]}}\nboundary.right.type "
               "= \"outflow\"\n"
               "boundary.left = {{{}{}}}\n",
               inlet, has_heat ? ", temperature = \"T0 + Y\"" : "") +
           wall("top", "u = [0, 0]", 1);
  }

  std::string ring() {
    const double offset = between(0, 0.1);
    const std::string inner =
        wall("inner", fmt::format(R"x(u = ["-U*Y", "U*(X - {})"])x", offset), 1, false);
    return fmt::format(
               R"x(mesh = {{outline = {{centre = [0, 0], radius = "L"}}, holes = [{{centre = ["{}*L", 0], radius = "0.4*L", part = "inner"}}], size = "0.35*L"}})x"
               "\n",
               offset) +
           inner + wall("wall", "u = [0, 0]", 0);
  }

  std::mt19937 random_;
  bool has_field_ = false;
};

Record last_row(const Scratch& scratch, const std::string& flags) {
  scratch.ok("elsa run c.toml --no-pictures --threads 1 --overwrite " + flags);
  return read_csv(scratch / "c-out/history.csv").back();
}

void check_relation(RandomFlow& flow, const Scratch& scratch) {
  const std::string steady = "--set 'steady={}' ";
  const std::string march =
      R"(--set 'time={end="0.5*L/U", step="0.1*L/U", adaptive={tolerance=1e-3}}' )";
  const int relation = flow.pick(4);
  const std::string how = relation == 3 || flow.pick(2) == 0 ? steady : march;
  const double kinetic = last_row(scratch, how).number("kinetic");
  std::string changed = how;
  double factor = 1;
  if (relation == 0 || (relation == 1 && !flow.has_heat))
    changed += fmt::format("--set parameters.g={}", std::pow(10, flow.between(0, 5)));
  if (relation == 1 && flow.has_heat)
    changed += fmt::format("--set parameters.T0={} {}", flow.between(-300, 300),
                           how == steady ? "--unset initial" : "");
  if (relation == 2) {
    const double length = std::ldexp(1, flow.pick(25) - 12);
    const double speed = std::pow(10, flow.between(-4, 4));
    changed += fmt::format("--set parameters.L={} --set parameters.U={}", length, speed);
    factor = std::pow(length * speed, 2);
  }
  if (relation == 3)
    changed =
        fmt::format("--set 'time={{end={}, step=0.1, steady=1e-5, adaptive={{tolerance=1e-2}}}}'",
                    1e3 / flow.slowest);
  INFO(changed);
  CHECK(last_row(scratch, changed).number("kinetic") == near(factor * kinetic, 5e-3));
}

void check_layer(const FastestMode& layer, const Scratch& scratch) {
  const std::complex<double> fastest = layer.rate;
  const Record mode = last_row(scratch, "--set modes.count=1");
  const double size = std::abs(fastest) + 10;
  CHECK(std::abs(mode.number("growth") - fastest.real()) < 0.01 * size);
  if (fastest.real() < 5 || fastest.imag() != 0) return;
  const double end = 12 / fastest.real();
  last_row(scratch, fmt::format("--set 'time={{end={}, step={}}}' --set 'initial.temperature=1 - y "
                                "+ 1e-9*cos({}*x)*sin(pi*y)'",
                                end, end / 80, layer.wavenumber));
  const Table rows = read_csv(scratch / "c-out/history.csv");
  const double rate =
      std::log(rows[80].number("kinetic") / rows[76].number("kinetic")) / (end / 10);
  CHECK(rate == near(mode.number("growth"), 0.01));
}

}  // namespace

TEST_CASE(
    "random flows do not depend on gravity, the zero of T, the units or the way to steadiness") {
  const int first = setting("ELSA_SEED", 0);
  for (int seed = first; seed < first + setting("ELSA_DRAWS", 20); ++seed) {
    RandomFlow flow(seed);
    const Scratch scratch;
    FastestMode fastest;
    const std::string text = seed % 5 == 0 ? flow.layer(fastest) : flow.any();
    write_file(scratch / "c.toml", text);
    INFO("seed ", seed, "\n", text);
    seed % 5 == 0 ? check_layer(fastest, scratch) : check_relation(flow, scratch);
  }
}
