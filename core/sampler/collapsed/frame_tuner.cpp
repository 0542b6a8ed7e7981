#include "core/sampler/collapsed/frame_tuner.hpp"

#include <algorithm>

namespace blockggm {
namespace {

constexpr double kDecisiveOdds = 8;
constexpr double kLeastSwapOdds = -7;
constexpr double kCertainVariance = 1e-3;

}  // namespace

void CovarianceWindow::add(const Precision& posterior) {
  if (length++ == 0) sum.setZero(posterior.size(), posterior.size());
  sum += posterior.covariance().view();
}

void FrameTuner::observe(const Precision& posterior) {
  if (!is_enabled_) return;
  if (window_.length == 0) precision_sum_.setZero(posterior.size(), posterior.size());
  precision_sum_ += posterior.matrix();
  window_.add(posterior);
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
  if (moved) window_.length = 0;
  return moved;
}

Forecast FrameTuner::rebuild(const BlockGraph& graph, const Precision& posterior,
                             const Survey::PriorOdds& prior_odds, const MoveSchedule& schedule,
                             const FurtherCandidates& further) {
  if (!is_enabled_) return {};
  const Matrix mean_precision = precision_sum_ / window_.length;
  FrameBasis basis = survey_basis(graph, mean_precision, window_.close());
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

void FrameTuner::transfer(Archive& archive, const Partition& partition,
                          const Precision& posterior) {
  window_.transfer(archive, "tuner/");
  archive("tuner/precision_sum", precision_sum_)("tuner/rivalries", rivalries_)("tuner/basis",
                                                                                basis_);
  if (!archive.loading()) return;
  frame_.reset();
  if (basis_) frame_.emplace(partition, *basis_, posterior);
}

}  // namespace blockggm
