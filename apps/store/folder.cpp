#include "apps/store/folder.hpp"

#include <fmt/format.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <regex>

#include "apps/base/signals.hpp"
#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "apps/store/checkpoint.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// A user's own table may have the same name as one of ours.
bool has_header(const Path& path, const std::string& start) {
  std::string header;
  std::getline(std::ifstream(path), header);
  return header.empty() || replace_all(header, "\xEF\xBB\xBF", "").starts_with(start);
}

constexpr const char* moving_folder = ".elsa-moving";

/// Then it may have written frames that it has not listed.
bool may_have_been_killed(const Path& folder) try {
  const Status status = decode_checkpoint(read_file(folder / checkpoint_file, SIZE_MAX)).status;
  return status != Status::finished;
} catch (const std::invalid_argument&) {
  return true;
}

/// Its scripts, the pictures of modes, and each plot in its three forms.
void add_own_pictures(const Path& folder, std::vector<Path>& found) {
  if (!is_directory(folder)) return;
  const std::regex own(R"((news|film|mesh(-\d+)?|frame-\d+)\.js|mode-\d+-[a-z]+\.png|.*\.partial)");
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const Path& file = entry.path();
    const std::array endings{".svg", ".pdf", ".csv"};
    const auto has_form = [&](const char* ending) {
      return exists(Path(file).replace_extension(ending));
    };
    const bool is_plot =
        std::ranges::count(endings, file.extension()) > 0 && std::ranges::all_of(endings, has_form);
    if (is_plot || std::regex_match(file.filename().string(), own)) found.push_back(file);
  }
}

/// Into a folder that may have files of its own. A checkpoint vouches for the rest, and goes last.
void move_content(const Path& from, const Path& to) {
  make_folder(to);
  std::vector<Path> files(std::filesystem::directory_iterator(from), {});
  std::ranges::partition(files,
                         [](const Path& file) { return file.filename() != checkpoint_file; });
  for (const Path& file : files)
    is_directory(file) ? move_content(file, to / file.filename())
                       : rename(file, to / file.filename());
  remove(from);
}

}  // namespace

RunFolder::RunFolder(Path path) : path_(std::move(path)) {
  make_folder(path_);
  // NFS passes a lock on to other machines only for a regular file that is open for writing. Some
  // file systems have no locks, and there the run goes ahead without.
  lock_.reset(std::fopen((path_ / lock_file).c_str(), "a+e"));
  if (lock_ && flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw std::invalid_argument("another run is writing into " + path_.string() +
                                "; choose another --out");
  }
  if (exists(path_ / moving_folder)) move_content(path_ / moving_folder, path_);  // after a kill
}

void RunFolder::take_replacement() const {
  const Undisturbed undisturbed;
  const Path replacement = path_ / unfinished_folder;
  for (const Path& old : results_in(path_)) {
    if (!exists(replacement / old.lexically_relative(path_))) remove(old);
  }
  std::error_code unless_it_is_empty;
  remove(path_ / picture_folder, unless_it_is_empty);
  rename(replacement, path_ / moving_folder);
  move_content(path_ / moving_folder, path_);
  flush_to_disk(path_);
}

void check_is_whole(const Path& folder) {
  if (exists(folder / moving_folder))
    throw std::invalid_argument(
        folder.string() +
        " was killed as it took in a new run. Give that run's command again, with --resume");
}

Path latest_run_in(const Path& folder) {
  return exists(folder / unfinished_folder / history_file) ? folder / unfinished_folder : folder;
}

std::vector<double> times_in_series(const Path& folder) {
  std::vector<double> times;
  for (const std::string& line : split(read_file(folder / series_file), '\n')) {
    if (!line.starts_with("<DataSet timestep=\"")) continue;
    if (const std::optional<double> t = parse_number(split(line, '"')[1])) times.push_back(*t);
  }
  return times;
}

std::vector<Path> results_in(const Path& folder) {
  const bool has_case =
      exists(folder / case_copy) && has_header(folder / case_copy, "# As run by Elsa");
  if (!has_case && !exists(folder / checkpoint_file)) return {};
  std::map<std::string, std::string> starts{{history_file, "step"},   {probes_file, "time"},
                                            {spectrum_file, "time"},  {modes_file, "growth"},
                                            {accuracy_file, "table"}, {newton_file, "step"}};
  for (const char* name : {series_file, case_copy, finished_mark, earlier_summary})
    starts[name] = "";
  if (has_own_page(folder)) starts["index.html"] = "";
  const Entry document =
      has_case ? parse_document(read_file(folder / case_copy), folder / case_copy) : Entry();
  if (document.has("mesh") && document.at("mesh").has("file")) starts[mesh_copy] = "";
  if (const Entry* output = document.find("output")) {
    for (const Entry& line : output->list_at("lines", 100))
      starts[line_file(line.at("name").text)] = "";
    if (const Entry* summary = output->find("summary");
        summary != nullptr && !summary->children.empty())
      starts[summary_file] = summary->children[0].name;
  }
  const long listed = exists(folder / series_file) ? std::ssize(times_in_series(folder)) : 0;
  const bool has_more = exists(folder / frame_file(listed)) && may_have_been_killed(folder);
  for (long k = 0; k < listed || (has_more && exists(folder / frame_file(k))); ++k)
    starts[frame_file(k)] = "";
  for (long k = 1; exists(folder / mode_file(k)); ++k) starts[mode_file(k)] = "";
  std::vector<Path> found;
  for (const auto& [name, start] : starts) {
    if (exists(folder / name) && (start.empty() || has_header(folder / name, start)))
      found.push_back(folder / name);
  }
  add_own_pictures(folder / picture_folder, found);
  return found;
}

bool has_own_page(const Path& folder) {
  return exists(folder / "index.html") &&
         read_file(folder / "index.html").find("</title>\n<style>\n") != std::string::npos;
}

void check_pictures_are_own(const Path& folder) {
  const Path pictures = folder / picture_folder;
  if (is_directory(pictures) && !is_empty(pictures) && !exists(folder / lock_file) &&
      !has_own_page(folder) && results_in(folder).empty())
    refuse_foreign_file(pictures);
}

void refuse_foreign_file(const Path& file) {
  if (file.filename() == "index.html" && has_own_page(file.parent_path()))
    throw std::invalid_argument(file.string() +
                                " is the page of another command; choose another --out");
  throw std::invalid_argument(
      file.string() + " is not Elsa's, and would be replaced. Move it, or choose another --out");
}

std::string frame_file(std::size_t frame) { return fmt::format("fields-{:04}.vtu", frame); }

std::string mode_file(std::size_t mode) { return fmt::format("mode-{:04}.vtu", mode); }

bool is_line_file(const Path& path) {
  return path.filename().string().starts_with("line-") && path.extension() == ".csv" &&
         has_header(path, "time,x,y,ux");
}

}  // namespace elsa
