#include "drivers/coordinator/pool.hpp"

#include <algorithm>
#include <system_error>

#include "drivers/coordinator/clock.hpp"

namespace blockggm {
namespace {

constexpr double kBatchSeconds = 0.01;
constexpr double kProgressSeconds = 0.5;

/// Steps are taken in batches so that reading the clocks costs nothing beside them.
std::int64_t next_batch_size(std::int64_t batch, double seconds) {
  if (seconds < kBatchSeconds / 2) return 2 * batch;
  return seconds > 2 * kBatchSeconds ? (batch + 1) / 2 : batch;
}

}  // namespace

Pool::~Pool() {
  stop();
  for (auto& entry : threads_) entry.second.join();
}

void Pool::start(Assignment assignment) {
  const int task = assignment.task;
  try {
    threads_.emplace(task, std::thread(&Pool::run_and_report, this, std::move(assignment)));
  } catch (const std::system_error& error) {
    post({Report::Kind::kError, task, {}, std::string("cannot start a thread: ") + error.what()});
  }
}

void Pool::run_and_report(Assignment assignment) {
  ++running_;
  Report report{Report::Kind::kEnded, assignment.task, std::move(assignment.start)};
  try {
    run(assignment, report.entry);
  } catch (const InputError& error) {
    report = {Report::Kind::kBadInput, assignment.task, {}, error.what()};
  } catch (const std::bad_alloc&) {
    report = {Report::Kind::kError, assignment.task, {}, "out of memory"};
  } catch (const std::exception& error) {
    report = {Report::Kind::kError, assignment.task, {}, error.what()};
  }
  --running_;
  post(std::move(report));
}

void Pool::run(Assignment& assignment, Entry& entry) {
  TaskProgress& progress = entry.progress;
  std::unique_ptr<RunningTask> work;
  try {
    const Bytes start = std::exchange(entry.body, {});
    work = start_task(assignment.settings, unpack(std::exchange(assignment.input, {})));
    if (!start.empty()) work->restore(unpack(start));
    double saved_at = elapsed_seconds();
    double reported_at = saved_at;
    for (std::int64_t batch = 1;;) {
      const int tasks = running_;
      const int threads = std::max(1, assignment.threads / tasks);
      // OpenMP's threads are on the process's clock only, which the tasks then share.
      const auto cpu = [=] {
        return threads > 1 ? process_cpu_seconds() / tasks : thread_cpu_seconds();
      };
      const double cpu_before = cpu();
      const double before = elapsed_seconds();
      work->advance(batch, assignment.goal, threads);
      const double now = elapsed_seconds();
      progress.cpu_seconds += cpu() - cpu_before;
      progress.steps = work->steps();
      if (progress.steps >= assignment.goal || stopping_) break;
      batch = next_batch_size(batch, now - before);
      if (now - saved_at >= assignment.checkpoint_seconds) {
        post({Report::Kind::kCheckpoint, assignment.task, {progress, pack(work->state())}});
        saved_at = reported_at = elapsed_seconds();
      } else if (now - reported_at >= kProgressSeconds) {
        post({Report::Kind::kProgress, assignment.task, {progress, {}}});
        reported_at = now;
      }
    }
    entry.body = pack(work->state());
  } catch (const NumericalError& error) {
    progress.steps = std::min(assignment.goal, (work ? work->steps() : progress.steps) + 1);
    progress.failure = error.what();
  }
}

void Pool::post(Report report) {
  const std::lock_guard lock(mutex_);
  const auto waiting = std::find_if(reports_.begin(), reports_.end(),
                                    [&](const Report& other) { return other.task == report.task; });
  if (waiting == reports_.end()) {
    reports_.push_back(std::move(report));
  } else if (report.kind != Report::Kind::kProgress || waiting->kind == Report::Kind::kProgress) {
    *waiting = std::move(report);
  }
  posted_.notify_one();
}

std::optional<Report> Pool::take() {
  std::unique_lock lock(mutex_);
  if (reports_.empty()) return std::nullopt;
  Report report = std::move(reports_.front());
  reports_.pop_front();
  lock.unlock();
  if (report.ends_task()) {
    if (auto node = threads_.extract(report.task)) node.mapped().join();
  }
  return report;
}

void Pool::wait(double seconds, bool wake) {
  std::unique_lock lock(mutex_);
  posted_.wait_for(lock, std::chrono::duration<double>(seconds),
                   [&] { return wake && !reports_.empty(); });
}

}  // namespace blockggm
