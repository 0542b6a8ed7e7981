#pragma once

#include "drivers/job/chores.hpp"

namespace blockggm {

/// One task to take to `goal` steps.
struct Stretch {
  TaskSettings settings;
  Bytes input;  ///< Packed.
  Entry start;
  std::int64_t goal = 0;
  double checkpoint_seconds = 0;

  void transfer(Archive& archive) {
    archive("settings", settings)("input", input)("start", start)("goal", goal);
    archive("checkpoint_seconds", checkpoint_seconds);
  }
};

/// What one rank runs at once.
struct Capacity {
  int tasks = 1;
  int threads = 1;  ///< That it shares among them.

  void transfer(Archive& archive) { archive("tasks", tasks)("threads", threads); }
};

/// It carries all that a rank needs, so that only rank 0 has files.
struct Assignment {
  int number = 0;
  std::variant<Stretch, Chore> work;
  Capacity capacity{};
  double progress_seconds = 1;  ///< Between reports of kind kProgress.

  void transfer(Archive& archive) {
    archive("number", number)("work", work)("capacity", capacity);
    archive("progress_seconds", progress_seconds);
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
struct TaskNews {
  enum class Kind {
    kProgress,    ///< The entry has no body.
    kCheckpoint,  ///< The task goes on.
    kEnded,       ///< The task reached its goal, was stopped, or failed numerically. For a
                  ///< chore, the entry's body is the answer.
    kBadInput,    ///< The task ended in a Refusal, whose message is `text`.
    kError,       ///< The same for any other exception.
    kSignal,      ///< The rank got the signal `text`, and is stopping its tasks.
    kFarewell     ///< The rank's last message, which answers kQuit.
  };
  Kind kind = Kind::kProgress;
  int number = 0;  ///< Of the assignment.
  Entry entry{};
  std::string text{};
  std::optional<double> seconds{};  ///< That a Stretch took.

  bool ends_task() const {
    return kind == Kind::kEnded || kind == Kind::kBadInput || kind == Kind::kError;
  }
  void transfer(Archive& archive) {
    archive("kind", kind)("number", number)("entry", entry)("text", text)("seconds", seconds);
  }
};

}  // namespace blockggm
