#include "apps/base/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <tuple>

#include "apps/base/signals.hpp"

namespace elsa {
namespace {

bool is_any_write_lost = false;

[[noreturn]] void cannot_write(const Path& path, int error) {
  is_any_write_lost = true;
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
}

/// Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) content.remove_prefix(written);
  }
  return 0;
}

/// A write that fails is taken back, so that no table ends in half a row.
int write_all(const Path& path, int flags, std::string_view content) {
  const Undisturbed undisturbed;
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | flags, 0666);
  if (file < 0) return errno;
  const off_t length = lseek(file, 0, SEEK_END);
  const int error = write_all(file, content);
  if (error != 0) std::ignore = ftruncate(file, length);
  // A network file system may report a full disk only when the file is closed.
  return close(file) != 0 && error == 0 ? errno : error;
}

/// The standard stream that a link such as /dev/stdout leads to, if any. To open it again would
/// write at another place in a file that the stream has been sent to.
std::FILE* stream_behind(const Path& path) {
  struct stat target{};
  if (!is_symlink(path) || stat(path.c_str(), &target) != 0) return nullptr;
  for (std::FILE* stream : {stdout, stderr}) {
    struct stat open{};
    if (fstat(fileno(stream), &open) == 0 && open.st_dev == target.st_dev &&
        open.st_ino == target.st_ino)
      return stream;
  }
  return nullptr;
}

/// The file that a chain of links ends in, which need not exist. exists() has refused any circle.
Path behind_links(Path path) {
  while (is_symlink(path)) path = path.parent_path() / read_symlink(path);
  return path;
}

}  // namespace

std::string read_file(const Path& path, std::size_t most_bytes) {
  const auto refuse = [&](const std::string& reason) {
    throw std::invalid_argument(fmt::format("cannot read {}: {}", path.string(), reason));
  };
  const std::string too_long = fmt::format("it is longer than the limit of {} bytes", most_bytes);
  const Stream file(std::fopen(path.c_str(), "re"), std::fclose);
  if (!file) refuse(std::strerror(errno));
  if (is_regular_file(path) && file_size(path) > most_bytes) refuse(too_long);

  std::string content;
  std::array<char, 1 << 16> buffer{};
  while (std::feof(file.get()) == 0) {
    const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) refuse(std::strerror(errno));
    content.append(buffer.data(), count);
    if (content.size() > most_bytes) refuse(too_long);  // a pipe has no size to ask for
  }
  return content;
}

void write_file(const Path& path, const std::string& content) {
  if (exists(path) && (!is_regular_file(path) || stream_behind(path) != nullptr)) {
    append_to_file(path, content);  // a device or a pipe must not be replaced
    return;
  }
  const Undisturbed undisturbed;
  const Path target = behind_links(path);
  const Path partial = target.string() + ".partial";
  int error = write_all(partial, O_TRUNC, content);
  if (error == 0) flush_to_disk(partial);
  if (error == 0 && std::rename(partial.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  unlink(partial.c_str());
  cannot_write(path, error);
}

void append_to_file(const Path& path, const std::string& content) {
  std::FILE* stream = stream_behind(path);
  if (stream != nullptr) std::fflush(stream);
  const int error =
      stream != nullptr ? write_all(fileno(stream), content) : write_all(path, O_APPEND, content);
  if (error != 0) cannot_write(path, error);
}

void flush_to_disk(const Path& path) {
  const Stream file(std::fopen(path.c_str(), "re"), std::fclose);
  if (!file || (fsync(fileno(file.get())) != 0 && errno != EINVAL)) cannot_write(path, errno);
}

bool has_failed_to_write() { return is_any_write_lost; }

std::string ending_of(const Path& path) {
  std::string ending = path.extension();
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return ending;
}

void make_folder(const Path& path) {
  std::error_code error;
  create_directories(path, error);
  if (error) cannot_write(path, error.value());
}

}  // namespace elsa
