// Cases with neither mesh nor step, and the exact values of their results.
#pragma once

#include <fmt/format.h>

#include <Eigen/Dense>
#include <cmath>
#include <numbers>

#include "apps/run/run.hpp"
#include "mhd/measure/scales.hpp"
#include "tests/support.hpp"

namespace elsa::known {

using std::numbers::pi;

struct Value {
  std::string column;
  double exact = 0;
  long probe = 0;  ///< or the number of the mode
};

struct Flow {
  std::string text;
  std::vector<Value> values = {};
  std::function<double(const Vector2&)> uz =
      nullptr;  ///< in a duct, in place of [exact]. NaN where unknown
};

/// Hunt's series for |x| < width, |y| < 1, with insulating sides and the conductance c across B₀.
struct Duct {
  double ha;
  double c;
  double width = 1;

  /// u at a point, and the flow rate.
  [[nodiscard]] Vector2 at(const Vector2& x) const {
    Vector2 sums = Vector2::Zero();
    for (int k = 0; k < 400 + 20 * std::sqrt(ha); ++k) {
      const double alpha = (k + 0.5) * pi / width;
      const double share = 2 * (k % 2 == 0 ? 1 : -1) / (alpha * width);
      const double fast = (ha + std::hypot(ha, 2 * alpha)) / 2;
      const Eigen::Array2d r(alpha * alpha / fast, fast);
      const Eigen::Array2d e = (-2 * r).exp();
      Eigen::Matrix2d walls;
      walls.row(0) = 1 + e;
      walls.row(1) = (1 - e + c * r * (1 + e)) * Eigen::Array2d(-1, 1);
      const Eigen::Array2d a = walls.inverse() * Vector2(2, 0);
      const double profile =
          1 - (a * ((r * (x.y() - 1)).exp() + (-r * (x.y() + 1)).exp())).sum() / 2;
      sums +=
          share / (alpha * alpha) *
          Vector2(profile * std::cos(alpha * x.x()), share * width * (2 - (a * (1 - e) / r).sum()));
    }
    return sums;
  }

  [[nodiscard]] Flow flow(const Vector2& probe) const {
    const std::string wall =
        c == 0 ? "{}" : fmt::format(R"({{magnetic = "conducting", conductance = {}}})", c);
    return {
        fmt::format(
            "mesh.rectangle = [-{0}, -1, {0}, 1]\nphysics = {{nu = 1, nu_m = 1, b0 = [0, {1}]}}\n"
            "forcing.u = [0, 0, 1]\nboundary = {{top = {2}, bottom = {2}}}\nsteady = {{}}\n"
            "output.probes = [[{3}, {4}]]\n",
            width, ha, wall, probe.x(), probe.y()),
        {{"flow_rate", at(probe)[1]}, {"uz", at(probe)[0], 1}},
        [*this](const Vector2& x) { return at(x)[0]; }};
  }
};

/// Gold's series, which loses all its digits from Ha = 30 on. From 1,000 on, the layers' expansion.
inline Flow pipe(double ha) {
  const auto series = [k = ha / 2](const Vector2& x) {
    double sum = 0;
    for (int n = 0; n < 60; ++n) {
      const double slope =
          (std::cyl_bessel_i(std::abs(n - 1), k) + std::cyl_bessel_i(n + 1, k)) / 2;
      sum += (n == 0 ? 1 : 2) * slope / std::cyl_bessel_i(n, k) *
             std::cyl_bessel_i(n, k * x.norm()) * std::cos(n * std::atan2(x.x(), x.y())) *
             (std::exp(-k * x.y()) + (n % 2 == 0 ? 1 : -1) * std::exp(k * x.y()));
    }
    return sum / (4 * k);
  };
  const auto layers = [ha](const Vector2& x) {
    const double half = std::sqrt(1 - x.x() * x.x());
    return ha * std::pow(half, 3) < 1000 ? NAN
                                         : half / ha * (1 - std::exp(-ha * half * (1 - x.norm())));
  };
  Flow flow{
      fmt::format("mesh.outline = {{centre = [0, 0], radius = 1}}\nphysics = {{nu = 1, nu_m = 1, "
                  "b0 = [0, {}]}}\n"
                  "forcing.u = [0, 0, 1]\nsteady = {{}}\noutput.probes = [[0.3, 0.4]]\n",
                  ha)};
  flow.uz = layers;
  if (ha > 30) return flow;
  flow.uz = series;
  flow.values = {{"uz", series({0.3, 0.4}), 1}};
  return flow;
}

class RandomFlows {
 public:
  explicit RandomFlows(unsigned seed) : random_(seed) {}

