#include "apps/draw/gnuplot.hpp"

#include <stdexcept>

#include "apps/common/process.hpp"

namespace elsa {

std::string gnuplot_text(const std::string& text) {
  std::string quoted = "'";
  for (const char c : text) {
    const bool is_control = static_cast<unsigned char>(c) < ' ';
    quoted.append(c == '\'' ? 2 : 1, is_control ? ' ' : c);
  }
  return quoted + "'";
}

void run_gnuplot(const Path& folder, const std::string& name, const std::string& script) {
  const std::string file = name + ".gp";
  write_file(folder / file, "set encoding utf8\n" + script);
  const auto draws = [&] {
    return run_process({"gnuplot", "--default-settings", "./" + file}, folder).succeeded;
  };
  if (draws()) return;
  if (draws()) return;  // a Ctrl-C that was meant for the run reaches gnuplot too
  throw std::runtime_error(has_gnuplot() ? "gnuplot could not draw " + (folder / file).string()
                                         : "cannot draw without gnuplot; install gnuplot-nox");
}

bool has_gnuplot() {
  static const bool found = run_process({"gnuplot", "--version"}).succeeded;
  return found;
}

}  // namespace elsa
