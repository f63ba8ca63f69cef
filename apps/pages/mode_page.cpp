// The modes on a run's page: where they lie, and what they look like.
#include <numbers>

#include "apps/pages/run_page.hpp"
#include "apps/pages/views.hpp"

namespace elsa {
namespace {

/// The distance of the furthest. Others lie beyond, and may grow.
double reach_of(std::complex<double> near, const Table& modes) {
  double reach = 0;
  for (const Record& mode : modes)
    reach = std::max(
        reach, std::abs(std::complex(mode.number("growth"), mode.number("frequency")) - near));
  return reach;
}

Plot eigenvalue_plot(const ModePlan& plan, const Table& found) {
  Plot plot{"modes", "The spectrum", "growth", "frequency"};
  plot.curves = {curve_of("modes", found, "growth", "frequency", Stroke::dots)};
  if (!plan.near) {
    plot.curves.push_back({"no growth", {0, 0}, {0, reach_of(0, found)}, Stroke::reference});
    return plot;
  }
  const std::complex<double> near = *plan.near;
  const double reach = reach_of(near, found);
  plot.curves.push_back({"modes.near", {near.real()}, {near.imag()}, Stroke::dots});
  Curve& edge = plot.curves.emplace_back(Curve{"edge of the search", {}, {}, Stroke::reference});
  for (int k = 0; k <= 120; ++k) {
    const std::complex<double> point = near + std::polar(reach, std::numbers::pi * k / 60);
    edge.add(point.real(), point.imag() >= -1e-9 * reach ? point.imag() : NAN);
  }
  return plot;
}

/// The names of the quantities that show the parts of a mode that are not negligible.
std::vector<std::string> telling_quantities(const Moment& mode) {
  const Eigen::Index nodes = mode.d.space.size();
  const auto is_there = [](const Vector& values) {
    return values.lpNorm<Eigen::Infinity>() > 1e-6;
  };
  std::vector<std::string> names;
  if (mode.d.problem.heat && is_there(mode.solution.z[temperature_group]))
    names.emplace_back("temperature");
  if (is_there(mode.u.head(2 * nodes))) names.emplace_back("vorticity");
  if (is_there(mode.b.head(2 * nodes))) names.emplace_back("current");
  if (mode.d.problem.components == 3 && is_there(mode.u.tail(nodes))) names.emplace_back("uz");
  if (mode.d.problem.components == 3 && is_there(mode.b.tail(nodes))) names.emplace_back("bz");
  return names;
}

std::vector<Image> draw_mode(const Moment& mode, std::size_t number, const Path& folder) {
  const Mesh& mesh = mode.d.mesh;
  std::vector<Image> images;
  for (const std::string& name : telling_quantities(mode)) {
    const Quantity& quantity = *std::ranges::find(quantities(), name, &Quantity::name);
    Picture picture{fmt::format("{}/mode-{}-{}", picture_folder, number, name), quantity.picture,
                    quantity.of(mode)};
    if (name == "vorticity" || name == "current") {
      picture.contours = flux_function(mode.d, name == "current" ? mode.b : mode.u);
      picture.title += name == "current" ? " and the lines of b" : " and streamlines";
    }
    if (!is_wide(mesh)) picture.width = 640;
    draw(picture, mesh, folder);
    images.push_back(
        {picture.name + ".png", fmt::format("Mode {}: {}", number, picture.title), is_wide(mesh)});
  }
  return images;
}

}  // namespace

TextTable mode_table(const StoredRun& run) {
  TextTable table{{"mode", "growth", "frequency", "residual"}};
  for (const Record& mode : run.table(modes_file)) {
    const long number = std::ssize(table.rows) + 1;
    const auto shown = [&](const char* name) {
      return run.shown(name, mode.number(name), "{:.8g}", number);
    };
    table.rows.push_back({std::to_string(number), shown("growth"), shown("frequency"),
                          mode.shown("residual", "{:.0e}")});
  }
  return table;
}

std::string describe_search(const ModePlan& plan, const StoredRun& run) {
  const Table modes = run.table(modes_file);
  const double rounding = 1e-9 * modes.at(0).number("frequency");
  if (std::abs(modes[0].number("growth")) < run.error_of("modes", "growth", 1).value_or(rounding))
    return "The first is neutral within its error, so it may grow or decay.";
  const std::complex<double> near = plan.near.value_or(0);
  const double reach = reach_of(near, modes);
  const bool grows = modes.at(0).number("growth") > 1e-10 * (reach + std::abs(near));
  if (!plan.near)
    return grows ? "These grow fastest. The state is unstable."
                 : "These decay most slowly. None grows.";
  return fmt::format("The search reached {:.3g} from the growth {:g} and the frequency {:g}. {}",
                     reach, near.real(), near.imag(),
                     grows ? "Modes further out may grow faster still."
                           : "None of these grows, but modes further out may.");
}

void add_modes(Page& page, const ModePlan& plan, const StoredRun& run, bool has_pictures) {
  const Table modes = run.table(modes_file);
  page.heading("Modes");
  page.paragraph("Each goes as exp((growth + i frequency) t). " + describe_search(plan, run));
  page.table(mode_table(run));
  if (!has_pictures) return;
  page.plots({eigenvalue_plot(plan, modes)});
  for (std::size_t k = 1; k <= modes.size(); ++k) {
    const auto shown = [&](const char* name) {
      return run.shown(name, modes[k - 1].number(name), "{:.5g}", static_cast<long>(k));
    };
    page.subheading(
        fmt::format("Mode {}: growth {}, frequency {}", k, shown("growth"), shown("frequency")));
    page.images(draw_mode(Moment(run.mode(k)), k, run.folder()));
  }
}

}  // namespace elsa
