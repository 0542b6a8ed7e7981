#include "core/sampler/collapsed/frame_tuner.hpp"

#include <algorithm>

namespace blockggm {
namespace {

constexpr double kDecisiveOdds = 8;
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
      if (graph.has(block) || survey.log_odds(block) < kDecisiveOdds) continue;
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

// A survey sees only the swaps open to the present graph, so those of earlier windows are kept.
void FrameTuner::remember(std::vector<Rivalry> rivalries) {
  for (Rivalry old : rivalries_) {
    old.variance /= 2;
    const auto same = std::find_if(rivalries.begin(), rivalries.end(), [&](const Rivalry& other) {
      return other.block == old.block && other.rival == old.rival;
    });
    if (same == rivalries.end()) {
      rivalries.push_back(old);
    } else {
      same->variance = std::max(same->variance, old.variance);
    }
  }
  std::stable_sort(rivalries.begin(), rivalries.end(),
                   [](const Rivalry& a, const Rivalry& b) { return a.variance > b.variance; });
  rivalries.resize(std::min(rivalries.size(), free_blocks_->size() / 4 + 1));
  rivalries_ = std::move(rivalries);
}

Forecast FrameTuner::rebuild(const BlockGraph& graph, const Precision& posterior,
                             const Survey::PriorOdds& prior_odds, const MoveSchedule& schedule) {
  if (!is_enabled_) return {};
  const double length = std::exchange(window_length_, 0);
  FrameBasis basis = survey_basis(graph, precision_sum_ / length, covariance_sum_ / length);
  Forecast forecast;
  frame_.reset();
  basis_.reset();
  try {
    std::optional<Survey> survey(std::in_place, basis, graph, posterior, prior_odds);
    remember(survey->rivalries(*free_blocks_));
    forecast.rivalries = rivalries_;
    basis.candidates.clear();
    for (const int block : *free_blocks_) {
      const double odds = survey->log_odds(block);
      const bool is_rival =
          std::any_of(rivalries_.begin(), rivalries_.end(),
                      [&](const Rivalry& r) { return r.block == block || r.rival == block; });
      const bool is_certain =
          graph.has(block) && odds > 0 && !is_rival &&
          std::max(foreseen_variance(odds), schedule.variance(block)) < kCertainVariance;
      (is_certain ? basis.anchors : basis.candidates).push_back(block);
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
