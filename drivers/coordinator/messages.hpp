#pragma once

#include "drivers/coordinator/running_task.hpp"
#include "io/checkpoint/entry.hpp"

namespace blockggm {

/// One task to take to `goal` steps. It carries all that a rank needs, so that only rank 0 has
/// files.
struct Assignment {
  int task = 0;
  TaskSettings settings;
  Bytes input;  ///< Packed.
  Entry start;
  std::int64_t goal = 0;
  double checkpoint_seconds = 0;
  int threads = 1;  ///< That the rank shares among its tasks.

  void transfer(Archive& archive) {
    archive("task", task)("recipe", settings)("input", input)("start", start)("goal", goal);
    archive("checkpoint_seconds", checkpoint_seconds)("threads", threads);
  }
};

/// From rank 0 to another.
struct Order {
  enum class Kind { kWork, kStop, kQuit };
  Kind kind = Kind::kWork;
  Assignment assignment{};

  void transfer(Archive& archive) { archive("kind", kind)("assignment", assignment); }
};

/// To rank 0.
struct Report {
  enum class Kind {
    kProgress,    ///< The entry has no body.
    kCheckpoint,  ///< The task goes on.
    kEnded,       ///< The task reached its goal, was stopped, or failed numerically.
    kBadInput,    ///< The task ended in an InputError, whose message is `text`.
    kError,       ///< The same for any other exception.
    kSignal,      ///< The rank got the signal `text`, and is stopping its tasks.
    kFarewell     ///< The rank's last message, which answers kQuit.
  };
  Kind kind = Kind::kProgress;
  int task = 0;
  Entry entry{};
  std::string text{};

  bool ends_task() const {
    return kind == Kind::kEnded || kind == Kind::kBadInput || kind == Kind::kError;
  }
  void transfer(Archive& archive) {
    archive("kind", kind)("task", task)("entry", entry)("text", text);
  }
};

}  // namespace blockggm
