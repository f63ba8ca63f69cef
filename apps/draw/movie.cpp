// Films, which ffmpeg encodes.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <csignal>

#include "apps/base/files.hpp"
#include "apps/base/process.hpp"
#include "apps/base/signals.hpp"
#include "apps/base/text.hpp"
#include "apps/draw/canvas.hpp"

namespace elsa {
namespace {

void need_ffmpeg() {
  if (run_process({"sh", "-c", embedded("make/packages.sh"), "packages.sh", "film"}) != 0)
    throw std::runtime_error("a film needs ffmpeg. Without it, write a .png for each --time");
}

std::string ffmpeg_command(const Pixels& first, int count, bool is_gif, const Path& file) {
  const int per_second = std::clamp(count / 5, 4, 25);
  // One palette for all frames would keep them all in memory. Most players take only yuv420p, which
  // needs even sides, and guess the colours of a film that does not name them.
  const char* encoding =
      is_gif ? "-vf "
               "'split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=dither=none:new=1'"
               " -f gif"
             : "-vf 'pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709' "
               "-pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709 "
               "-color_range tv -movflags +faststart -f mp4";
  return fmt::format(
      "ffmpeg -loglevel error -xerror -y -f rawvideo -pixel_format {} -video_size {}x{} -framerate "
      "{} -i pipe:0 {} file:{}",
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
  catch_interrupts();
  const Path partial = file.string() + ".partial";
  const std::string command = ffmpeg_command(first, count, ending_of(file) == ".gif", partial);
  try {
    Stream ffmpeg(popen(command.c_str(), "w"), pclose);  // NOLINT(bugprone-command-processor)
    if (!ffmpeg) throw std::runtime_error("cannot open a pipe to ffmpeg");
    bool is_sent = send(first, ffmpeg.get());
    for (int k = 1; is_sent && k < count; ++k)
      is_sent = !is_interrupted() && send(frame(k), ffmpeg.get());
    if (pclose(ffmpeg.release()) != 0 || !is_sent)
      throw std::runtime_error(is_interrupted() ? "interrupted"
                                                : "ffmpeg could not write " + file.string());
  } catch (const std::exception&) {
    remove(partial);
    throw;
  }
  rename(partial, file);
}

}  // namespace elsa
