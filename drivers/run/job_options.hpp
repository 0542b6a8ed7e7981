#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "core/analysis/sampling.hpp"
#include "drivers/cli/options.hpp"

namespace blockggm {

/// Where a job's result goes and how the job is carried out. Only `seed` bears on the numbers.
struct RunOptions {
  std::filesystem::path output;
  std::optional<std::uint64_t> seed;
  std::optional<int> threads;
  bool resume = false;
  bool force = false;
  bool quiet = false;
  std::optional<Duration> wall_time;
  Duration checkpoint_every{600};
  std::string shard;
};

/// The options that every command that runs chains shares.
struct JobOptions {
  RunOptions run;
  SamplingSpec sampling;
};

/// Registers -o, --seed, --threads, --resume and the rest of `run`.
void add_run_options(Options& options, RunOptions& run);
/// Registers all of `job`: the sections Sampler, Chains and Running.
void add_job_options(Options& options, JobOptions& job);

/// Fails, with InputError, if the job could not write its result. Call it before slow reading.
void check_output(const RunOptions& run);

}  // namespace blockggm
