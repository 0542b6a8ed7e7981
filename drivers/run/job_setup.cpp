#include "drivers/run/job_setup.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"
#include "drivers/job/compare.hpp"

namespace blockggm {
namespace {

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

}  // namespace

JobSetup begin_job(JobKind kind, const std::string& command, const RunOptions& options) {
  check_count("threads", options.threads.value_or(1), 1, 4096);
  JobSetup setup;
  setup.job.kind = kind;
  setup.job.command = command;
  Run& run = setup.job.runs.emplace_back();
  run.seed = options.seed.value_or(kDefaultSeed);
  run.shard = parse_shard(options.shard);
  return setup;
}

Job continuing(const JobSetup& setup, const Job& saved) {
  Job job = setup.job;
  Run& run = job.runs.front();
  for (int index = 0; index < count(setup.defaulted); ++index) {
    const JobSetup::Defaulted& open = setup.defaulted[index];
    Method& method = run.methods[index];
    const Method* before = matching_method(saved.runs.front(), method);
    const auto* chain = before ? std::get_if<ChainSettings>(&before->settings) : nullptr;
    if (chain == nullptr) continue;
    if (open.burn_in) std::get<ChainSettings>(method.settings).burn_in = chain->burn_in;
    if (open.limit && run.target_mcse) method.limit = std::max(method.limit, before->limit);
    if (!open.length || run.target_mcse || !method.runs_in_rounds()) continue;
    method.length = before->length;
    if (!open.limit) continue;
    method.limit = before->limit;
    if (!before->runs_in_rounds()) method.length = std::max(method.length, open.fixed_length);
  }
  return job;
}

Method& add_method(JobSetup& setup, const Problem& problem, const SamplingSpec& spec) {
  Findings findings;
  const bool is_divided = setup.job.kind != JobKind::kStudy && setup.run().shard.count > 1;
  const Sampling sampling = settle(spec, problem, findings, is_divided);
  for (const Finding& finding : findings) warn(worded(finding, as_flag));
  ChainSettings chain = sampling.settings;
  Method& method = setup.run().methods.emplace_back(
      Method{"", "", "", chain, sampling.chains, sampling.rule.first, sampling.rule.cap});
  setup.run().target_mcse = spec.target_mcse;
  setup.job.bfdr = sampling.selection.level;
  setup.defaulted.push_back({!spec.burn_in, !spec.iterations, !spec.max_iterations,
                             default_lengths(problem, chain.sampler.kind).fixed});

  // A short chain stores few draws, whatever it is allowed.
  chain.max_draws = static_cast<int>(std::min<std::int64_t>(
      chain.max_draws, std::max(method.length, method.limit) / chain.thin + 1));
  const std::int64_t bytes = chain_memory(problem, chain);
  const double outputs = static_cast<double>(output_memory(problem, chain)) * method.tasks;
  setup.memory.task = std::max(setup.memory.task, bytes);
  setup.memory.pooling =
      std::max(setup.memory.pooling, static_cast<std::int64_t>(std::min(outputs, 1e18)));
  return method;
}

}  // namespace blockggm
