// What needs Chromium or ffmpeg. `make test PAGES=yes` installs them, and runs these.
#include "tests/support.hpp"

using namespace elsa;

namespace {

const std::string run_known = "elsa run \"$ELSA/tests/data/known-fields.toml\" --out o ";

/// A function of browser.cjs, on the page in the folder o.
std::string in_browser(const std::string& name) {
  return R"(NODE_PATH="${PATH%%:*}/../node/node_modules" node "$ELSA/tests/page/browser.cjs" )" +
         name;
}

}  // namespace

TEST_SUITE_BEGIN("pages");

TEST_CASE("in a browser the film plays, and the pointer reads what probes.csv has") {
  const Scratch scratch;
  scratch.ok(run_known + "&& " + in_browser("viewer"));
}

TEST_CASE("in a browser the same holds for three components on a phone, far from the origin") {
  const Scratch scratch;
  scratch.ok(
      run_known +
      R"(--set 'mesh.rectangle=[1e6, 0, 1000001, 1]' --set 'exact={u=["y^2", 0, "y*t"], b=["y", "a*(x - 1e6)^2", 1], p="y"}' )"
      R"(--set 'output={lines=[], probes=[[1000000.3, 0.4], [1000000.6, 0.85]]}' --set time.tolerance=1e-8 && )" +
      in_browser("phone"));
}

TEST_CASE("in a browser the same holds on curved triangles") {
  const Scratch scratch;
  scratch.ok(run_known +
             R"x(--set 'mesh={curved=true, map=["x", "y + 0.05*sin(pi*x)*sin(pi*y)"]}' && )x" +
             in_browser("readings"));
}

TEST_CASE("in a browser a page follows its run to the end") {
  const Scratch scratch;
  scratch.ok(run_known +
             "--set time.end=1000 --set time.step=1e-3 --set output.every=0.1 --set "
             "'exact.u=[\"sin(t)*y^2\", 0]' & " +
             in_browser("follow $!") + "; s=$?; kill $!; wait; exit $s");
}

TEST_CASE(
    "in a browser a page follows a resumed run, notices a kill, and shows a replacement whole") {
  const Scratch scratch;
  scratch.ok("cp \"$ELSA/tests/data/work/tiny.toml\" . && elsa run tiny.toml --out o && " +
             in_browser("reruns"));
}

TEST_CASE("in a browser the course fits a phone, and its links, search and slides work") {
  const Scratch scratch;
  scratch.ok(R"(build="${PATH%%:*}/.." && NODE_PATH="$build/node/node_modules" )"
             R"(node "$ELSA/tests/page/course.cjs" "$build")");
}

TEST_CASE("the lines of Python in the manual read a run") {
  const Scratch scratch;
  const std::string text = read_file("notes/cases.md");
  const std::size_t start = text.find("```python\n") + 10;
  write_file(scratch / "load.py", text.substr(start, text.find("```", start) - start));
  const std::string printed = scratch.ok(
      "elsa run \"$ELSA/tests/data/work/tiny.toml\" --no-pictures --out cavity-out >/dev/null && "
      "$([ -n \"$CONDA_PREFIX\" ] || echo /usr/bin/)python3 load.py");
  check_says(printed, "0.65");  // the kinetic energy
  check_says(printed, "0.98");  // the speed in the middle
}

TEST_CASE("a film has every frame at the width that was asked for, and one colour range") {
  const Scratch scratch;
  scratch.ok(run_known + "--no-pictures");
  for (const std::string file : {"'a:b -c.mp4'", "f.gif"}) {
    scratch.ok("elsa picture o --field ux --lines none --width 640 --out " + file);
    CHECK(scratch.ok("ffprobe -v error -count_frames -show_entries stream=width,nb_read_frames -of "
                     "csv=p=0 ./" +
                     file) == "640,6\n");
  }
  CHECK(scratch.ok("ffprobe -v error -show_entries stream=color_space -of csv=p=0 ./*.mp4") ==
        "bt709\n");
  // u₁ = (1 + t) y² doubles, so near the top the green rises from frame to frame.
  const std::string greens = scratch.ok(
      "ffmpeg -v error -i f.gif -vf format=rgb24,crop=1:1:300:45,extractplanes=g -f rawvideo -");
  REQUIRE(greens.size() == 6);
  for (int k = 1; k < 6; ++k)
    CHECK(static_cast<unsigned char>(greens[k]) > static_cast<unsigned char>(greens[k - 1]));
}

TEST_SUITE_END();
