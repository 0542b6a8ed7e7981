#include "drivers/job/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"
#include "drivers/job/compare.hpp"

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

/// Sets the arm's length and limit, and returns which of them the user left open.
Plan::Defaulted set_lengths(Plan& plan, Arm& arm, std::optional<std::int64_t> iterations,
                            const DefaultLengths& defaults, const SamplingOptions& options) {
  check_fraction("--target-mcse", options.target_mcse);
  plan.run().target_mcse = options.target_mcse;
  arm.length = iterations.value_or(defaults.fixed);
  check_count("--iterations", arm.length, 1, kMostIterations);
  const bool is_divided = plan.job.kind != JobKind::kStudy && plan.run().shard.count > 1;
  if (is_divided && (options.target_mcse || options.max_iterations)) {
    throw InputError(fmt::format("{} needs all of a fit's chains, and --shard divides them",
                                 options.target_mcse ? "--target-mcse" : "--max-iterations"));
  }
  if (options.max_iterations) {
    if (options.iterations && !options.target_mcse) {
      throw InputError("--max-iterations goes with --target-mcse, or in place of --iterations");
    }
    check_count("--max-iterations", *options.max_iterations, options.iterations.value_or(1),
                kMostIterations);
  }
  if (options.target_mcse) {
    arm.limit = options.max_iterations.value_or(std::min(100 * arm.length, kMostIterations));
  } else if (!iterations && !is_divided) {
    arm.limit = options.max_iterations.value_or(defaults.cap);
    arm.length = std::min(defaults.first_check, arm.limit);
  }
  return {.length = !iterations, .limit = !options.max_iterations, .fixed_length = defaults.fixed};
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

Job continuing(const Plan& plan, const Job& saved) {
  Job job = plan.job;
  Run& run = job.runs.front();
  for (int index = 0; index < count(plan.defaulted); ++index) {
    const Plan::Defaulted& open = plan.defaulted[index];
    Arm& arm = run.arms[index];
    const Arm* before = matching_arm(saved.runs.front(), arm);
    const auto* chain = before ? std::get_if<ChainSettings>(&before->settings) : nullptr;
    if (chain == nullptr) continue;
    if (open.burn_in) std::get<ChainSettings>(arm.settings).burn_in = chain->burn_in;
    if (open.limit && run.target_mcse) arm.limit = std::max(arm.limit, before->limit);
    if (!open.length || run.target_mcse || !arm.runs_in_rounds()) continue;
    arm.length = before->length;
    if (!open.limit) continue;
    arm.limit = before->limit;
    if (!before->runs_in_rounds()) arm.length = std::max(arm.length, open.fixed_length);
  }
  return job;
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
  check_count("--chains", arm.tasks, 1, kMostTasks);
  plan.defaulted.push_back(set_lengths(
      plan, arm, options.iterations ? options.iterations : basis.iterations, defaults, options));
  plan.defaulted.back().burn_in = !options.burn_in && !basis.burn_in;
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
