// An MHD problem in Elsässer variables, z± = u ± b: equation (2) of notes/method.md with its data.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "fem/element.hpp"
#include "mhd/source.hpp"

namespace elsa {

/// Where z⁺ and z⁻ stand in a State, and in everything else that comes in pairs.
constexpr int plus = 0;
constexpr int minus = 1;
constexpr double sign(int s) { return s == plus ? 1 : -1; }
constexpr int opposite(int s) { return 1 - s; }

struct Physics {
  double nu = 0;                 ///< viscosity ν
  double nu_m = 0;               ///< magnetic diffusivity νₘ
  Vector2 b0 = Vector2::Zero();  ///< the constant part of B

  [[nodiscard]] double nu_plus() const { return (nu + nu_m) / 2; }
  [[nodiscard]] double nu_minus() const { return (nu - nu_m) / 2; }
};

/// z⁺ and z⁻, or f⁺ and f⁻, at one point. A planar problem ignores the third components.
using ElsasserValue = std::array<Vector3, 2>;
inline ElsasserValue elsasser(const Vector3& u, const Vector3& b) { return {u + b, u - b}; }

/// Two threads may call a Field at once. An empty one is zero.
using Field = std::function<ElsasserValue(const Vector2& x, double t)>;

using TimedScalar = std::function<double(const Vector2& x, double t)>;

enum class BoundaryType : std::uint8_t {
  value,    ///< u and b are given
  slip,     ///< u·n = b·n = 0, with no tangential stress or current
  outflow,  ///< the natural condition of the weak form
};

enum class MagneticWall : std::uint8_t {
  conducting,  ///< b·n = 0, and no tangential electric field
  insulating,  ///< tangential b = 0, so that no current enters the wall
};

/// notes/walls.md describes all but the first two.
struct BoundaryCondition {
  BoundaryType type = BoundaryType::value;
  Field value = nullptr;

  std::optional<MagneticWall> magnetic = std::nullopt;  ///< then `type` and `value` are of u alone
  std::optional<double> conductance = std::nullopt;     ///< of a thin conducting wall
  TimedScalar pressure = nullptr;                       ///< outside an outflow
  TimedScalar temperature = nullptr;                    ///< none: no heat flux

  /// The largest speed at which fluid crosses the part. One with any is an inlet: its conductor
  /// stays at rest, even if u has a part along it, and b is kept stable there at a high Rm.
  double inlet_speed = 0;

  /// The wall of a run that was stored in checkpoint format 1, and goes on as it began. Its
  /// conductor is at rest, its conductance acts on b₃ alone, and in a hole b₃ is zero.
  bool is_of_format_1 = false;

  /// 0 for an insulator, and infinite for a perfect conductor, which a plain slip wall is. None if
  /// b is given, or free.
  [[nodiscard]] std::optional<double> conductance_in_plane() const {
    if (magnetic == MagneticWall::insulating) return 0;
    if (!magnetic && type != BoundaryType::slip) return std::nullopt;
    return is_of_format_1 ? HUGE_VAL : conductance.value_or(HUGE_VAL);
  }

  [[nodiscard]] bool carries_conductor() const {
    return magnetic == MagneticWall::conducting && type == BoundaryType::value && value &&
           inlet_speed == 0 && !is_of_format_1;
  }
};

enum class Elements : std::uint8_t {
  taylor_hood,     ///< P2 with continuous P1 pressure
  scott_vogelius,  ///< P2 with discontinuous P1 pressure, on the barycentric split of the mesh
};

/// A forcing or boundary values that change with time.
struct TimedData {
  std::set<int> parts = {};  ///< none for data inside the domain
  bool is_force = false;
  Field field = nullptr;
  std::vector<double> likely_times = {};  ///< at which they may switch
  bool may_switch_often = false;          ///< and at other times, as with floor(t)
};

struct Discretisation;
struct Terms;

struct Problem {
  Mesh mesh;
  Physics physics;
  Field forcing = nullptr;
  bool steady_forcing = false;  ///< it does not depend on t, and is integrated only once

  /// In the order of mesh.parts. A part without an entry is a wall with u = b = 0.
  std::vector<BoundaryCondition> boundary = {};
  std::vector<int> periodic = {};  ///< directions: 0 for x, 1 for y

  int components = 2;  ///< 3 for a field whose third component depends on x and y alone ("2.5D")
  Elements elements = Elements::taylor_hood;

  /// Each adds terms in u and b to the equations, as mhd/terms.hpp describes.
  std::vector<std::function<void(const Discretisation&, Terms&)>> added_terms = {};

  /// A steady field without current or divergence, which adds to physics.b0.
  std::function<Vector2(const Vector2& x)> varying_b0 = nullptr;
  std::function<double(const Vector2& x)> drag = nullptr;  ///< a, for the force −a u

  /// ∂T/∂t + u·∇T = κ ΔT + source, and f gains buoyancy · T. T is then a third group of the State.
  struct Heat {
    double kappa;
    std::function<Vector3(const Vector2& x)> buoyancy;  ///< without one, T is a dye
    TimedScalar source;
  };
  std::optional<Heat> heat = std::nullopt;

  /// What adaptive steps must follow. Unless it is given, they look at all the data.
  std::optional<std::vector<TimedData>> timed_data = std::nullopt;

  /// A further part of B₀, which changes in time. It too has no current and no divergence.
  std::function<Vector2(const Vector2& x, double t)> changing_b0 = nullptr;

  /// The two cures of mhd/boundary/corners.hpp. A flow without any field does not need the second.
  bool grades_mesh = true;
  bool weighs_divergence = true;

  /// False if b is known to stay zero, and if all of u and b in the plane is, as in a duct.
  /// Newton's method and the modes then leave that out.
  bool has_field = true;
  bool moves_in_plane = true;

  /// See mhd/terms/gravity.cpp. A forcing that is made for an exact solution is better taken as it
  /// is.
  bool balances_gravity = true;

  std::vector<Source> sources = {};  ///< that depend on the fields

  [[nodiscard]] Vector2 b0_at(const Vector2& x, double t) const {
    return physics.b0 + (varying_b0 ? varying_b0(x) : Vector2::Zero()) +
           (changing_b0 ? changing_b0(x, t) : Vector2::Zero());
  }

  /// The mean of ∂B₀/∂t between two times, which a jump does not escape.
  [[nodiscard]] Vector2 b0_rate(const Vector2& x, double from, double to) const {
    if (!changing_b0) return Vector2::Zero();
    return (changing_b0(x, to) - changing_b0(x, from)) / (to - from);
  }

  [[nodiscard]] bool uses_fields() const {
    return std::ranges::any_of(sources,
                               [](const Source& source) { return !source.inputs.empty(); });
  }

  [[nodiscard]] bool is_buoyant() const { return heat && heat->buoyancy; }

  [[nodiscard]] bool has_magnetic_walls() const {
    return std::ranges::any_of(boundary,
                               [](const auto& part) { return part.magnetic.has_value(); });
  }

  [[nodiscard]] const BoundaryCondition& condition(int part) const {
    static const BoundaryCondition wall;
    return part < std::ssize(boundary) ? boundary[part] : wall;
  }
};

}  // namespace elsa
