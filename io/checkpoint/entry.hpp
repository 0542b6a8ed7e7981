#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/checkpoint/codec.hpp"

namespace blockggm {

/// How far a task has come.
struct TaskProgress {
  std::int64_t steps = 0;  ///< With burn-in, and with the step that failed if one did.
  double cpu_seconds = 0;
  std::string failure;  ///< The numerical failure that ended it, if any.

  bool failed() const { return !failure.empty(); }
  void transfer(Archive& archive) {
    archive("steps", steps)("cpu_seconds", cpu_seconds)("failure", failure);
  }
};

/// One saved thing: a job, the input of a fit, or a task.
struct Entry {
  TaskProgress progress;  ///< Of a task.
  Bytes body;             ///< A packed record. Empty for a task that failed or has not begun.

  void transfer(Archive& archive) { archive("progress", progress)("body", body); }
};

/// Entries by name. Both functions return nothing for an absent entry, and throw Refusal, naming
/// the file, for a damaged one.
class EntrySource {
 public:
  virtual ~EntrySource() = default;

  virtual std::optional<Entry> read(const std::string& name) const = 0;
  /// Reads no body.
  virtual std::optional<TaskProgress> progress(const std::string& name) const = 0;
};

}  // namespace blockggm
