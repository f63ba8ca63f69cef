// Most examples leave their mesh to Elsa. Tests of other things run them on these, in one pass.
#pragma once

#include <array>
#include <map>

#include "apps/base/text.hpp"

namespace elsa {

inline std::string with_fixed_mesh(const std::string& name, std::string text) {
  const std::map<std::string, std::array<std::string, 2>> lines{
      // of [mesh] and of [time]
      {"alpha-effect", {R"x(cells = [16, 16])x"}},
      {"cavity-1000",
       {R"x(cells = [40, 40]
map = ["(1 - cos(pi*x))/2", "(1 - cos(pi*y))/2"])x",
        "step = 0.5\ndamped_start = 2"}},
      {"cavity-field", {R"x(cells = [32, 32]
map = ["(1 - cos(pi*x))/2", "(1 - cos(pi*y))/2"])x"}},
      {"cylinder", {R"x(size = "min(0.04, 0.004 + 0.15*abs(hypot(x - 0.2, y - 0.2) - L/2))")x"}},
      {"cylinder-field",
       {R"x(size = "min(0.05, 0.006 + 0.15*abs(hypot(x - 0.2, y - 0.2) - L/2))")x"}},
      {"dipole", {R"x(cells = [64, 20]
map = ["x*(0.5 + (x < 0 ? (x/3)^2 : (x/5)^2)/2)", "y*(0.6 + 0.4*y)"])x"}},
      {"disc", {R"x(size = 0.13)x", "step = 0.005"}},
      {"heated-cavity", {R"x(cells = [28, 28]
map = ["x - 0.7*sin(2*pi*x)/(2*pi)", "y - 0.5*sin(2*pi*y)/(2*pi)"])x"}},
      {"hunt", {R"x(cells = [40, 32]
map = ["tanh(1.75*x)/tanh(1.75)", "tanh(3.1*y)/tanh(3.1)"])x"}},
      {"onset", {R"x(cells = [24, 16])x"}},
      {"orszag-tang", {R"x(cells = [64, 64])x", "step = 0.02"}},
      {"pipe", {R"x(size = 0.12)x"}},
      {"rod", {R"x(size = 0.09)x"}},
      {"shercliff",
       {R"x(cells = [24, 32]
map = ["sin(pi*x/2)", "tanh(2.5*y)/tanh(2.5)"])x",
        "step = 0.01\ndamped_start = 2"}},
      {"step", {R"x(size = "0.1 + 0.02*max(x, 0)")x"}},
      {"stirring", {R"x(size = 0.2)x", "step = 0.005"}},
      {"tearing-rate", {R"x(cells = [24, 48]
map = ["x", "5*sinh(0.8*y)/sinh(4)"])x"}},
  };
  if (!lines.contains(name)) return text;
  text = replace_all(text, "\n[mesh]\n", "\n[mesh]\n" + lines.at(name)[0] + "\n");
  text = replace_all(text, "\n[time]\n", "\n[time]\n" + lines.at(name)[1] + "\n");
  return replace_all(text, "\naccuracy =", "\n# accuracy =");
}

}  // namespace elsa
