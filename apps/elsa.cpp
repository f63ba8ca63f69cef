// A user's own problem, from a case file. notes/cases.md is the manual.
//
//   elsa example cavity > cavity.toml && elsa run cavity.toml
#include "apps/commands/commands.hpp"
#include "apps/common/program.hpp"

namespace elsa {
namespace {

void add_case_flags(CommandLine& flags, Request& request, SolverKind& solver,
                    const std::string& ending) {
  flags.add_required("CASE", request.file, "the case file");
  flags.add_text("--out", "DIR", request.out,
                 "where to write (default: the case's name with " + ending + ")");
  flags.add_repeated("--set", "KEY=VALUE", request.settings, "change a value of the case");
  add_common_flags(flags, solver, request.trace);
}

void run(int argc, char** argv) {
  Request request;
  SolverKind solver = default_solver();
  CommandLine flags("elsa", "Incompressible MHD in two dimensions, from a case file.",
                    "  elsa example                         list the examples\n"
                    "  elsa example cavity > cavity.toml    start from one\n"
                    "  elsa run cavity.toml                 then open cavity-out/index.html");

  CommandLine run = flags.subcommand("run", "run a case",
                                     "  elsa run cavity.toml --set physics.nu=0.005 --out re200\n"
                                     "  elsa run cavity.toml --resume --set time.end=60");
  add_case_flags(run, request, solver, "-out");
  run.add_switch("--resume", request.resume, "go on from the checkpoint");
  run.add_switch("--overwrite", request.overwrite, "replace earlier results");
  run.add_switch("--no-pictures", request.no_pictures, "write a page without plots or pictures");
  run.add_text("--dump", "DIR", request.dump_folder,
               "write the first step's matrices and iterates");

  CommandLine converge =
      flags.subcommand("converge", "refine a case, and print its errors and rates",
                       "  elsa converge alfven.toml --levels 3 --in time");
  add_case_flags(converge, request, solver, "-converge");
  converge.add_integer("--levels", request.levels, 2, 12,
                       "each has half the size or step of the last");
  converge.add_choice("--in", request.refined, "what to refine");

  CommandLine mesh = flags.subcommand("mesh", "describe a mesh, and draw it",
                                      "  elsa mesh channel.msh --out channel.png");
  mesh.add_required("FILE", request.file, "a mesh of Gmsh, Medit or FreeFem++, or a case (.toml)");
  mesh.add_text("--out", "PNG", request.out, "draw it, with its parts and doubtful places");

  CommandLine example = flags.subcommand("example", "list the examples, or print one",
                                         "  elsa example cavity > cavity.toml");
  example.add_text("NAME", "name", request.file, "the example to print");
  flags.parse(argc, argv);

  if (run.was_given("--solver") || converge.was_given("--solver")) {
    request.settings.push_back("method.solver=" + name_of(solver));
  }
  if (run.was_chosen()) {
    run_command(request);
  } else if (converge.was_chosen()) {
    converge_command(request);
  } else if (mesh.was_chosen()) {
    mesh_command(request);
  } else if (example.was_chosen()) {
    example_command(request.file);
  } else {
    throw std::invalid_argument("say what to do: run, converge, mesh or example. See elsa --help");
  }
}

}  // namespace
}  // namespace elsa

int main(int argc, char** argv) {
  return elsa::run_program("elsa", [&] { elsa::run(argc, argv); });
}
