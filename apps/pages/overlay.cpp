#include "apps/pages/overlay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "apps/pages/column_plots.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// The modes come first, and the solver last.
std::vector<std::string> in_order(std::vector<std::string> columns) {
  std::ranges::stable_sort(columns, {}, [](const std::string& name) {
    return std::pair(name_of_column(name).is_of_solver, name != "growth" && name != "frequency");
  });
  return columns;
}

std::vector<std::string> distinct_cells(const Table& rows, const std::string& name) {
  std::vector<std::string> cells;
  for (const Record& row : rows) add_new(cells, {row.text(name)});
  return cells;
}

std::vector<double> sizes_of(const Plot& plot) {
  std::vector<double> sizes;
  for (const Curve& curve : plot.curves) {
    if (largest_size(curve.y) > 0) sizes.push_back(largest_size(curve.y));
  }
  return sizes;
}

Axes axes_for(const std::vector<double>& x, const std::vector<double>& y) {
  const bool is_log_y = spans_factor(y, 30);
  if (spans_factor(x, 16)) return is_log_y ? Axes::log_log : Axes::log_x;
  return is_log_y ? Axes::log_y : Axes::linear;
}

/// Curves of very different sizes have shapes that can be compared only like this.
Plot normalised(Plot plot) {
  plot.name += "-shape";
  plot.title += ", scaled";
  plot.y_label = fmt::format("{0} / max |{0}|", plot.y_label);
  for (Curve& curve : plot.curves) {
    const double size = largest_size(curve.y);
    for (double& y : curve.y) y = size > 0 ? y / size : NAN;
  }
  return plot;
}

void add_line(std::vector<Plot>& plots, const std::vector<LabelledRun>& runs,
              const std::string& file, std::size_t number) {
  std::vector<Table> tables;
  std::vector<std::string> components;
  std::set<std::string> coordinates;
  std::vector<std::string> labels;
  for (const LabelledRun& run : runs) {
    const Table& rows =
        tables.emplace_back(run.stored.has(file) ? run.stored.ending(file) : Table());
    add_new(components, visible_components(rows));
    labels.push_back(run.label);
    if (rows.empty()) continue;
    coordinates.insert(coordinate_along(rows));
    const double t = rows[0].number("time");  // a stopped run has gone on since its last output
    if (t != run.stored.last_row().number("time")) labels.back() += fmt::format(", at t = {:g}", t);
  }
  const std::string along = coordinates.size() == 1 ? *coordinates.begin() : "distance";
  for (const std::string& name : components) {
    const ColumnName known = name_of_column(name);
    const std::string title =
        fmt::format("{} on the line “{}”", known.title, Path(file).stem().string().substr(5));
    Plot plot{fmt::format("line-{}-{}", number, name), title, along, known.symbol};
    for (std::size_t i = 0; i < runs.size(); ++i)
      plot.curves.push_back(broken_curve(labels[i], tables[i], along, name));
    plots.push_back(plot);
    if (spans_factor(sizes_of(plot), 3)) plots.push_back(normalised(plot));
  }
}

}  // namespace

void add_new(std::vector<std::string>& list, const std::vector<std::string>& more) {
  for (const std::string& item : more) {
    if (std::ranges::count(list, item) == 0) list.push_back(item);
  }
}

void check_page_folder(const Path& folder) {
  if (exists(folder / history_file))
    throw std::invalid_argument(folder.string() + " holds a run; choose another --out");
  if (exists(folder / "index.html") && !has_own_page(folder))
    refuse_foreign_file(folder / "index.html");
  check_pictures_are_own(folder);
}

std::vector<std::string> warnings_of(const std::vector<LabelledRun>& runs) {
  std::vector<std::string> warnings;
  for (const auto& [label, stored] : runs) {
    for (const std::string& text : stored.warnings())
      warnings.push_back(fmt::format("{}: {}", label, text));
  }
  return warnings;
}

void add_profiles(Page& page, const std::vector<LabelledRun>& runs) {
  std::set<std::string> files;
  for (const LabelledRun& run : runs) {
    for (const auto& entry : std::filesystem::directory_iterator(run.stored.folder())) {
      if (is_line_file(entry.path())) files.insert(entry.path().filename());
    }
  }
  std::vector<Plot> plots;
  std::size_t number = 0;
  for (const std::string& file : files) add_line(plots, runs, file, ++number);
  page.plots(plots, "Profiles at the end");
}

void add_histories(Page& page, const std::vector<LabelledRun>& runs) {
  std::vector<Table> tables;
  std::vector<std::string> columns;
  for (const LabelledRun& run : runs) {
    tables.push_back(run.stored.thinned_history());
    add_new(columns, read_csv_header(run.stored.folder() / history_file));
  }
  if (std::ranges::all_of(tables, [](const Table& rows) { return rows.size() < 2; })) return;
  const auto is_below_zero = [](double y) { return std::isless(y, 0); };  // a gap is a NaN
  std::vector<Plot> plots;
  for (const std::string& name : in_order(columns)) {
    if (name == "step" || name == "time") continue;
    const ColumnName known = name_of_column(name);
    Plot plot{fmt::format("history-{}", plots.size() + 1), known.title, "t", known.symbol};
    bool is_negative = false;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      plot.curves.push_back(broken_curve(runs[i].label, tables[i], "time", name));
      is_negative |= std::ranges::any_of(plot.curves.back().y, is_below_zero);
    }
    const bool is_error = name.starts_with("error_") || name.starts_with("div_");
    if (!is_negative && (is_error || spans_factor(sizes_of(plot), 100))) plot.axes = Axes::log_y;
    if (!sizes_of(plot).empty()) plots.push_back(plot);
  }
  page.plots(plots, "Through time");
}