  Flow draw(int kind) {
    const std::array kinds{&RandomFlows::vortices, &RandomFlows::hartmann,
                           &RandomFlows::ring,     &RandomFlows::duct,
                           &RandomFlows::layer,    &RandomFlows::kovasznay,
                           &RandomFlows::spot,     &RandomFlows::started_wall,
                           &RandomFlows::disc,     &RandomFlows::round_duct};
    return (this->*kinds.at(kind % kinds.size()))();
  }

  double between(double low, double high) { return uniform(random_, low, high); }
  double decades(double low, double high) { return std::pow(10, between(low, high)); }

 private:
  /// Taylor and Green's, with a b along u, in a stream.
  Flow vortices() {
    const double nu = decades(-2, -0.7);
    const double nu_m = nu * decades(-0.5, 1);
    const double beta = decades(-6, -0.3);
    const double stream = between(0, 1);
    const double end = between(0.5, 2);
    const Vector2 probe(between(0, 6), between(0, 6));
    const double a = std::exp(-2 * nu * end);
    const double b = beta * std::exp(-2 * nu_m * end);
    const double x = probe.x() - stream * end;
    const double y = probe.y();
    return {fmt::format(R"x(mesh = {{rectangle = [0, 0, "2*pi", "2*pi"], periodic = ["x", "y"]}}
physics = {{nu = {0}, nu_m = {1}}}
definitions = {{X = "x - {2}*t", a = "exp(-2*nu*t)", c = "{3}*exp(-2*nu_m*t)"}}
exact = {{u = ["{2} + a*sin(X)*cos(y)", "-a*cos(X)*sin(y)"], b = ["c*sin(X)*cos(y)", "-c*cos(X)*sin(y)"]}}
time.end = {4}
output.probes = [[{5}, {6}]]
)x",
                        nu, nu_m, stream, beta, end, probe.x(), y),
            {{"kinetic", pi * pi * (a * a + 2 * stream * stream)},
             {"magnetic_induced", pi * pi * b * b},
             {"max_vorticity", 2 * a},
             {"max_current", 2 * b},
             {"uy", -a * std::cos(x) * std::sin(y), 1},
             {"current", 2 * b * std::sin(x) * std::sin(y), 1},
             {"psi", b * std::sin(x) * std::sin(y), 1},
             {"p", (a * a - b * b) * (std::cos(2 * x) + std::cos(2 * y)) / 4, 1}}};
  }

