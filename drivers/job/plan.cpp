#include "drivers/job/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kMostIterations = 1'000'000'000'000'000;

Shard parse_shard(const std::string& text) {
  Shard shard;
  if (text.empty()) return shard;
  const auto slash = text.find('/');
  try {
    parse_value(text.substr(0, slash), shard.index);
    parse_value(slash == std::string::npos ? "" : text.substr(slash + 1), shard.count);
  } catch (const InputError&) {
    shard.index = 0;
  }
  if (shard.index < 1 || shard.index > shard.count) {
    throw InputError(fmt::format("--shard: '{}' is not K/N with K from 1 to N", text));
  }
  return shard;
}

void check_count(const char* option, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} must be from {} to {}, not {}", option, least, most, value));
}

void check_fraction(const char* option, const std::optional<double>& value) {
  if (!value || (*value > 0 && *value < 1)) return;
  throw InputError(fmt::format("{} must be above 0 and below 1, not {}", option, *value));
}

SamplerSettings overridden(SamplerSettings sampler, const SamplingOptions& options) {
  sampler.kind = options.sampler.value_or(sampler.kind);
  sampler.start = options.start.value_or(sampler.start);
  sampler.gwishart = options.gwishart.value_or(sampler.gwishart);
  sampler.tolerance = options.tolerance.value_or(sampler.tolerance);
  sampler.refresh = options.refresh.value_or(sampler.refresh);
  sampler.add_probability = options.alpha_g.value_or(sampler.add_probability);
  if (options.sigma_g) sampler.jump_scale = options.sigma_g;
  return sampler;
}

void take_target(Plan& plan, Arm& arm, const SamplingOptions& options) {
  check_fraction("--target-mcse", options.target_mcse);
  plan.run().target_mcse = options.target_mcse;
  if (!options.target_mcse) {
    if (options.max_iterations) throw InputError("--max-iterations goes with --target-mcse");
    return;
  }
  if (plan.job.kind != JobKind::kStudy && plan.run().shard.count > 1) {
    throw InputError("--target-mcse needs all of a fit's chains, and --shard divides them");
  }
  arm.limit = options.max_iterations.value_or(std::min(100 * arm.length, kMostIterations));
  check_count("--max-iterations", arm.limit, options.iterations.value_or(1), kMostIterations);
}

}  // namespace

Plan begin_plan(JobKind kind, const std::string& command, const RunOptions& options) {
  check_count("--threads", options.threads.value_or(1), 1, 4096);
  Plan plan;
  plan.job.kind = kind;
  plan.job.command = command;
  Run& run = plan.job.runs.emplace_back();
  run.seed = options.seed.value_or(kDefaultSeed);
  run.shard = parse_shard(options.shard);
  return plan;
}

Arm& add_chain_arm(Plan& plan, const Problem& problem, const ArmBasis& basis,
                   const SamplingOptions& options) {
  ChainSettings chain;
  chain.sampler = overridden(basis.sampler, options);
  const DefaultLengths defaults = default_lengths(problem, chain.sampler.kind);
  chain.burn_in = options.burn_in.value_or(basis.burn_in.value_or(defaults.burn_in));
  chain.thin = options.thin.value_or(1);
  chain.max_draws = options.max_draws.value_or(basis.max_draws.value_or(defaults.max_draws));
  check_count("--burn-in", chain.burn_in, 0, kMostIterations);
  check_count("--thin", chain.thin, 1, kMostIterations);
  validate(chain, problem);

  Arm& arm = plan.run().arms.emplace_back();
  arm.settings = chain;
  arm.tasks = options.chains.value_or(basis.chains.value_or(kDefaultChains));
  arm.length = options.iterations.value_or(basis.iterations.value_or(defaults.iterations));
  check_count("--chains", arm.tasks, 1, kMostTasks);
  check_count("--iterations", arm.length, 1, kMostIterations);
  take_target(plan, arm, options);
  check_fraction("--bfdr", options.bfdr);
  plan.job.bfdr = options.bfdr.value_or(plan.job.bfdr);

  if (chain.max_draws > 0 && chain.thin > std::max(arm.length, arm.limit)) {
    warn(fmt::format(
        "--thin {} exceeds the {} iterations, so the result will have summaries but no draws",
        chain.thin, std::max(arm.length, arm.limit)));
  }

  // A short chain stores few draws, whatever it is allowed.
  chain.max_draws = static_cast<int>(
      std::min<std::int64_t>(chain.max_draws, std::max(arm.length, arm.limit) / chain.thin + 1));
  const std::int64_t bytes = chain_memory(problem, chain);
  const double outputs = static_cast<double>(output_memory(problem, chain)) * arm.tasks;
  plan.memory.task = std::max(plan.memory.task, bytes);
  plan.memory.pooling =
      std::max(plan.memory.pooling, static_cast<std::int64_t>(std::min(outputs, 1e18)));
  return arm;
}

}  // namespace blockggm
