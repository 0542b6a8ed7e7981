#include "core/analysis/sampling.hpp"

#include <fmt/format.h>

#include "core/posterior/faults.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kMostIterations = 1'000'000'000'000'000;
constexpr int kMostChains = 1'000'000;

[[noreturn]] void refuse_setting(std::string remedy) {
  throw Refusal("bad-setting", "", std::move(remedy));
}

void check_fraction(const char* setting, const std::optional<double>& value) {
  if (!value || (*value > 0 && *value < 1)) return;
  refuse_setting(fmt::format("`{}` must be above 0 and below 1, not {}", setting, *value));
}

StoppingRule stopping_rule(const SamplingSpec& spec, const DefaultLengths& defaults,
                           bool are_apart) {
  check_fraction("target-mcse", spec.target_mcse);
  StoppingRule rule{spec.iterations.value_or(defaults.fixed), 0, spec.target_mcse};
  check_count("iterations", rule.first, 1, kMostIterations);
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
  findings.push_back(warning(
      "large-blocks",
      fmt::format(
          "blocks have up to {} edges, and this model takes all of a block's edges or none. "
          "Groups so large are usually linked by a few edges, which it would miss, and its "
          "chains mix slowly",
          largest),
      "`block-prior=sparse` lets a linked block have only some of its edges"));
}

}  // namespace

SamplingSpec SamplingSpec::over(const SamplingSpec& other) const {
  SamplingSpec joined = *this;
  const auto fill = [&](auto... members) {
    ((joined.*members = this->*members ? this->*members : other.*members), ...);
  };
  using S = SamplingSpec;
  fill(&S::sampler, &S::start, &S::gwishart, &S::tolerance, &S::refresh, &S::alpha_g, &S::sigma_g,
       &S::chains, &S::iterations, &S::burn_in, &S::thin, &S::max_draws, &S::target_mcse,
       &S::max_iterations, &S::bfdr);
  return joined;
}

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
  check_count("burn-in", chain.burn_in, 0, kMostIterations);
  check_count("thin", chain.thin, 1, kMostIterations);
  validate(chain, problem);
  sampling.chains = spec.chains.value_or(sampling.chains);
  check_count("chains", sampling.chains, 1, kMostChains);
  sampling.rule = stopping_rule(spec, defaults, are_apart);
  check_fraction("bfdr", spec.bfdr);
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

void review(const SamplingSpec& spec, const Problem& problem, Findings& findings) {
  if ((spec.alpha_g || spec.sigma_g) && spec.sampler != SamplerKind::kBdrj) {
    findings.push_back(warning("unused-setting", "",
                               "`alpha-g` and `sigma-g` have no effect without `sampler=bdrj`"));
  }
  if (spec.sampler == SamplerKind::kBirthDeath && !problem.inverse_scale.isDiagonal()) {
    findings.push_back(warning("biased-sampler",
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
