#include "tests/apps/known_flows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests/support.hpp"

namespace elsa {
namespace {

/// In units of a length L and a speed U. `nu` and `nu_m` are 1/Re and 1/Rm.
struct KnownFlow {
  double nu = 0;
  double nu_m = 0;
  double b0 = 0;
  double end = 0;
  int steps = 0;
  std::string tables;
};

double power_of_ten(std::mt19937& random, double low, double high) {
  return std::pow(10, uniform(random, low, high));
}

/// u and b decay side by side, until the faster has lost most of its size.
KnownFlow shear(std::mt19937& random, double nu, double nu_m) {
  const double weak = power_of_ten(random, -5, 1);
  const double end = uniform(random, 0.2, 0.6) / std::max(nu, nu_m);
  return {
      nu,
      nu_m,
      0,
      end,
      40,
      fmt::format(
          R"x(exact = {{u = ["U*cos(pi*y/2/L)*exp(-nu*t*(pi/2/L)^2)", 0], b = ["{}*U*cos(pi*y/2/L)*exp(-nu_m*t*(pi/2/L)^2)", 0]}})x",
          weak)};
}

/// u = U sin ky f(t) and b = U cos ky g(t), where f′ = −k B g − ν k² f and g′ = k B f − νₘ k² g.
/// This is one of its two modes: a standing wave if B is strong, and else the slower decay.
KnownFlow alfven(std::mt19937& random, double nu, double nu_m) {
  const double k = std::acos(-1);
  const double half_gap = (nu_m - nu) * k * k / 2;
  const double mean = (nu_m + nu) * k * k / 2;
  const bool swings = random() % 2 == 0 || std::abs(half_gap) < 0.5 * mean;
  const double slow = std::min(nu, nu_m) * k * k;
  const double kb =
      swings ? uniform(random, 2, 8) * mean
             : std::min(0.3 * std::abs(half_gap), std::sqrt(slow * mean * uniform(random, 0.5, 5)));
  const double root = std::sqrt(std::abs(kb * kb - half_gap * half_gap));
  const double extra =
      kb * kb / (std::abs(half_gap) + root);  // the slow rate, less the smaller νk²
  std::string f = fmt::format("exp(-{}*t*U/L)", swings ? mean : slow + extra);
  std::string g = f;
  if (swings) {
    f += fmt::format("*cos({}*t*U/L)", root);
    g += fmt::format("*({1}*cos({0}*t*U/L) + {0}*sin({0}*t*U/L))/{2}", root, half_gap, kb);
  } else {
    (nu < nu_m ? g : f) += fmt::format("*({})", (nu < nu_m ? extra : -extra) / kb);
  }
  return {nu,
          nu_m,
          kb / k,
          swings ? 0.8 / root : 1 / (slow + extra),
          40,
          fmt::format(R"x(exact = {{u = ["U*sin(pi*y/L)*{}", 0], b = ["U*cos(pi*y/L)*{}", 0]}})x",
                      f, g)};
}

/// From rest.
KnownFlow hartmann(std::mt19937& random, double nu, double nu_m) {
  const double ha = uniform(random, 1, 6);
  const double b0 = ha * std::sqrt(nu * nu_m);
  return {nu,
          nu_m,
          b0,
          6 / std::min(nu, nu_m),
          300,
          fmt::format(R"x(initial = {{u = [0, 0]}}
exact = {{u = ["U*(1 - cosh({0}*y/L)/cosh({0}))/({0}*tanh({0}))", 0], b = ["{1}*U*(sinh({0}*y/L)/sinh({0}) - y/L)", 0]}}
forcing.u = ["{2}*U^2/L", "-g"])x",
                      ha, nu / b0, nu)};
}

/// From rest, with b given on the walls too.
KnownFlow couette(std::mt19937& random, double nu, double nu_m) {
  return {nu,
          nu_m,
          0,
          4 / std::min(nu, nu_m),
          300,
          fmt::format(R"x(initial = {{u = [0, 0]}}
exact = {{u = ["U*(1 + y/L)/2", 0], b = ["{}*U*y/L", 0]}})x",
                      power_of_ten(random, -5, 0))};
}

}  // namespace

std::string draw_known_flow(std::mt19937& random) {
  const double ratio = random() % 8 == 0 ? 1 : power_of_ten(random, -8, 8);
  const double least = power_of_ten(random, -1.5, 0);
  const std::array kinds{shear, alfven, hartmann, couette};
  const KnownFlow flow =
      kinds.at(random() % 4)(random, least * std::max(ratio, 1.0), least / std::min(ratio, 1.0));
  const double length = power_of_ten(random, -6, 6);
  const double speed = power_of_ten(random, -6, 6);
  const double gravity = random() % 2 == 0 ? 0 : power_of_ten(random, 0, 7);
  const double end = flow.end * length / speed;
  std::string text = fmt::format(
      R"x(parameters = {{L = {}, U = {}, g = "{}*U^2/L"}}
mesh = {{rectangle = [0, "-L", "L/2", "L"], cells = [2, 16], periodic = ["x"]}}
physics = {{nu = "{}*U*L", nu_m = "{}*U*L", b0 = [0, "{}*U"]}}
time = {{end = {}, step = {}{}}}
output = {{every = {}}}
{}
)x",
      length, speed, gravity, flow.nu, flow.nu_m, flow.b0, end, end / flow.steps,
      random() % 2 == 0 ? "" : ", adaptive = {}", end, flow.tables);
  if (!contains(text, "forcing")) text += "forcing.u = [0, \"-g\"]\n";
  return text;
}

}  // namespace elsa
