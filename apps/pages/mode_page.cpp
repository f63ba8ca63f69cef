#include "apps/pages/mode_page.hpp"

#include <numbers>

#include "apps/pages/column_plots.hpp"
#include "apps/pages/views.hpp"
#include "apps/store/folder.hpp"
#include "apps/store/modes.hpp"
#include "mhd/boundary/temperature.hpp"

namespace elsa {
namespace {

Plot eigenvalue_plot(const ModePlan& plan, const ModeSearch& search) {
  Curve modes{"modes", {}, {}, Stroke::dots};
  for (const Mode& mode : search.modes) modes.add(mode.rate.real(), mode.rate.imag());
  Curve edge{"edge of the search", {}, {}, Stroke::reference};
  for (int k = 0; k <= 120; ++k) {
    const std::complex<double> point =
        plan.near + std::polar(search.reach, std::numbers::pi * k / 60);
    edge.add(point.real(), point.imag() >= -1e-9 * search.reach ? point.imag() : NAN);
  }
  Plot plot = empty_plot("modes", "The spectrum", "growth", "frequency");
  plot.curves = {modes, {"modes.near", {plan.near.real()}, {plan.near.imag()}, Stroke::dots}, edge};
  return plot;
}

/// The names of the quantities that show the parts of a mode that are not negligible.
std::vector<std::string> telling_quantities(const Moment& mode) {
  const Eigen::Index nodes = mode.d.space.size();
  const auto is_there = [](const Vector& values) {
    return values.lpNorm<Eigen::Infinity>() > 1e-6;
  };
  std::vector<std::string> names;
  if (mode.d.problem.heat && is_there(mode.level.z[temperature_group]))
    names.emplace_back("temperature");
  if (is_there(mode.u.head(2 * nodes))) names.emplace_back("vorticity");
  if (is_there(mode.b.head(2 * nodes))) names.emplace_back("current");
  if (mode.d.problem.components == 3 && is_there(mode.u.tail(nodes))) names.emplace_back("uz");
  if (mode.d.problem.components == 3 && is_there(mode.b.tail(nodes))) names.emplace_back("bz");
  return names;
}

std::vector<Image> draw_mode(const Moment& mode, std::size_t number, FieldLines& lines,
                             const Path& folder) {
  const Mesh& mesh = mode.d.mesh;
  std::vector<Image> images;
  for (const std::string& name : telling_quantities(mode)) {
    const Quantity& quantity = *std::ranges::find(quantities(), name, &Quantity::name);
    Picture picture{fmt::format("{}/mode-{}-{}", picture_folder, number, name), quantity.picture,
                    quantity.of(mode)};
    if (name == "vorticity" || name == "current") {
      picture.contours = lines.flux_function(name == "current" ? mode.b : mode.u);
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

TextTable mode_table(const ModeSearch& search) {
  TextTable table{{"mode", "growth", "frequency", "residual"}};
  for (const Mode& mode : search.modes) {
    table.rows.push_back(
        {std::to_string(table.rows.size() + 1), fmt::format("{:.8g}", mode.rate.real()),
         fmt::format("{:.8g}", mode.rate.imag()), fmt::format("{:.0e}", mode.residual)});
  }
  return table;
}

std::string describe_search(const ModePlan& plan, const ModeSearch& search) {
  const bool grows = search.modes[0].rate.real() > 1e-10 * (search.reach + std::abs(plan.near));
  return fmt::format("The search reached {:.3g} from the growth {:g} and the frequency {:g}. {}",
                     search.reach, plan.near.real(), plan.near.imag(),
                     grows ? "Modes further out may grow faster still."
                           : "None of these grows, but modes further out may.");
}

void add_modes(Page& page, const ModePlan& plan, const ModeSearch& search, const Discretisation& d,
               const Path& folder, bool has_pictures) {
  page.heading("Modes");
  page.paragraph("Each goes as exp((growth + i frequency) t). " + describe_search(plan, search));
  page.table(mode_table(search));
  if (!has_pictures) return;
  make_folder(folder / picture_folder);
  page.plots({eigenvalue_plot(plan, search)});
  FieldLines lines(d);
  for (std::size_t k = 1; k <= search.modes.size(); ++k) {
    const Mode& mode = search.modes[k - 1];
    page.subheading(fmt::format("Mode {}: growth {:.5g}, frequency {:.5g}", k, mode.rate.real(),
                                mode.rate.imag()));
    page.images(draw_mode(part_of_mode(d, mode, 0), k, lines, folder));
  }
}

}  // namespace elsa
