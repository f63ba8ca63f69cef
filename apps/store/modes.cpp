#include "apps/store/modes.hpp"

#include "apps/output/snapshot.hpp"
#include "apps/store/folder.hpp"

namespace elsa {

Moment part_of_mode(const Discretisation& d, const Mode& mode, int part) {
  return {d, {0, mode.z.at(part)}, total_pressure(d, mode.pressures.at(part))};
}

void write_modes(const Discretisation& d, const std::vector<Mode>& modes, const Path& folder) {
  // Only what is linear in the fields has a meaning for a perturbation.
  const std::set<std::string> linear{"u", "b",         "z_plus",  "z_minus",
                                     "p", "vorticity", "current", "temperature"};
  Table table;
  for (const Mode& mode : modes) {
    table.emplace_back()
        .add("growth", mode.rate.real())
        .add("frequency", mode.rate.imag())
        .add("residual", mode.residual);
    std::vector<NamedField> fields;
    for (const int part : {0, 1}) {
      for (const auto& [name, values] : nodal_fields(part_of_mode(d, mode, part))) {
        if (linear.contains(name))
          fields.push_back({part == 0 ? name : name + "_imaginary", values});
      }
    }
    write_file(folder / mode_file(table.size()), to_vtu(d.space, fields));
  }
  write_file(folder / modes_file, to_csv(table));
}

}  // namespace elsa
