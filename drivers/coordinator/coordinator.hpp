#pragma once

#include <string>
#include <vector>

#include "drivers/coordinator/messages.hpp"
#include "drivers/coordinator/network.hpp"

namespace blockggm {

/// What the coordinator runs. It is used on rank 0's main thread only.
class Agenda {
 public:
  virtual ~Agenda() = default;

  /// Whether a task is ready. More may become so as others end.
  virtual bool has_next() const = 0;
  virtual Assignment next() = 0;
  /// Takes a report of kind kProgress, kCheckpoint or kEnded.
  virtual void record(const Report& report) = 0;
  virtual std::string task_name(int task) const = 0;
  /// Called many times a second.
  virtual void tick() = 0;
};

/// What one rank runs at once.
struct Capacity {
  int tasks = 1;
  int threads = 1;
};

/// Hands tasks to the least busy ranks, rank 0 among them, until none is left, a signal arrives or
/// elapsed_seconds() passes `deadline`. Returns why it stopped early, or "". After an error on any
/// rank it stops the other tasks, records their states, and then throws that error.
std::string coordinate(Network& network, const std::vector<Capacity>& capacities, double deadline,
                       Agenda& agenda);

}  // namespace blockggm
