#include "core/sampler/collapsed/local_tuner.hpp"

#include "core/base/parallel.hpp"
#include "core/sampler/collapsed/local_shift.hpp"
#include "core/sampler/collapsed/promising.hpp"

namespace blockggm {

void LocalTuner::observe(const Precision& posterior) {
  if (!is_enabled_) return;
  if (window_length_++ == 0) covariance_sum_.setZero(posterior.size(), posterior.size());
  covariance_sum_ += posterior.covariance().view();
}

Forecast LocalTuner::rebuild(const BlockGraph& graph, const Precision& posterior,
                             const Survey::PriorOdds& prior_odds, int threads) {
  mean_covariance_ = std::exchange(covariance_sum_, {}) / std::exchange(window_length_, 0);
  constexpr int kAbsentPerGroup = 4;
  std::vector<int> blocks = *free_blocks_;
  keep_most_promising(blocks, graph, posterior.inverse_scale(),
                      graph.size() + kAbsentPerGroup * graph.partition().groups());

  std::vector<LocalShift> shifts(threads);
  std::vector<std::optional<double>> odds(blocks.size());
  parallel_for(count(blocks), threads, [&](int k, int thread) {
    if (!shifts[thread].prepare(graph, posterior, mean_covariance_, blocks[k])) return;
    odds[k] = shifts[thread].foreseen_log_weight() + prior_odds({&blocks[k], 1});
  });
  Forecast forecast;
  for (int k = 0; k < count(blocks); ++k) {
    if (const auto& value = odds[k]) {
      forecast.candidates.push_back({blocks[k], foreseen_variance(*value), *value > 0});
    }
  }
  return forecast;
}

void LocalTuner::transfer(Archive& archive) {
  archive("window_length", window_length_)("covariance_sum", covariance_sum_);
  archive("mean_covariance", mean_covariance_);
  // A saved chain keeps the kind of shift that it was tuned for.
  if (window_length_ > 0 || mean_covariance_.size() > 0) is_enabled_ = true;
}

}  // namespace blockggm
