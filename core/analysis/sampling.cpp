#include "core/analysis/sampling.hpp"

#include <fmt/format.h>

#include "core/posterior/faults.hpp"

namespace blockggm {
namespace {

[[noreturn]] void refuse_setting(std::string remedy) {
  throw Refusal("bad-setting", "", std::move(remedy));
}

StoppingRule stopping_rule(const SamplingSpec& spec, const DefaultLengths& defaults,
                           bool are_apart) {
  StoppingRule rule{spec.iterations.value_or(defaults.fixed), 0, spec.target_mcse};
  if (are_apart && (spec.target_mcse || spec.max_iterations)) {
    refuse_setting(fmt::format("`{}` needs all of a fit's chains, and `shard` divides them",
                               spec.target_mcse ? "target-mcse" : "max-iterations"));
  }
  if (spec.max_iterations) {
    if (spec.iterations && !spec.target_mcse) {
      refuse_setting("`max-iterations` goes with `target-mcse`, or in place of `iterations`");
    }
    check_count("max-iterations", *spec.max_iterations, spec.iterations.value_or(1),
                kMostIterations);
  }
  if (spec.target_mcse) {
    rule.cap = spec.max_iterations.value_or(std::min(100 * rule.first, kMostIterations));
  } else if (!spec.iterations && !are_apart) {
    rule.cap = spec.max_iterations.value_or(defaults.cap);
    rule.first = std::min(defaults.first_check, rule.cap);
  }
  return rule;
}

void warn_of_large_blocks(const Problem& problem, Findings& findings) {
  const std::vector<double> priors = problem.block_priors();
  int largest = 0;
  for (int block = 0; block < count(priors); ++block) {
    if (is_hypothesis(priors[block]))
      largest = std::max(largest, problem.partition.edges_in(block));
  }
  if (largest <= kLargestPlausibleBlock) return;
  findings.push_back(
      doubt("large-blocks",
            fmt::format(
                "blocks have up to {} edges, and this model takes all of a block's edges or none. "
                "Groups so large are usually linked by a few edges, which it would miss, and its "
                "chains mix slowly",
                largest),
            "`block-prior=sparse` lets a linked block have only some of its edges"));
}

}  // namespace

Choices<SamplerKind> sampler_choices() {
  return {{"collapsed", SamplerKind::kCollapsed},
          {"bdrj", SamplerKind::kBdrj},
          {"birth-death", SamplerKind::kBirthDeath}};
}

Choices<Start> start_choices() {
  return {{"dispersed", Start::kDispersed}, {"empty", Start::kEmpty}, {"full", Start::kFull}};
}

Choices<DrawMethod> draw_method_choices() {
  return {{"gibbs", DrawMethod::kGibbs}, {"direct", DrawMethod::kDirect}};
}

Sampling settle(const SamplingSpec& spec, const Problem& problem, Findings& findings,
                bool are_apart) {
  Sampling sampling;
  ChainSettings& chain = sampling.settings;
  SamplerSettings& sampler = chain.sampler;
  sampler = {spec.sampler.value_or(sampler.kind),
             spec.start.value_or(sampler.start),
             spec.gwishart.value_or(sampler.gwishart),
             spec.tolerance.value_or(sampler.tolerance),
             spec.refresh.value_or(sampler.refresh),
             spec.alpha_g.value_or(sampler.add_probability),
             spec.sigma_g};
  const DefaultLengths defaults = default_lengths(problem, sampler.kind);
  chain.burn_in = spec.burn_in.value_or(defaults.burn_in);
  chain.thin = spec.thin.value_or(1);
  chain.max_draws = spec.max_draws.value_or(defaults.max_draws);
  chain.tallies_centralities = spec.tallies_centralities;
  validate(chain, problem);
  sampling.chains = spec.chains.value_or(sampling.chains);
  sampling.rule = stopping_rule(spec, defaults, are_apart);
  sampling.selection.level = spec.bfdr.value_or(sampling.selection.level);
  if (chain.max_draws > 0 && chain.thin > sampling.rule.longest()) {
    findings.push_back(warning(
        "no-draws", "",
        fmt::format(
            "`thin={}` exceeds the {} iterations, so the result will have summaries but no draws",
            chain.thin, sampling.rule.longest())));
  }
  return sampling;
}

void review_unused(const SamplingSpec& spec, bool has_groups, Findings& findings) {
  const auto unused = [&](bool is_unused, const char* remedy) {
    if (is_unused) findings.push_back(warning("unused-setting", "", remedy));
  };
  const SamplerKind kind = spec.sampler.value_or(SamplerKind::kCollapsed);
  const bool is_direct = spec.gwishart == DrawMethod::kDirect;
  unused((spec.alpha_g || spec.sigma_g) && kind != SamplerKind::kBdrj,
         "`alpha-g` and `sigma-g` have no effect without `sampler=bdrj`");
  unused(spec.tolerance && !is_direct, "`tolerance` has no effect without `gwishart=direct`");
  unused(spec.refresh && kind == SamplerKind::kCollapsed && !has_groups,
         "`refresh` has no effect without groups, since single edges need no refreshing");
  unused(spec.refresh && (is_direct || kind == SamplerKind::kBirthDeath),
         "`refresh` has no effect with `gwishart=direct` or `sampler=birth-death`");
}

void review(const SamplingSpec& spec, const Problem& problem, Findings& findings) {
  review_unused(spec, problem.learns_groups() || !problem.groups().has_only_singletons(), findings);
  if (spec.sampler == SamplerKind::kBirthDeath && !problem.inverse_scale.isDiagonal()) {
    findings.push_back(doubt("biased-sampler",
                             "birth-death approximates the prior's normalising constants well "
                             "only for a diagonal D, so this one biases it",
                             "`sampler=collapsed` is exact"));
  }
  warn_of_large_blocks(problem, findings);
}

FitName FitName::parse(const std::string& text) {
  if (text.empty()) return {};
  const auto slash = text.find('/');
  if (slash == 0 || slash >= text.size() - 1 || slash != text.rfind('/')) {
    throw Refusal("bad-setting", in_quotes(text) + " names no fit of a study",
                  "`stream` takes METHOD/SET, as in collapsed/01");
  }
  return {text.substr(0, slash), text.substr(slash + 1)};
}

void check_count(const std::string& setting, std::int64_t value, std::int64_t least,
                 std::int64_t most) {
  if (value >= least && value <= most) return;
  refuse_setting(fmt::format("`{}` must be from {} to {}, not {}", setting, least, most, value));
}

}  // namespace blockggm
