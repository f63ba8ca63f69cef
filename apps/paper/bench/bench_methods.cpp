// The parts of the bench that help to choose a method.
#include <fmt/format.h>

#include <cmath>

#include "apps/paper/bench/bench.hpp"

namespace elsa {
namespace {

double error_of(const Record& run) {
  return std::max(run.number("error_plus"), run.number("error_minus"));
}

/// On the straight line, in logarithms, through two runs.
double time_to_reach(double error, const Record& coarse, const Record& fine) {
  const double share =
      std::log(error / error_of(coarse)) / std::log(error_of(fine) / error_of(coarse));
  return coarse.number("wall") * std::pow(fine.number("wall") / coarse.number("wall"), share);
}

}  // namespace

std::string bench_schemes(const Bench& bench) {
  constexpr double wanted_error = 3e-3;
  TextTable table{{"scheme", "time per step", "memory", "sweeps a step", "error", "error at n = 32",
                   "time to the error 0.003"}};
  for (const std::string scheme : {"pim", "monolithic", "bdf2"}) {
    const std::string command =
        fmt::format("{} --boundary averaged --scheme {}", structured_wave, scheme);
    const Record coarse = bench.elsa(command + " --n 32");
    const Record fine = bench.elsa(command + " --n 64");
    table.rows.push_back({scheme, seconds(fine.number("wall") / fine.number("steps")),
                          megabytes(fine), fine.shown("iterations", "{:.2f}"),
                          fmt::format("{:.2e}", error_of(fine)),
                          fmt::format("{:.2e}", error_of(coarse)),
                          seconds(time_to_reach(wanted_error, coarse, fine))});
  }
  return "### The three schemes\n\nThe wave at n = 64 with averaged boundary values, and errors at "
         "whole steps. The last column is interpolated between n = 32 and 64.\n\n" +
         to_markdown(table);
}

std::string bench_ratios(const Bench& bench) {
  TextTable table{{"ν", "νₘ", "PIM", "with Anderson", "Newton", "auto", "auto over the fastest",
                   "PIM's error off by", "Anderson's", "auto's"}};
  for (const auto& [nu, nu_m] :
       {std::pair{1.0, 1.0}, {0.1, 1}, {1, 0.01}, {0.01, 1}, {1e-4, 1}, {1e-6, 1}}) {
    const std::string wave = fmt::format(
        "wave --mesh structured --n 12 --max-iterations 2000 --nu {} --nu-m {} ", nu, nu_m);
    const auto job = [&](const char* flags) { return bench.job(wave + flags); };
    const Table runs = in_turn({job("--scheme pim"), job("--acceleration anderson"),
                                job("--nonlinear newton"), job("--nonlinear auto")},
                               5);
    std::vector<std::string> cells{fmt::format("{:g}", nu), fmt::format("{:g}", nu_m)};
    for (const Record& run : runs) {
      cells.push_back(
          fmt::format("{:.1f} in {}", run.number("iterations"), seconds(run.number("wall"))));
    }
    const double fastest =
        std::min({runs[0].number("wall"), runs[1].number("wall"), runs[2].number("wall")});
    cells.push_back(fmt::format("{:.2f}", runs[3].number("wall") / fastest));
    for (const int k : {0, 1, 3}) {
      cells.push_back(fmt::format("{:.0e}", std::abs(error_of(runs[k]) / error_of(runs[2]) - 1)));
    }
    table.rows.push_back(cells);
  }
  return "### When ν and νₘ are far apart\n\nThe structured wave at n = 12: sweeps a step, with at "
         "most 2000 allowed, and the median time of five runs. PIM and Anderson stop on the "
         "paper's rule (6). The last columns compare each run's error with that of Newton's "
         "method.\n\n" +
         to_markdown(table);
}

std::string bench_adaptive(const Bench& bench) {
  TextTable table{
      {"solver", "time", "steps", "rejected", "iterates", "factorisations", "final energy error"}};
  std::vector<double> times;
  for (const std::string solver : {"direct", "reuse"}) {
    const Record run = bench.elsa("lindberg --n 32 --solver " + solver);
    times.push_back(run.number("wall"));
    table.rows.push_back({solver, seconds(times.back()), run.text("steps"), run.text("rejected"),
                          fmt::format("{}", iterates(run)), run.text("factorizations"),
                          run.shown("energy_error", "{:.5g}")});
  }
  return fmt::format(
      "### Adaptive steps\n\nLindberg at n = 32, where τ keeps changing. `reuse` is {:.1f} times "
      "faster.\n\n{}",
      times[0] / times[1], to_markdown(table));
}

}  // namespace elsa
