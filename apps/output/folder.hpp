// The folder that a run writes into. It may hold the user's own files too, which are never touched.
#pragma once

#include <vector>

#include "apps/common/files.hpp"

namespace elsa {

class RunFolder {
 public:
  /// Makes the folder, and keeps other runs out of it for as long as this object lives.
  explicit RunFolder(Path path);
  ~RunFolder();
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] Path checkpoint() const { return path_ / "checkpoint.elsa"; }

  /// The files and folders here that a run makes, its checkpoint aside.
  [[nodiscard]] std::vector<Path> results() const;

  void remove_frames_from(std::size_t frame) const;

 private:
  Path path_;
  int lock_;
};

constexpr const char* picture_folder = "elsa-pictures";
constexpr const char* case_copy = "case-as-run.toml";
constexpr const char* mesh_copy = "mesh-as-run.msh";

/// fields-0007.vtu, and what that frame's pictures are named after.
std::string frame_file(std::size_t frame);
std::string frame_picture(std::size_t frame);

}  // namespace elsa
