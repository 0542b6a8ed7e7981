#include "core/sampler/edges/edge_sampler.hpp"

namespace blockggm {

EdgeSampler::EdgeSampler(const SamplerInputs& inputs, const MovePlan& plan)
    : CollapsedSampler(inputs, plan), sweep_(state_, posterior_, exchange_, plan_) {}

void EdgeSampler::choose_turns(Rng& rng) {
  if (tuner_.is_enabled()) CollapsedSampler::choose_turns(rng);
}

void EdgeSampler::move_locally(Rng& rng, StepReport& report, int threads) {
  const bool tuning = is_tuning();
  const bool moves_pairs = plan_.pair && (plan_.pairs_beside_frame || !tuner_.frame());
  sweep_.run(moves_pairs, tuning, rng, report, threads);
  if (!tuning || !tuner_.is_enabled()) return;
  report.edges.for_each([&](const FlipAttempt& attempt) { schedule_.observe(kPathMove, attempt); });
}

void EdgeSampler::shift(Rng& rng, StepReport& report, int threads) {
  if (iteration_ % plan_.frame_period == 0) CollapsedSampler::shift(rng, report, threads);
}

Decision EdgeSampler::confirm_shift(std::span<const int> edges, double log_ratio, double /*guess*/,
                                    Rng& rng) {
  return sweep_.decide(edges, log_ratio, rng);
}

Forecast EdgeSampler::end_window(const Survey::PriorOdds& prior_odds, int threads) {
  sweep_.schedule().adapt(posterior_.inverse_scale(), burn_in_.ends_with(iteration_));
  return CollapsedSampler::end_window(prior_odds, threads);
}

void EdgeSampler::transfer_tuning(Archive& archive) {
  CollapsedSampler::transfer_tuning(archive);
  archive("pair_schedule", sweep_.schedule());
  if (archive.loading()) sweep_.read_guesses();
}

}  // namespace blockggm
