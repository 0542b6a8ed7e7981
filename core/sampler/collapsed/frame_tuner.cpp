#include "core/sampler/collapsed/frame_tuner.hpp"

#include <algorithm>

namespace blockggm {
namespace {

constexpr double kDecisiveOdds = 8;
constexpr double kLeastSwapOdds = -7;
constexpr double kCertainVariance = 1e-3;

}  // namespace

void FrameTuner::set_data(const Precision& posterior) {
  if (frame_) frame_->set_data(posterior);
}

void FrameTuner::observe(const Precision& posterior) {
  if (!is_enabled_) return;
  if (window_length_++ == 0) {
    precision_sum_.setZero(posterior.size(), posterior.size());
    covariance_sum_ = precision_sum_;
  }
  precision_sum_ += posterior.matrix();
  covariance_sum_ += posterior.covariance().view();
}

FrameBasis FrameTuner::survey_basis(const BlockGraph& graph, Matrix precision,
                                    Matrix covariance) const {
  FrameBasis basis{std::move(precision), std::move(covariance), {}, *free_blocks_};
  for (int block = 0; block < count(graph.indicators()); ++block) {
    if (graph.has(block) &&
        !std::binary_search(free_blocks_->begin(), free_blocks_->end(), block)) {
      basis.anchors.push_back(block);
    }
  }
  return basis;
}

bool FrameTuner::climb(ChainGraph& state, const Precision& posterior,
                       const Survey::PriorOdds& prior_odds) {
  if (!is_enabled_) return false;
  const BlockGraph& graph = state.graph();
  bool moved = false;
  try {
    Survey survey(survey_basis(graph, posterior.matrix(), posterior.covariance().view()), graph,
                  posterior, prior_odds);
    for (const int block : *free_blocks_) {
      if (graph.has(block) || survey.log_odds({&block, 1}) < kDecisiveOdds) continue;
      survey.flip();
      state.flip(block);
      moved = true;
    }
  } catch (const NumericalError&) {
    // The climb only saves time, so the chain goes on without it.
  }
  if (moved) window_length_ = 0;
  return moved;
}

Forecast FrameTuner::rebuild(const BlockGraph& graph, const Precision& posterior,
                             const Survey::PriorOdds& prior_odds, const MoveSchedule& schedule,
                             const FurtherCandidates& further) {
  if (!is_enabled_) return {};
  const double length = std::exchange(window_length_, 0);
  FrameBasis basis = survey_basis(graph, precision_sum_ / length, covariance_sum_ / length);
  Forecast forecast;
  frame_.reset();
  basis_.reset();
  try {
    std::optional<Survey> survey(std::in_place, basis, graph, posterior, prior_odds);
    std::vector<Bundle> singly;
    for (const int block : *free_blocks_) singly.push_back({block, {block}});
    rivalries_ = remember_rivalries(survey->rivalries(singly, kLeastSwapOdds), rivalries_,
                                    singly.size() / 4 + 1);
    const std::vector<int> wanted = further(*survey);
    forecast.rivalries = rivalries_;
    basis.candidates.clear();
    for (const int block : *free_blocks_) {
      const double odds = survey->log_odds({&block, 1});
      const bool is_rival =
          std::any_of(rivalries_.begin(), rivalries_.end(),
                      [&](const Rivalry& r) { return r.block == block || r.rival == block; });
      const bool is_certain =
          graph.has(block) && odds > 0 && !is_rival &&
          std::max(foreseen_variance(odds), schedule.variance(block)) < kCertainVariance;
      const bool is_anchor = is_certain && !std::ranges::binary_search(wanted, block);
      (is_anchor ? basis.anchors : basis.candidates).push_back(block);
      if (!is_certain) forecast.candidates.push_back({block, foreseen_variance(odds), odds > 0});
    }
    survey.reset();  // Both are large.
    frame_.emplace(graph.partition(), basis, posterior);
    basis_ = std::move(basis);
  } catch (const NumericalError&) {
    return {};  // Path moves alone sample the same posterior.
  }
  return forecast;
}

void FrameTuner::transfer(Archive& archive) {
  archive("window_length", window_length_)("precision_sum", precision_sum_);
  archive("covariance_sum", covariance_sum_)("rivalries", rivalries_)("basis", basis_);
}

void FrameTuner::restore(const Partition& partition, const Precision& posterior) {
  frame_.reset();
  if (basis_) frame_.emplace(partition, *basis_, posterior);
}

}  // namespace blockggm