void add_trends(Page& page, const Table& rows, const std::vector<StoredRun>& runs,
                const std::vector<std::string>& keys) {
  const std::vector<std::string> names = rows.at(0).names();
  const bool has_words = column(rows, names[0]).size() < rows.size();
  const std::vector<std::string> words = distinct_cells(rows, names[0]);
  const std::vector<std::string> families =
      keys.size() > 1 ? distinct_cells(rows, names[1]) : std::vector<std::string>(1);
  std::vector<double> x;
  std::multimap<double, std::size_t> sorted;
  for (const Record& row : rows) {
    x.push_back(has_words ? static_cast<double>(std::ranges::find(words, row.text(names[0])) -
                                                words.begin())
                          : row.number(names[0]));
    sorted.emplace(x.back(), sorted.size());
  }

  const Stroke stroke = has_words ? Stroke::dots : Stroke::points;
  std::vector<Plot> plots;
  for (const std::string& name : in_order({names.begin() + std::ssize(keys), names.end()})) {
    const ColumnName known = name_of_column(name);
    Plot plot{fmt::format("sweep-{}", plots.size() + 1), known.title, keys[0], known.symbol};
    if (has_words) plot.x_names = words;
    for (const std::string& family : families)
      plot.curves.push_back(
          {keys.size() > 1 ? keys[1] + " = " + family : known.symbol, {}, {}, stroke});
    std::vector<double> all;
    for (const auto& [at, i] : sorted) {
      const std::optional<double> y = rows[i].maybe(name);
      const double error = runs[i].error_of("history", name).value_or(0);
      if (!y || std::isinf(error)) continue;
      plot.curves[i % families.size()].add(at, all.emplace_back(*y));
      plot.curves[i % families.size()].bars.push_back(error);
    }
    const bool is_flat = all.size() > 1 && std::ranges::count(all, all[0]) == std::ssize(all);
    if (largest_size(all) == 0 || (is_flat && rows[0].has("growth")))
      continue;  // the state, not its modes
    plot.axes = axes_for(x, all);
    plots.push_back(plot);
  }
  page.plots(plots, "Each run's results, against " + keys[0]);
}

void add_maps(Page& page, Table rows, const std::vector<std::string>& keys,
              std::vector<std::string> columns) {
  const std::vector<std::string> names = rows.at(0).names();
  add_new(columns, {"flow_rate", "kinetic", "magnetic_induced"});
  for (const int key : {1, 0}) {  // numbers rise along an axis, and words keep their order
    const std::vector<std::string> cells = distinct_cells(rows, names[key]);
    std::ranges::stable_sort(rows, {}, [&](const Record& row) {
      const std::string& text = row.text(names[key]);
      return std::pair(parse_number(text), std::ranges::find(cells, text));
    });
  }
  std::vector<Map> maps;
  for (const std::string& name : columns) {
    Map map{fmt::format("map-{}", maps.size() + 1),
            name,
            keys[0],
            keys[1],
            distinct_cells(rows, names[0]),
            distinct_cells(rows, names[1])};
    for (const Record& row : rows)
      map.values.push_back(row.has(name) ? row.maybe(name).value_or(NAN) : NAN);
    if (largest_size(map.values) > 0 &&
        map.values.size() == map.x_names.size() * map.y_names.size())
      maps.push_back(map);
  }
  page.plots(maps, "Maps");
}

void add_endings(Page& page, const std::vector<LabelledRun>& runs) {
  Table rows;
  std::vector<std::string> columns;
  Plot spectra{"modes", "The spectra", "growth", "frequency"};
  TextTable table{{"quantity"}};
  for (const auto& [label, stored] : runs) {
    add_new(columns, rows.emplace_back(stored.last_row()).names());
    table.header.push_back(label);
    if (rows.back().has("growth") && stored.has(modes_file))
      spectra.curves.push_back(
          curve_of(label, stored.table(modes_file), "growth", "frequency", Stroke::dots));
  }
  for (const std::string& name : in_order(columns)) {
    if (name_of_column(name).is_of_solver && name != "time") continue;
    std::vector<std::string>& cells = table.rows.emplace_back(1, name);
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const std::optional<double> value = rows[k].has(name) ? rows[k].maybe(name) : std::nullopt;
      cells.push_back(value ? runs[k].stored.shown(name, *value, "{:.6g}") : "");
    }
  }
  page.heading("Results");
  page.table(table);
  if (!spectra.curves.empty()) page.plots(std::vector{spectra}, "Modes");
}

}  // namespace elsa
