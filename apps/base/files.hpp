// Reading and writing whole files, with every failure reported.
#pragma once

#include <cstdio>
#include <filesystem>
#include <map>
#include <memory>
#include <string>

namespace elsa {

using Path = std::filesystem::path;
using Stream = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Throws std::invalid_argument if the file cannot be read, or is longer than the limit.
std::string read_file(const Path& path, std::size_t most_bytes = std::size_t{1} << 31);

/// Writes beside the file and then renames, so that whoever reads it sees all of it or none.
/// A symbolic link stays, and its target is written.
void write_file(const Path& path, const std::string& content);

void append_to_file(const Path& path, const std::string& content);

/// Returns when the file or folder is on the disk itself, and would survive a power cut.
void flush_to_disk(const Path& path);

void make_folder(const Path& path);

/// Whether one of these has thrown, even if that was caught.
bool has_failed_to_write();

/// Such as ".toml", in small letters.
std::string ending_of(const Path& path);

/// Those that are built into the programs, by their paths within data/ or apps/.
const std::map<std::string, std::string>& embedded_files();
inline const std::string& embedded(const std::string& path) { return embedded_files().at(path); }

}  // namespace elsa
