#include "drivers/coordinator/coordinator.hpp"

#include <fmt/core.h>

#include <exception>
#include <set>

#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/pool.hpp"
#include "drivers/coordinator/signals.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kMostBytesUnderWay = std::size_t{64} << 20;

class Coordinator {
 public:
  Coordinator(Network& network, const std::vector<Capacity>& capacities, Agenda& agenda)
      : network_(network), capacities_(capacities), agenda_(agenda), loads_(network.size()) {
    for (int rank = 0; rank < network.size(); ++rank) change_load(rank, 0);
  }

  std::string run(double deadline) {
    // Even a run that starts too late takes a step, so that resubmitting it always gains.
    if (elapsed_seconds() >= deadline) pool_.stop();
    PollPause pause;
    while (running_ > 0 || (reason_.empty() && agenda_.has_next())) {
      guarded([&] { hand_out(); });
      if (!stop_signal().empty()) stop(stop_signal());
      if (elapsed_seconds() >= deadline) stop("the wall time");
      guarded([&] { agenda_.tick(); });
      bool busy = false;
      if (const auto message = network_.receive()) {
        busy = true;
        const auto report = loaded<Report>(decode(message->bytes));
        if (report.kind != Report::Kind::kProgress) pause.shorten();
        handle(message->rank, report);
      }
      if (const auto report = pool_.take()) {
        busy = true;
        handle(0, *report);
      }
      if (!busy) pool_.wait(network_.size() == 1 ? 0.02 : pause.next(2e-3));
    }
    if (error_) std::rethrow_exception(error_);
    return reason_;
  }

 private:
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
    open_.erase({loads_[rank], rank});
    loads_[rank] += change;
    running_ += change;
    if (loads_[rank] < capacities_[rank].tasks) open_.emplace(loads_[rank], rank);
  }

  void hand_out() {
    while (network_.bytes_under_way() < kMostBytesUnderWay && reason_.empty() && !open_.empty() &&
           agenda_.has_next()) {
      const int rank = open_.begin()->second;
      Order order{Order::Kind::kWork, agenda_.next()};
      order.assignment.threads = capacities_[rank].threads;
      if (rank == 0) {
        pool_.start(std::move(order.assignment));
      } else {
        network_.send(rank, encode(save(order)));
      }
      change_load(rank, 1);
    }
  }

  void handle(int rank, const Report& report) {
    if (report.kind == Report::Kind::kSignal) return stop(report.text);
    if (report.ends_task()) change_load(rank, -1);
    const bool is_error = report.ends_task() && report.kind != Report::Kind::kEnded;
    if (!is_error) guarded([&] { hand_out(); });  // So that no rank waits for the disk.
    guarded([&] {
      if (!is_error) return agenda_.record(report);
      const std::string message =
          fmt::format("{}, on rank {}: {}", agenda_.task_name(report.task), rank, report.text);
      if (report.kind == Report::Kind::kBadInput) throw InputError(message);
      throw std::runtime_error(message);
    });
  }

  void stop(const std::string& reason) {
    if (!reason_.empty()) return;
    reason_ = reason;
    pool_.stop();
    for (int rank = 1; rank < network_.size(); ++rank) {
      if (loads_[rank] > 0) network_.send(rank, encode(save(Order{Order::Kind::kStop})));
    }
  }

  Network& network_;
  const std::vector<Capacity>& capacities_;
  Agenda& agenda_;
  Pool pool_;
  std::vector<int> loads_;
  std::set<std::pair<int, int>> open_;  // The load and number of each rank with room.
  int running_ = 0;
  std::string reason_;
  std::exception_ptr error_;
};

}  // namespace

std::string coordinate(Network& network, const std::vector<Capacity>& capacities, double deadline,
                       Agenda& agenda) {
  return Coordinator(network, capacities, agenda).run(deadline);
}

}  // namespace blockggm
