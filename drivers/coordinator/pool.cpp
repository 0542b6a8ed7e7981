#include "drivers/coordinator/pool.hpp"

#include <algorithm>
#include <system_error>

#include "drivers/coordinator/clock.hpp"

namespace blockggm {
namespace {

constexpr double kBatchSeconds = 0.01;

/// Steps are taken in batches so that reading the clocks costs nothing beside them.
std::int64_t next_batch_size(std::int64_t batch, double seconds) {
  if (seconds < kBatchSeconds / 2) return 2 * batch;
  return seconds > 2 * kBatchSeconds ? (batch + 1) / 2 : batch;
}

}  // namespace

Performer& performer() {
  static Performer instance{start_task, do_chore};
  return instance;
}

Pool::~Pool() {
  stop();
  const std::lock_guard lock(mutex_);
  waiting_.clear();
}

void Pool::add(Assignment assignment) {
  const std::lock_guard lock(mutex_);
  const int places = assignment.capacity.tasks;
  // Chores are short, and other ranks wait for what comes of them.
  const auto is_task = [](const Assignment& one) {
    return std::holds_alternative<Stretch>(one.work);
  };
  const auto place = waiting_.insert(
      is_task(assignment) ? waiting_.end() : std::ranges::find_if(waiting_, is_task),
      std::move(assignment));
  if (running_ >= places) return;
  try {
    threads_.push_back(std::async(std::launch::async, &Pool::work, this));
    ++running_;
  } catch (const std::system_error& error) {
    reports_.push_back({TaskNews::Kind::kError,
                        place->number,
                        {},
                        std::string("cannot start a thread: ") + error.what()});
    waiting_.erase(place);
  }
}

void Pool::work() {
  std::unique_lock lock(mutex_);
  while (!waiting_.empty()) {
    Assignment assignment = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    TaskNews report = carry_out(std::move(assignment));
    lock.lock();
    post(std::move(report));
  }
  --running_;
}

TaskNews Pool::carry_out(Assignment assignment) {
  const int number = assignment.number;
  try {
    if (const auto* chore = std::get_if<Chore>(&assignment.work))
      return {TaskNews::Kind::kEnded, number, {{}, performer().do_chore(*chore)}};
    const double began = elapsed_seconds();
    return {TaskNews::Kind::kEnded, number, advance(assignment), "", elapsed_seconds() - began};
  } catch (const Refusal& error) {
    return {TaskNews::Kind::kBadInput, number, {}, error.what()};
  } catch (const std::bad_alloc&) {
    return {TaskNews::Kind::kError, number, {}, "out of memory"};
  } catch (const std::exception& error) {
    return {TaskNews::Kind::kError, number, {}, error.what()};
  }
}

Entry Pool::advance(Assignment& assignment) {
  auto& stretch = std::get<Stretch>(assignment.work);
  TaskProgress progress = stretch.start.progress;
  const auto report = [&](TaskNews::Kind kind, Bytes body) {
    const std::lock_guard lock(mutex_);
    post({kind, assignment.number, {progress, std::move(body)}});
  };
  std::unique_ptr<RunningTask> work;
  try {
    work = performer().start_task(stretch.settings, unpack(std::exchange(stretch.input, {})));
    if (!stretch.start.body.empty()) work->restore(unpack(std::exchange(stretch.start.body, {})));
    double saved_at = elapsed_seconds();
    double reported_at = saved_at;
    for (std::int64_t batch = 1;;) {
      const int tasks = running_;
      const int threads = std::max(1, assignment.capacity.threads / tasks);
      // OpenMP's threads are on the process's clock only, which the tasks then share.
      const auto cpu = [=] {
        return threads > 1 ? process_cpu_seconds() / tasks : thread_cpu_seconds();
      };
      const double cpu_before = cpu();
      const double before = elapsed_seconds();
      work->advance(batch, stretch.goal, threads);
      const double now = elapsed_seconds();
      progress.cpu_seconds += cpu() - cpu_before;
      progress.steps = work->steps();
      if (progress.steps >= stretch.goal || stopping_) break;
      batch = next_batch_size(batch, now - before);
      if (now - saved_at >= stretch.checkpoint_seconds) {
        report(TaskNews::Kind::kCheckpoint, work->state());
        saved_at = reported_at = elapsed_seconds();
      } else if (now - reported_at >= assignment.progress_seconds) {
        report(TaskNews::Kind::kProgress, {});
        reported_at = now;
      }
    }
    return {progress, work->state()};
  } catch (const NumericalError& error) {
    progress.steps = std::min(stretch.goal, (work ? work->steps() : progress.steps) + 1);
    progress.failure = error.what();
    return {progress, {}};
  }
}

// The mutex must be held.
void Pool::post(TaskNews report) {
  const auto waiting = std::find_if(reports_.begin(), reports_.end(), [&](const TaskNews& other) {
    return other.number == report.number;
  });
  if (waiting == reports_.end()) {
    reports_.push_back(std::move(report));
  } else if (report.kind != TaskNews::Kind::kProgress ||
             waiting->kind == TaskNews::Kind::kProgress) {
    *waiting = std::move(report);
  }
  posted_.notify_one();
}

std::optional<TaskNews> Pool::take() {
  threads_.remove_if([](std::future<void>& thread) {
    if (!thread.valid()) return true;
    if (thread.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
    thread.get();
    return true;
  });
  const std::lock_guard lock(mutex_);
  if (reports_.empty()) return std::nullopt;
  TaskNews report = std::move(reports_.front());
  reports_.pop_front();
  return report;
}

void Pool::wait(double seconds, bool wake) {
  std::unique_lock lock(mutex_);
  posted_.wait_for(lock, std::chrono::duration<double>(seconds),
                   [&] { return wake && !reports_.empty(); });
}

}  // namespace blockggm
