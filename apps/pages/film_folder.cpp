// The film of a stored run, as scripts among its pictures.
#include <chrono>

#include "apps/pages/run_page.hpp"

namespace elsa {
namespace {

constexpr double most_frames = 128;
constexpr double most_bytes = 2e8;

double most_nodes(const StoredRun& run) {
  const Problem& problem = run.as_run().problem;
  const int triangles =
      std::max(problem.mesh.cell_count(), run.checkpoint().state.passes.plan.most_triangles());
  return (problem.elements == Elements::scott_vogelius ? 6.0 : 2.0) * triangles;
}

int bytes_for_each_value(const StoredRun& run) { return most_nodes(run) > 10'000 ? 2 : 3; }

/// The stride is a power of two, so that a run that goes on needs no frame that it has left out.
std::vector<std::size_t> choose_frames(const StoredRun& run, std::size_t count) {
  const double frame_bytes = 4.0 / 3 * bytes_for_each_value(run) * most_nodes(run) *
                             (run.as_run().problem.components == 3 ? 14 : 8);
  const double room = std::clamp(most_bytes / frame_bytes, 3.0, most_frames);
  std::size_t stride = 1;
  while (static_cast<double>(count) > static_cast<double>(stride) * (room - 1)) stride *= 2;
  std::vector<std::size_t> chosen;
  for (std::size_t k = 0; k < count; ++k) {
    if ((k % stride == 0 || k + 1 == count) && run.has(frame_file(k))) chosen.push_back(k);
  }
  return chosen;
}

}  // namespace

FilmFolder::FilmFolder(const StoredRun& run)
    : run_(run), folder_(run.folder() / picture_folder), film_(run.as_run().problem) {}

void FilmFolder::write_frame(std::size_t number) {
  const Moment moment(run_.solution(number));
  const std::size_t index = run_.checkpoint().state.passes.plan.index_at(moment.solution.t);
  const std::string mesh = index == 0 ? "mesh.js" : fmt::format("mesh-{}.js", index);
  if (meshes_.insert(mesh).second) write_data_script(folder_ / mesh, Film::mesh_data(moment.d));
  write_data_script(folder_ / Film::file_of(number),
                    film_.add(number, moment, mesh, bytes_for_each_value(run_)));
}

void FilmFolder::update() {
  const std::size_t output_times = run_.times().size();
  if (const long pass = run_.checkpoint().state.passes.number; std::exchange(pass_, pass) != pass) {
    film_.frames.clear();
    meshes_.clear();
    stamp_ = std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
  }
  const std::vector<std::size_t> chosen = choose_frames(run_, output_times);
  if (chosen.empty()) throw std::runtime_error("the run's VTU files have been removed");
  for (const std::size_t k : chosen) {
    if (!film_.frames.contains(k)) write_frame(k);
  }
  std::erase_if(film_.frames,
                [&](const auto& frame) { return std::ranges::count(chosen, frame.first) == 0; });
  write_data_script(folder_ / "film.js", film_.index(stamp_, output_times));
  for (std::size_t k = 0; k < output_times; ++k) {
    if (!film_.frames.contains(k)) remove(folder_ / Film::file_of(k));
  }
}

}  // namespace elsa