  Flow hartmann() {
    const double ha = decades(0, 3.5);
    const double nu_m = decades(0, 6);
    const double y = 1 - between(0, 1) * std::min(1.0, 5 / ha);
    const double field = ha * std::sqrt(nu_m);
    const double e = std::exp(-2 * ha);
    const double even = (std::exp(ha * (y - 1)) + std::exp(-ha * (y + 1))) / (1 + e);
    const double odd = (std::exp(ha * (y - 1)) - std::exp(-ha * (y + 1))) / (1 - e);
    return {fmt::format(R"x(mesh = {{rectangle = [0, -1, 1, 1], periodic = ["x"]}}
physics = {{nu = 1, nu_m = {0}, b0 = [0, {1}]}}
definitions = {{up = "exp({2}*(y - 1))", down = "exp(-{2}*(y + 1))"}}
exact = {{u = ["(1 - (up + down)/(1 + {3}))/({2}*tanh({2}))", 0], b = ["((up - down)/(1 - {3}) - y)/{1}", 0]}}
forcing.u = [1, 0]
initial.u = [0, 0]
boundary = {{top = {{}}, bottom = {{}}}}
steady = {{}}
output = {{probes = [[0.4, {4}]], integrals = {{flux = "ux"}}}}
)x",
                        nu_m, field, ha, e, y),
            {{"flux", 2 * (1 / std::tanh(ha) - 1 / ha) / ha},
             {"max_vorticity", 1},
             {"ux", (1 - even) / (ha * std::tanh(ha)), 1},
             {"bx", (odd - y) / field, 1},
             {"vorticity", odd, 1}}};
  }

  /// Couette's flow round a warm rod that turns.
  Flow ring() {
    const double inner = between(0.1, 0.7);
    const double nu = decades(-1, 0);
    const double r = between(inner, 1);
    const double b = inner * inner / (1 - inner * inner);
    return {
        fmt::format(
            R"x(mesh = {{outline = {{centre = [0, 0], radius = 1}}, holes = [{{centre = [0, 0], radius = {0}, part = "rod"}}]}}
physics = {{nu = {1}, nu_m = {1}}}
temperature.kappa = 0.5
definitions.w = "{2}*(1/(x^2 + y^2) - 1)"
exact = {{u = ["-w*y", "w*x"], temperature = "log(hypot(x, y))/log({0})"}}
initial.u = [0, 0]
steady = {{}}
output = {{probes = [["{3}*cos(1)", "{3}*sin(1)"]], walls = ["rod"]}}
)x",
            inner, nu, b, r),
        {{"torque_rod", -4 * pi * nu * b},
         {"heat_rod", -pi / std::log(inner)},
         {"max_vorticity", 2 * b},
         {"kinetic",
          pi * b * b * (-std::log(inner) - (1 - inner * inner) + (1 - std::pow(inner, 4)) / 4)},
         {"uy", b * (1 / r - r) * std::cos(1), 1},
         {"temperature", std::log(r) / std::log(inner), 1}}};
  }

  Flow duct() {
    const Duct duct{decades(0, 3), between(0, 3) < 1 ? 0 : decades(-2, 2), between(0.5, 2)};
    return duct.flow({duct.width * between(0.5, 1), between(-1, 1)});
  }

  Flow round_duct() { return pipe(decades(0, 1.3)); }

  /// Rayleigh's heated layer between free plates.
  Flow layer() {
    const double ra = decades(2.5, 3.7);
    const double pr = decades(-0.5, 0.7);
    const double period = between(1.5, 3);
    double fastest = -pi * pi * std::min(pr, 1.0);  // the modes that do not vary along it
    for (int n = 1; n < 9; ++n) {
      const double k = 2 * pi * n / period;
      const double a = k * k + pi * pi;
      fastest = std::max(
          fastest,
          (std::sqrt(std::pow((1 - pr) * a, 2) + 4 * ra * pr * k * k / a) - (1 + pr) * a) / 2);
    }
    return {fmt::format(R"x(mesh = {{rectangle = [0, 0, {0}, 1], periodic = ["x"]}}
physics = {{nu = {1}, nu_m = 10}}
temperature = {{kappa = 1, buoyancy = [0, {2}]}}
initial.temperature = "1 - y"
boundary = {{bottom = {{type = "slip", temperature = 1}}, top = {{type = "slip", temperature = 0}}}}
modes.count = 1
)x",
                        period, pr, ra * pr),
            {{"growth", fastest, 1}}};
  }

  /// The free decay of b in a conducting disc, whose viscosity keeps the modes of u away.
  Flow disc() {
    const double radius = decades(-2, 2);
    const double nu_m = decades(-3, 1);
    const double rate = -nu_m / (radius * radius);
    return {
        fmt::format(
            "mesh.outline = {{centre = [0, 0], radius = {0}}}\nphysics = {{nu = {1}, nu_m = {2}}}\n"
            "boundary.wall.magnetic = \"conducting\"\nmodes.count = 2\n",
            radius, 10 * nu_m, nu_m),
        {{"growth", rate * std::pow(2.404825557695773, 2), 1},
         {"growth", rate * std::pow(3.831705970207512, 2), 2}}};
  }

  Flow kovasznay() {
    const double re = decades(0.7, 1.6);
    const double lambda = re / 2 - std::hypot(re / 2, 2 * pi);
    const Vector2 probe(between(-0.3, 0.5), between(0, 1));
    const double e = std::exp(lambda * probe.x());
    const double mean_square = (std::exp(2 * lambda) - std::exp(-lambda)) / (3 * lambda);
    const double curl = lambda * lambda / (2 * pi) - 2 * pi;
    return {fmt::format(R"x(mesh.rectangle = [-0.5, 0, 1, 1]
physics = {{nu = {0}, nu_m = {0}}}
exact.u = ["1 - exp({1}*x)*cos(2*pi*y)", "{1}/(2*pi)*exp({1}*x)*sin(2*pi*y)"]
initial.u = [0, 0]
steady.stable = false
output.probes = [[{2}, {3}]]
)x",
                        1 / re, lambda, probe.x(), probe.y()),
            {{"kinetic", 0.75 * (1 + mean_square * (1 + std::pow(lambda / (2 * pi), 2)) / 2)},
             {"max_vorticity", std::abs(curl) * std::exp(-lambda / 2)},
             {"ux", 1 - e * std::cos(2 * pi * probe.y()), 1},
             {"vorticity", curl * e * std::sin(2 * pi * probe.y()), 1},
             {"p", (mean_square - e * e) / 2, 1}}};
  }

  /// A spot of dye that a stream carries along.
  Flow spot() {
    const double width = between(0.06, 0.12);
    const double kappa = decades(-3.5, -2.7);
    const double spread = width * width + 4 * kappa;
    const double off = between(0, width);
    return {fmt::format(R"x(mesh = {{rectangle = [-1, -1, 1, 1], periodic = ["x", "y"]}}
physics = {{nu = 0.01, nu_m = 0.01}}
temperature.kappa = {1}
definitions.s = "{0}^2 + 4*{1}*t"
exact = {{u = [0.6, 0.3], temperature = "{0}^2/s*exp(-((x + 0.3 - 0.6*t)^2 + (y - 0.3*t)^2)/s)"}}
time.end = 1
output = {{probes = [["0.3 + {2}", 0.3]], integrals = {{square = "temperature^2", moment = "x*temperature"}}}}
)x",
                        width, kappa, off),
            {{"square", pi * std::pow(width, 4) / (2 * spread)},
             {"moment", 0.3 * pi * width * width},
             {"temperature", width * width / spread * std::exp(-off * off / spread), 1}}};
  }

  /// Stokes's first problem, before the far wall is felt.
  Flow started_wall() {
    const double nu = decades(-3, -2);
    const double depth = 2 * std::sqrt(nu);
    const double y = between(0, depth);
    const double slope = 1 / std::sqrt(pi * nu);
    return {fmt::format(R"x(mesh = {{rectangle = [0, 0, 0.2, 1], periodic = ["x"]}}
physics = {{nu = {0}, nu_m = {0}}}
exact.u = ["1 - erf(y/(2*sqrt(nu*t + 1e-30)))", 0]
initial.u = [0, 0]
boundary = {{bottom.u = [1, 0], top = {{}}}}
time.end = 1
output = {{probes = [[0.1, {1}]], walls = ["bottom"]}}
)x",
                        nu, y),
            {{"force_x_bottom", -0.2 * nu * slope},
             {"max_vorticity", slope},
             {"ux", std::erfc(y / depth), 1},
             {"kinetic", 0.1 * depth * (2 - std::numbers::sqrt2) / std::sqrt(pi)},
             {"vorticity", slope * std::exp(-y * y / (depth * depth)), 1}}};
  }

  std::mt19937 random_;
};

