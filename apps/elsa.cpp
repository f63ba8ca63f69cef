// A user's own problem, from a case file. notes/cases.md is the manual.
//
//   elsa example cavity > cavity.toml && elsa run cavity.toml
#include "apps/base/program.hpp"
#include "apps/case/entry.hpp"
#include "apps/commands/commands.hpp"

namespace elsa {
namespace {

void add_case_flags(CommandLine& flags, Request& request, const std::string& ending) {
  flags.add_required("CASE", request.file, "the case file");
  flags.add_text("--out", "DIR", request.out,
                 "where to write (default: the case's name with " + ending + ")");
  flags.add_repeated("--set", "KEY=VALUE", request.settings, "change a value of the case");
  flags.add_repeated("--unset", "KEY", request.unset,
                     "take a key or a table out of the case first");
}

void add_run_flags(CommandLine& flags, Request& request, const std::string& resume_help) {
  flags.add_switch("--resume", request.resume, resume_help);
  flags.add_switch("--overwrite", request.overwrite, "replace earlier results");
  flags.add_switch("--no-pictures", request.no_pictures, "write a page without plots or pictures");
  flags.add_switch("--check", request.check, "fail if an [[expect]] is missed, or none applies");
}

void add_sweep(CommandLine& flags, Request& request, SweepRequest& sweep) {
  CommandLine command =
      flags.subcommand("sweep", "run a case for several values of one key, or of two",
                       "  elsa sweep hartmann.toml --vary parameters.Ha=1,10,100\n"
                       "  elsa sweep onset.toml --vary parameters.Ra=1000,2000 --zero growth\n"
                       "  elsa sweep cavity.toml --vary 'mesh.cells=[16,16],[32,32]'",
                       [&] { sweep_command(request, sweep); });
  add_case_flags(command, request, "-sweep");
  command.add_repeated("--vary", "KEY=A,B,C", sweep.variations,
                       "a key and its values. With two, every pair is run");
  command.add_text("--zero", "COLUMN", sweep.zero_column,
                   "find where this is zero, between the two values that are given");
  command.add_switch("--from-last", sweep.from_last, "start each run from the one before");
  command.add_text("--launcher", "COMMAND", sweep.launcher,
                   "put this before each run, such as 'srun -N1 -n1 -c2'");
  command.add_integer("--jobs", sweep.jobs, 1, 1000,
                      "runs at once (default: by the cores and the memory)");
  command.add_integer("--threads", sweep.threads, 1, 2,
                      "of each run (default: 1 if the runs fill the cores)");
  add_run_flags(command, request, "go on from runs with other settings, such as an earlier end");
}

void add_picture(CommandLine& flags, Request& request, PictureRequest& picture) {
  CommandLine command =
      flags.subcommand("picture", "make a slide or a film of a run",
                       "  elsa picture vortex-out --field current --width 1920 --out current.mp4\n"
                       "  elsa picture cavity-out --field 'ux*uy' --time 4 --out stress.pdf",
                       [&] { picture_command(request.file, picture, request.out); });
  command.add_required("DIR", request.file, "the folder of the run");
  command.add_text("--field", "NAME", picture.field,
                   "speed (the default), b, z_plus, z_minus, p, vorticity, current, or a formula");
  command.add_text("--out", "FILE", request.out, ".png or .pdf for one time, .gif or .mp4 for all");
  command.add_numbers("--time", "T", picture.time,
                      "the nearest output time is shown (default: the last)");
  command.add_integer("--width", picture.width, 100, 8192, "in pixels");
  command.add_integer("--height", picture.height, 100, 8192,
                      "in pixels (default: by the shape of the domain)");
  command.add_numbers("--range", "LOW,HIGH", picture.range, "the ends of the colour scale");
  command.add_numbers("--box", "X0,Y0,X1,Y1", picture.box, "show only this part");
  command.add_text("--lines", "KIND", picture.lines,
                   "streamlines, field-lines, current-lines or none");
  command.add_switch("--mesh", picture.has_mesh, "draw the triangles too");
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
                                     "  elsa run cavity.toml --resume --set time.end=60",
                                     [&] { run_command(request); });
  add_case_flags(run, request, "-out");
  add_common_flags(run, solver, request.trace);
  add_run_flags(run, request, "go on from the checkpoint");
  run.add_text("--dump", "DIR", request.dump_folder,
               "write the first step's matrices and iterates");

  SweepRequest sweep{.program = argv[0]};
  add_sweep(flags, request, sweep);

  CommandLine compare =
      flags.subcommand("compare", "lay runs over one another",
                       "  elsa compare re100 re200 --out both", [&] { compare_command(request); });
  compare.add_arguments("DIR", request.folders, "the folders of the runs");
  compare.add_text("--out", "DIR", request.out, "where to write (default: comparison)");

  PictureRequest picture;
  add_picture(flags, request, picture);

  CommandLine converge = flags.subcommand(
      "converge", "refine a case, and print its errors and rates",
      "  elsa converge alfven.toml --levels 3 --in time", [&] { converge_command(request); });
  add_case_flags(converge, request, "-converge");
  add_common_flags(converge, solver, request.trace);
  converge.add_integer("--levels", request.levels, 2, 12,
                       "each has half the size or step of the last");
  converge.add_choice("--in", request.refined, "what to refine");
  converge.add_repeated(
      "--column", "NAME", request.columns,
      "follow this column of the history or the summary (default: the case's own)");

  CommandLine mesh =
      flags.subcommand("mesh", "describe a mesh, and draw it",
                       "  elsa mesh channel.msh --out channel.png", [&] { mesh_command(request); });
  mesh.add_required("FILE", request.file, "a mesh of Gmsh, Medit or FreeFem++, or a case (.toml)");
  mesh.add_text("--out", "PNG", request.out, "draw it, with its parts and doubtful places");

  CommandLine example = flags.subcommand("example", "list the examples, or print one",
                                         "  elsa example cavity > cavity.toml",
                                         [&] { example_command(request.file); });
  example.add_text("NAME", "name", request.file, "the example to print");

  const CommandLine::Action action = flags.parse(argc, argv);
  if (!action)
    throw std::invalid_argument(
        "say what to do: run, sweep, compare, picture, converge, mesh or example. See elsa --help");
  if (request.resume && request.overwrite)
    throw std::invalid_argument("give --resume or --overwrite, not both");
  std::vector<std::string> removals;
  std::ranges::transform(request.unset, std::back_inserter(removals), removal_of);
  request.settings.insert(request.settings.begin(), removals.begin(), removals.end());
  if (run.was_given("--solver") || converge.was_given("--solver"))
    request.settings.push_back("method.solver=" + name_of(solver));
  action();
}

}  // namespace
}  // namespace elsa

int main(int argc, char** argv) {
  return elsa::run_program("elsa", [&] { elsa::run(argc, argv); });
}
