#include "apps/base/process.hpp"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <cerrno>
#include <chrono>

#include "apps/base/memory.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): macOS has it in no header

namespace elsa {

std::optional<pid_t> start_process(std::vector<std::string> words, Streams streams,
                                   const Path& folder) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  for (const auto& [from, to] : {std::pair{streams.in, 0}, {streams.out, 1}, {streams.err, 2}}) {
    if (from != to) posix_spawn_file_actions_adddup2(&actions, from, to);
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  if (streams.is_own_group) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? std::optional(child) : std::nullopt;
}

ProcessResult run_process(const std::vector<std::string>& words, const Path& folder) {
  const Stream output(std::tmpfile(), std::fclose);
  const auto start = std::chrono::steady_clock::now();
  const std::optional<pid_t> child =
      start_process(words, {.out = output ? fileno(output.get()) : 1}, folder);
  if (!child) return {};

  int status = 0;
  rusage usage{};
  while (wait4(*child, &status, 0, &usage) < 0) {
    if (errno != EINTR) return {};
  }
  ProcessResult result{WIFEXITED(status) && WEXITSTATUS(status) == 0};
  result.peak_bytes = peak_memory(usage);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (output && std::fseek(output.get(), 0, SEEK_SET) == 0) {
    for (int c = std::fgetc(output.get()); c != EOF; c = std::fgetc(output.get()))
      result.output += static_cast<char>(c);
  }
  return result;
}

}  // namespace elsa
