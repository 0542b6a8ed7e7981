#pragma once

#include <filesystem>
#include <optional>

#include "core/request/request.hpp"

namespace blockggm {

/// Where a job's result goes and how the job is carried out. None of it bears on the numbers.
struct RunOptions {
  std::filesystem::path output;
  std::optional<int> threads;
  bool resume;
  bool force;
  bool quiet;
  std::optional<double> wall_time;  ///< In seconds, as is the next.
  double checkpoint_every;

  explicit RunOptions(const Request& request);
};

/// Throws Refusal if the job could not write its result. Call it before slow reading.
void check_output(const RunOptions& run);

}  // namespace blockggm