/// A result beside the truth.
struct Trial {
  std::string name;
  double error = 0;
  double bar = 0;
  double allowed = 0;
};

/// The largest errors of the fields at the nodes.
inline Vector3 field_errors(const Flow& flow, const Case& c, const Solution& end) {
  const Discretisation& d = *end.d;
  Vector3 errors = Vector3::Constant(NAN);
  const State fields = physical_fields(end.z);
  for (int node = 0; flow.uz && node < d.space.size(); node += 1 + d.space.size() / 1500)
    errors[0] = std::fmax(
        errors[0], std::abs(fields[0][2 * d.space.size() + node] - flow.uz(d.space.nodes[node])));
  if (!c.exact) return errors;
  State exact = interpolate(d, c.exact, end.t);
  if (c.exact_temperature)
    exact.back() =
        interpolate(d.space, [&](const Vector2& x) { return c.exact_temperature(x, end.t); });
  for (int field = 0; const Vector& miss : physical_fields(combine(1, end.z, -1, exact)))
    errors[field++] = miss.reshaped(d.space.size(), Eigen::AutoSize).rowwise().norm().maxCoeff();
  return errors;
}

inline std::vector<Trial> trials_of(const Flow& flow, const Run& run) {
  const Case& c = *run.as_run();
  const Vector3 errors = field_errors(flow, c, run.solution());
  std::vector<Trial> trials;
  std::size_t found = 0;
  for (int field = 0; const Result& result : run.passes()->state().present.results) {
    double error = result.is_field() ? errors[field++] : NAN;
    for (const Value& value : flow.values) {
      if (value.column != result.column || value.probe != result.probe) continue;
      error = std::abs(result.values.back() - value.exact);
      ++found;
    }
    if (error > 1e-11 * result.scale)
      trials.push_back({result.name(), error, result.error, c.accuracy.target * result.scale});
  }
  CHECK(found == flow.values.size());
  return trials;
}

}  // namespace elsa::known
