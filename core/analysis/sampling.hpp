#pragma once

#include "core/analysis/stopping.hpp"
#include "core/base/words.hpp"
#include "core/posterior/selection.hpp"

namespace blockggm {

inline constexpr std::uint64_t kDefaultSeed = 1;
inline constexpr std::int64_t kMostIterations = 1'000'000'000'000'000;

/// The user's choices for the chains. What is not given comes from the defaults.
struct SamplingSpec {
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
  bool tallies_centralities = true;
};

Choices<SamplerKind> sampler_choices();
Choices<Start> start_choices();
Choices<DrawMethod> draw_method_choices();

/// Those choices with the defaults filled in.
struct Sampling {
  ChainSettings settings;
  int chains = kDefaultChains;
  StoppingRule rule;
  Selection selection;
};

/// Throws Refusal on settings that do not suit each other or the problem. Chains that
/// `are_apart`, as in shards, cannot be judged together, and so get a fixed length.
Sampling settle(const SamplingSpec& spec, const Problem& problem, Findings& findings,
                bool are_apart = false);

/// Warns of choices that have no effect.
void review_unused(const SamplingSpec& spec, bool has_groups, Findings& findings);

/// The same, and of choices that are allowed but unwise. A study compares such choices, and is
/// spared it.
void review(const SamplingSpec& spec, const Problem& problem, Findings& findings);

/// The random numbers of one fit. Outside a study the data set and the method have no names.
inline Rng fit_streams(std::uint64_t seed, std::string_view data_set = "",
                       std::string_view method = "") {
  return Rng(seed).stream(data_set).stream(method);
}

/// Those of a Monte Carlo estimate of a G-Wishart's normalising constant.
inline Rng constant_stream(std::uint64_t seed) {
  return Rng(seed).stream("constant");
}

/// A fit of a study, as users name it: "METHOD/SET", or nothing.
struct FitName {
  std::string method;
  std::string data_set;

  /// Throws Refusal unless `text` is of that form.
  static FitName parse(const std::string& text);
};

/// Throws Refusal, naming the setting, unless `value` is within the bounds.
void check_count(const std::string& setting, std::int64_t value, std::int64_t least,
                 std::int64_t most);

}  // namespace blockggm
