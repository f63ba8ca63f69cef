#include "apps/store/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

/// A user's own table may have the same name as one of ours.
bool has_header(const Path& path, const std::string& start) {
  std::string header;
  std::getline(std::ifstream(path), header);
  return header.empty() || replace_all(header, "\xEF\xBB\xBF", "").starts_with(start);
}

bool is_result(const Path& path) {
  const std::string name = path.filename().string();
  for (const char* known : {history_file, probes_file, series_file, "index.html", picture_folder,
                            case_copy, mesh_copy, finished_mark}) {
    if (name == known) return true;
  }
  for (const std::string start : {"fields-", "mode-"}) {
    if (!name.starts_with(start) || !name.ends_with(".vtu")) continue;
    return name.find_first_not_of("0123456789", start.size()) == name.size() - 4 &&
           name.size() >= start.size() + 8;
  }
  if (name == spectrum_file) return has_header(path, "time,k,kinetic,magnetic");
  if (name == modes_file) return has_header(path, "growth,frequency,residual");
  if (name == accuracy_file) return has_header(path, "table,probe,column,value,error");
  if (name == newton_file) return has_header(path, "step,step_size,residual");
  return is_line_file(path);
}

}  // namespace

RunFolder::RunFolder(Path path) : path_(std::move(path)) {
  make_folder(path_);
  // NFS passes a lock on to other machines only for a regular file that is open for writing. Some
  // file systems have no locks, and there the run goes ahead without.
  lock_ = open((path_ / ".elsa-lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw std::invalid_argument("another run is writing into " + path_.string() +
                                "; choose another --out");
  }
}

RunFolder::~RunFolder() { close(lock_); }

std::vector<Path> RunFolder::results() const {
  std::vector<Path> found;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(path_)) {
    if (is_result(entry.path())) found.push_back(entry.path());
  }
  std::ranges::sort(found);
  return found;
}

std::string frame_file(std::size_t frame) { return fmt::format("fields-{:04}.vtu", frame); }

std::string mode_file(std::size_t mode) { return fmt::format("mode-{:04}.vtu", mode); }

bool is_line_file(const Path& path) {
  return path.filename().string().starts_with("line-") && path.extension() == ".csv" &&
         has_header(path, "time,x,y,ux");
}

}  // namespace elsa
