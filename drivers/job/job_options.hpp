#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "core/chain/settings.hpp"
#include "drivers/cli/options.hpp"

namespace blockggm {

inline constexpr std::uint64_t kDefaultSeed = 1;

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

/// The user's choices for the chains. What is not given comes from the study or the defaults.
struct SamplingOptions {
  std::optional<SamplerKind> sampler;
  std::optional<Start> start;
  std::optional<DrawMethod> gwishart;
  std::optional<double> tolerance;
  std::optional<int> refresh;
  std::optional<double> alpha_g;
  std::optional<double> sigma_g;

  std::optional<int> chains;
  std::optional<std::int64_t> iterations;
  std::optional<std::int64_t> burn_in;
  std::optional<std::int64_t> thin;
  std::optional<int> max_draws;
  std::optional<double> target_mcse;
  std::optional<std::int64_t> max_iterations;
  std::optional<double> bfdr;
};

/// The options that every command that runs chains shares.
struct JobOptions {
  RunOptions run;
  SamplingOptions sampling;
};

Choices<SamplerKind> sampler_choices();
Choices<Start> start_choices();
Choices<DrawMethod> draw_method_choices();

/// Registers -o, --seed, --threads, --resume and the rest of `run`.
void add_run_options(Options& options, RunOptions& run);
/// Registers all of `job`: the sections Sampler, Chains and Running.
void add_job_options(Options& options, JobOptions& job);

/// Fails, with InputError, if the job could not write its result. Call it before slow reading.
void check_output(const RunOptions& run);

}  // namespace blockggm
