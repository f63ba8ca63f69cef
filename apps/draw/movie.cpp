// Films, which ffmpeg encodes.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <csignal>

#include "apps/base/files.hpp"
#include "apps/base/process.hpp"
#include "apps/base/text.hpp"
#include "apps/draw/canvas.hpp"

namespace elsa {
namespace {

void need_ffmpeg() {
  if (!run_process({"sh", "-c", embedded("make/packages.sh"), "packages.sh", "film"}).succeeded)
    throw std::runtime_error("a film needs ffmpeg. Without it, write a .png for each --time");
}

std::string ffmpeg_command(const Pixels& first, int count, bool is_gif, const Path& file) {
  const int per_second = std::clamp(count / 5, 4, 25);
  // Most players take only yuv420p, and that needs even sides.
  const char* encoding =
      is_gif ? "-vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none' -f gif"
             : "-vf 'pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white' -pix_fmt yuv420p "
               "-movflags +faststart -f mp4";
  return fmt::format(
      "ffmpeg -loglevel error -y -f rawvideo -pixel_format {} -video_size {}x{} -framerate {} "
      "-i pipe:0 {} file:{}",
      std::endian::native == std::endian::little ? "bgr0" : "0rgb", first.width, first.height,
      per_second, encoding, shell_word(file));
}

bool send(const Pixels& pixels, std::FILE* stream) {
  return std::fwrite(pixels.colours.data(), sizeof(Colour), pixels.colours.size(), stream) ==
         pixels.colours.size();
}

}  // namespace

void write_movie(const Path& file, int count, const std::function<Pixels(int)>& frame) {
  const Pixels first = frame(0);
  need_ffmpeg();
  std::signal(SIGPIPE, SIG_IGN);  // if ffmpeg fails, that is an error with a message
  const Path partial = file.string() + ".partial";
  const std::string command = ffmpeg_command(first, count, ending_of(file) == ".gif", partial);
  try {
    Stream ffmpeg(popen(command.c_str(), "w"), pclose);  // NOLINT(bugprone-command-processor)
    if (!ffmpeg) throw std::runtime_error("cannot open a pipe to ffmpeg");
    bool is_sent = send(first, ffmpeg.get());
    for (int k = 1; is_sent && k < count; ++k) is_sent = send(frame(k), ffmpeg.get());
    if (pclose(ffmpeg.release()) != 0 || !is_sent)
      throw std::runtime_error("ffmpeg could not write " + file.string());
  } catch (const std::exception&) {
    remove(partial);
    throw;
  }
  rename(partial, file);
}

}  // namespace elsa
