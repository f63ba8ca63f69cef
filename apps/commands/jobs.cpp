// Runs programs side by side, as many as there is room for.
#include <sys/wait.h>

#include <map>
#include <thread>

#include "apps/base/process.hpp"
#include "apps/base/program.hpp"
#include "apps/commands/sweep.hpp"

namespace elsa {
namespace {

std::optional<pid_t> start(const Job& job) {
  const Stream log(std::fopen(job.log.c_str(), "we"), std::fclose);
  const Stream nothing(std::fopen("/dev/null", "re"), std::fclose);
  if (!log || !nothing) return std::nullopt;
  return start_process(
      job.command, {fileno(nothing.get()), fileno(log.get()), fileno(log.get()), job.is_launched});
}

}  // namespace

void run_jobs(const std::vector<Job>& jobs, Room room,
              const std::function<void(std::size_t job, bool succeeded)>& report) {
  std::map<pid_t, std::size_t> running;
  std::size_t next = 0;
  bool is_stopping = false;
  while (!running.empty() || (next < jobs.size() && !is_stopping)) {
    int status = 0;
    const bool has_room = next < jobs.size() && std::ssize(running) < room.jobs &&
                          (running.empty() || jobs[next].bytes <= room.bytes);
    if (is_interrupted() && !is_stopping) {
      // srun passes this one on, where it answers SIGTERM and SIGHUP by killing its task.
      for (const auto& [process, job] : running) kill(process, SIGUSR1);
      is_stopping = true;
    } else if (has_room && !is_stopping) {
      if (const std::optional<pid_t> process = start(jobs[next])) {
        running[*process] = next;
        room.bytes -= jobs[next].bytes;
      } else {
        report(next, false);
      }
      ++next;
    } else if (const auto ended = running.extract(waitpid(-1, &status, WNOHANG))) {
      room.bytes += jobs[ended.mapped()].bytes;
      report(ended.mapped(), WIFEXITED(status) && WEXITSTATUS(status) == 0);
    } else {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
}

}  // namespace elsa
