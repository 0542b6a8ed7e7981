#include "drivers/coordinator/server.hpp"

#include <cstdio>
#include <cstdlib>
#include <new>

#include "drivers/cli/exit_status.hpp"
#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/pool.hpp"
#include "drivers/coordinator/signals.hpp"

namespace blockggm {
namespace {

void obey_orders(Network& network) {
  Pool pool;
  PollPause pause;
  bool signalled = false;
  while (true) {
    if (!signalled && !stop_signal().empty()) {
      signalled = true;
      pool.stop();
      network.send(0, encode(save(TaskNews{TaskNews::Kind::kSignal, 0, {}, stop_signal()})));
    }
    if (const auto message = network.receive()) {
      auto order = loaded<Order>(decode(message->bytes));
      if (order.kind == Order::Kind::kQuit) return;
      if (order.kind == Order::Kind::kStop) pool.stop();
      if (order.kind == Order::Kind::kWork) pool.add(std::move(order.assignment));
      continue;
    }
    constexpr std::size_t kMostBytesReported = 1 << 20;
    const bool has_room = network.has_room(kMostBytesReported);
    if (const auto report = has_room ? pool.take() : std::nullopt) {
      network.send(0, encode(save(*report)));
      if (report->kind != TaskNews::Kind::kProgress) pause.shorten();
      continue;
    }
    const bool is_quiet = network.has_room(1) && !network.is_receiving();
    pool.wait(pause.next(is_quiet ? 1e-2 : 1e-3), has_room);
  }
}

/// For a rank that can no longer report to rank 0. The launcher then ends the others.
[[noreturn]] void abandon_job(int rank, const char* cause) {
  std::fprintf(stderr,
               "blockggm: error: rank %d cannot go on: %s\n"
               "The checkpoints are intact: put the cause right, and run again with --resume\n",
               rank, cause);
  std::_Exit(kExitFailure);
}

}  // namespace

void serve(Network& network) {
  catch_termination_signals();
  try {
    obey_orders(network);
    network.send(0, encode(save(TaskNews{TaskNews::Kind::kFarewell})));
  } catch (const std::bad_alloc&) {
    abandon_job(network.rank(), "out of memory");
  } catch (const std::exception& error) {
    abandon_job(network.rank(), error.what());
  }
}

void dismiss_servers(Network& network) {
  for (int rank = 1; rank < network.size(); ++rank) {
    network.send(rank, encode(save(Order{Order::Kind::kQuit})));
  }
  PollPause pause;
  for (int left = network.size() - 1; left > 0;) {
    if (const auto message = network.receive()) {
      if (loaded<TaskNews>(decode(message->bytes)).kind == TaskNews::Kind::kFarewell) --left;
    } else {
      sleep_seconds(pause.next(2e-3));
    }
  }
}

}  // namespace blockggm
