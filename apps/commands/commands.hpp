// The commands of `elsa`.
#pragma once

#include "apps/base/files.hpp"
#include "apps/base/names.hpp"

namespace elsa {

enum class Refined : std::uint8_t { both, space, time };
inline Names<Refined> names(Refined /*any*/) {
  return {{"space", Refined::space}, {"time", Refined::time}, {"both", Refined::both}};
}

struct Request {
  std::string file;
  std::vector<std::string> folders;  ///< to compare
  std::string out;
  std::vector<std::string> settings;  ///< with those of --unset first
  std::vector<std::string> unset;
  bool trace = false;

  bool resume = false;
  bool overwrite = false;
  bool no_pictures = false;
  bool check = false;
  std::string dump_folder;

  int levels = 4;
  Refined refined = Refined::both;
  std::vector<std::string> columns;

  /// --out, or the case's name with this ending.
  [[nodiscard]] Path folder(const std::string& ending) const {
    return out.empty() ? Path(file).stem().string() + ending : out;
  }
};

struct SweepRequest {
  std::string program;  ///< how this one was called
  std::vector<std::string> variations = {};
  std::string launcher = {};
  int jobs = 0;  ///< 0 lets the cores and the memory decide, here and below
  int threads = 0;
  std::string zero_column = {};
  bool from_last = false;
};

struct PictureRequest {
  std::string field = "speed";
  std::string lines;
  std::vector<double> time;  ///< each of these three is empty unless it was given
  std::vector<double> range;
  std::vector<double> box;
  int width = 0;
  int height = 0;
  bool has_mesh = false;
};

class Run;

/// On standard error, if that is what the run has just taken.
void tell_newton_step(const Run& run);

void run_command(const Request& request);
void sweep_command(const Request& request, const SweepRequest& options);
void compare_command(const Request& request);
void picture_command(const Path& folder, const PictureRequest& request, const Path& out);
void converge_command(Request request);
void mesh_command(const Request& request);

/// Without a name, lists them.
void example_command(const std::string& name);

}  // namespace elsa
