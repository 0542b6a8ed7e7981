#include "drivers/coordinator/coordinator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <set>

#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/pool.hpp"
#include "drivers/coordinator/signals.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kMostBytesUnderWay = std::size_t{64} << 20;

/// What rank 0 knows of a rank.
struct Worker {
  Capacity capacity;
  int load = 0;                   ///< Assignments that it runs or has waiting.
  std::optional<double> seconds;  ///< About the longest of its last few tasks.

  /// How many assignments may wait for each of its places. They spare it the wait for rank 0, which
  /// matters only beside short tasks, and they would be lost to idle ranks behind long ones.
  int depth() const {
    constexpr double kLongTask = 2, kLongestWait = 0.02;
    if (!seconds || *seconds > kLongTask) return 0;
    return static_cast<int>(std::clamp(kLongestWait / *seconds, 1.0, 8.0));
  }
  double fullness() const { return static_cast<double>(load) / capacity.tasks; }
};

class Coordinator {
 public:
  Coordinator(Network& network, const std::vector<Capacity>& capacities, Agenda& agenda)
      : network_(network), agenda_(agenda) {
    for (const Capacity& capacity : capacities) {
      workers_.push_back({capacity, 0, {}});
      places_ += capacity.tasks;
      change_load(count(workers_) - 1, 0);
    }
  }

  std::string run(double deadline) {
    if (elapsed_seconds() >= deadline) stop("the wall time");
    PollPause pause;
    while (running_ > 0 || (may_hand_out() && agenda_.has_next())) {
      guarded([&] { hand_out(); });
      if (!stop_signal().empty()) stop(stop_signal());
      if (elapsed_seconds() >= deadline) stop("the wall time");
      bool busy = false;
      if (const auto report = pool_.take()) {
        busy = true;
        handle(0, *report);
      }
      // Messages come before the agenda's own work, so that no rank waits for that.
      for (int k = 0; k < kMostMessagesBetweenTicks; ++k) {
        const auto message = network_.receive();
        if (!message) break;
        const auto report = loaded<TaskNews>(decode(message->bytes));
        if (report.kind != TaskNews::Kind::kProgress) pause.shorten();
        handle(message->rank, report);
        busy = true;
      }
      if (!error_) guarded([&] { busy |= agenda_.tick(); });
      weigh_own_work();
      if (busy) continue;
      pool_.wait(network_.size() == 1 ? 0.02 : pause.next(network_.is_receiving() ? 5e-4 : 2e-3));
    }
    if (error_) std::rethrow_exception(error_);
    return reason_;
  }

 private:
  static constexpr int kMostMessagesBetweenTicks = 32;
  static constexpr double kProgressReportsPerSecond = 256;

  template <class Action>
  void guarded(Action action) {
    try {
      action();
    } catch (const std::exception&) {
      if (!error_) error_ = std::current_exception();
      stop("an error");
    }
  }

  void change_load(int rank, int change) {
    Worker& worker = workers_[rank];
    if (worker.capacity.tasks == 0) return;
    open_.erase({worker.fullness(), rank});
    worker.load += change;
    running_ += change;
    if (worker.fullness() < 1 + worker.depth() && !(rank == 0 && abstains_))
      open_.emplace(worker.fullness(), rank);
  }

  /// Among many ranks, a rank 0 that is kept busy takes no more tasks, which would slow it down.
  void weigh_own_work() {
    constexpr int kManyPlaces = 32;
    constexpr double kBusyShare = 0.2;
    const double now = elapsed_seconds();
    if (now < weighed_at_ + 1 || places_ < kManyPlaces * workers_[0].capacity.tasks) return;
    const double cpu = thread_cpu_seconds();
    abstains_ = cpu - std::exchange(weighed_cpu_, cpu) >
                kBusyShare * (now - std::exchange(weighed_at_, now));
    change_load(0, 0);
  }

  bool may_hand_out() const { return reason_.empty() || (!error_ && agenda_.must_go_on()); }

  void hand_out() {
    if (!may_hand_out()) return;
    while (!open_.empty() && agenda_.has_next() && network_.has_room(kMostBytesUnderWay)) {
      const auto [fullness, rank] = *open_.begin();
      // Near the end nothing waits on a rank, for another may be free first.
      if (fullness >= 1 && (!reason_.empty() || agenda_.backlog() < fullness * places_)) return;
      Order order{Order::Kind::kWork, agenda_.next()};
      order.assignment.capacity = workers_[rank].capacity;
      order.assignment.progress_seconds = std::max(0.5, places_ / kProgressReportsPerSecond);
      if (rank == 0) {
        pool_.add(std::move(order.assignment));
      } else {
        network_.send(rank, encode(save(order)));
      }
      change_load(rank, 1);
    }
  }

  void handle(int rank, const TaskNews& report) {
    if (report.kind == TaskNews::Kind::kSignal) return stop(report.text);
    if (std::optional<double>& seconds = workers_[rank].seconds; report.seconds)
      seconds = std::max(*report.seconds, 0.7 * seconds.value_or(0));
    if (report.ends_task()) change_load(rank, -1);
    const bool is_error = report.ends_task() && report.kind != TaskNews::Kind::kEnded;
    if (!is_error) guarded([&] { hand_out(); });  // So that no rank waits for the disk.
    guarded([&] {
      if (!is_error) return agenda_.record(report);
      const std::string message =
          fmt::format("{}, on rank {}: {}", agenda_.name_of(report.number), rank, report.text);
      if (report.kind == TaskNews::Kind::kBadInput) throw Refusal("task-refused", message);
      throw std::runtime_error(message);
    });
  }

  void stop(const std::string& reason) {
    if (!reason_.empty()) return;
    reason_ = reason;
    pool_.stop();
    const Bytes order = encode(save(Order{Order::Kind::kStop}));
    for (int rank = 1; rank < network_.size(); ++rank) network_.send(rank, order);
  }

  Network& network_;
  Agenda& agenda_;
  Pool pool_;
  std::vector<Worker> workers_;            // By rank.
  std::set<std::pair<double, int>> open_;  // The fullness and number of each rank with room.
  int places_ = 0;
  int running_ = 0;
  bool abstains_ = false;
  double weighed_at_ = elapsed_seconds(), weighed_cpu_ = thread_cpu_seconds();
  std::string reason_;
  std::exception_ptr error_;
};

}  // namespace

std::string coordinate(Network& network, const std::vector<Capacity>& capacities, double deadline,
                       Agenda& agenda) {
  return Coordinator(network, capacities, agenda).run(deadline);
}

}  // namespace blockggm
