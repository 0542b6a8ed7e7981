#include "drivers/run/run_options.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "core/base/duration.hpp"
#include "drivers/saved/saved_run.hpp"
#include "io/checkpoint/work_lock.hpp"
#include "io/result/destination.hpp"

namespace blockggm {

RunOptions::RunOptions(const Request& request)
    : output(request.get<std::string>("output")),
      threads(request.get<std::optional<int>>("threads")),
      resume(request.has("resume")),
      force(request.has("force")),
      quiet(request.has("quiet")),
      wall_time(duration_in(request.get<std::string>("wall-time"))),
      checkpoint_every(duration_in(request.get<std::string>("checkpoint-every")).value_or(0)) {}

void check_output(const RunOptions& run) {
  const std::string name = run.output;
  check_destination(name);
  if (run.resume || run.force) return;
  const WorkFolder folder(run.output);
  if (folder.has(kJobEntry)) {
    if (const auto holder = WorkLock::holder(folder.path())) {
      if (!holder->starts_with(fmt::format("process {} ", getpid()))) {
        throw Refusal("output-in-use",
                      fmt::format("another job ({}) is running on {}", *holder, name));
      }
    }
    throw Refusal(
        "unfinished-run",
        fmt::format(
            "{} has an unfinished run: add --resume to go on with it, or --force to discard it",
            name));
  }
  if (exists(run.output)) {
    throw Refusal(
        "output-exists",
        fmt::format("{} exists: add --force to replace it, or --resume to extend its run", name));
  }
}

}  // namespace blockggm
