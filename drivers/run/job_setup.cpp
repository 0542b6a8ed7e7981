#include "drivers/run/job_setup.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/numbers.hpp"
#include "drivers/job/compare.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {
namespace {

Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  const std::vector<std::string> parts = split_list(text, "/");
  const Shard shard{whole_number<int>(parts.front()).value_or(0),
                    whole_number<int>(parts.back()).value_or(0)};
  if (parts.size() == 2 && shard.index >= 1 && shard.index <= shard.count) return shard;
  throw Refusal("bad-setting", fmt::format("--shard: '{}' is not K/N with K from 1 to N", text));
}

}  // namespace

JobSetup begin_job(JobKind kind, const CommandLine& line) {
  check_output(RunOptions(line));
  JobSetup setup;
  setup.job.kind = kind;
  setup.job.command = line.command();
  Run& run = setup.job.runs.emplace_back();
  run.seed = line.get<std::uint64_t>("seed");
  run.shard = parse_shard(line.get<std::string>("shard"));
  return setup;
}

std::optional<Job> job_to_resume(const CommandLine& line) {
  if (!line.has("resume")) return std::nullopt;
  const SavedRun saved(line.get<std::string>("output"));
  return saved.under_way() ? saved.under_way()->job : saved.finished();
}

bool began_without(const std::optional<Job>& job, const char* fact) {
  return job && std::ranges::count(job->facts, fact, &Fact::name) == 0;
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
    if (open.limit && method.target_mcse) method.limit = std::max(method.limit, before->limit);
    if (!open.length || method.target_mcse || !method.runs_in_rounds()) continue;
    method.length = before->length;
    if (!open.limit) continue;
    method.limit = before->limit;
    if (!before->runs_in_rounds()) method.length = std::max(method.length, open.fixed_length);
  }
  return job;
}

Method& add_method(JobSetup& setup, const Problem& problem, const SamplingSpec& spec,
                   Findings& findings) {
  const bool is_divided = setup.job.kind != JobKind::kStudy && setup.run().shard.count > 1;
  const Sampling sampling = settle(spec, problem, findings, is_divided);
  ChainSettings chain = sampling.settings;
  Method& method = setup.run().methods.emplace_back(
      Method{"", "", "", chain, sampling.chains, sampling.rule.first, sampling.rule.cap});
  method.target_mcse = spec.target_mcse;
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
