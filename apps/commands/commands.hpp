// The four commands of `elsa`.
#pragma once

#include <optional>

#include "apps/common/files.hpp"
#include "apps/common/names.hpp"

namespace elsa {

enum class Refined : std::uint8_t { both, space, time };
inline Names<Refined> names(Refined /*any*/) {
  return {{"space", Refined::space}, {"time", Refined::time}, {"both", Refined::both}};
}

struct Request {
  std::string file;
  std::string out;
  std::vector<std::string> settings;
  bool trace = false;

  bool resume = false;
  bool overwrite = false;
  bool no_pictures = false;
  std::string dump_folder;

  int levels = 4;
  Refined refined = Refined::both;

  /// --out, or the case's name with this ending.
  [[nodiscard]] Path folder(const std::string& ending) const {
    return out.empty() ? Path(file).stem().string() + ending : out;
  }
};

void run_command(const Request& request);
void converge_command(const Request& request);
void mesh_command(const Request& request);

/// Without a name, lists them.
void example_command(const std::string& name);

}  // namespace elsa
