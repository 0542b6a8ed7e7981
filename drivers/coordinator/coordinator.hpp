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

  /// Whether an assignment is ready. More may become so as others end.
  virtual bool has_next() const = 0;
  /// Whether to hand those out even after a stop: until some task takes a step, so that submitting
  /// a job again always gains, and once no task is left to run.
  virtual bool must_go_on() const = 0;
  /// The tasks that are known to be waiting.
  virtual int backlog() const = 0;
  virtual Assignment next() = 0;
  /// Takes a report of kind kProgress, kCheckpoint or kEnded.
  virtual void record(const TaskNews& report) = 0;
  virtual std::string name_of(int number) const = 0;
  /// Called many times a second, for a few milliseconds' work. Returns whether it has more.
  virtual bool tick() = 0;
};

/// Hands tasks to the least busy ranks, rank 0 among them, until none is left, a signal arrives or
/// elapsed_seconds() passes `deadline`. Returns why it stopped early, or "". After an error on any
/// rank it stops the other tasks, records their states, and then throws that error.
std::string coordinate(Network& network, const std::vector<Capacity>& capacities, double deadline,
                       Agenda& agenda);

}  // namespace blockggm
