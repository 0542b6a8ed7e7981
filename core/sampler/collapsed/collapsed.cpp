#include "core/sampler/collapsed/collapsed.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/parallel.hpp"
#include "core/sampler/collapsed/warm_up.hpp"

namespace blockggm {
namespace {

// Below this many variables neither threads nor a warm-up pay.
constexpr int kSmallestLargeProblem = 100;
constexpr int kMostClimbs = 10;

}  // namespace

CollapsedSampler::CollapsedSampler(const SamplerInputs& inputs, Moves moves)
    : Sampler(inputs),
      moves_(moves),
      exchange_(problem_, graph_.expanded(), settings_.refresh, patch_, rng_.stream("auxiliary")),
      schedule_(count(graph_.indicators()), free_blocks_),
      tuner_(free_blocks_, posterior_) {}

std::pair<double, double> CollapsedSampler::prior_terms(int block) const {
  return {log_prior_ratio(block), (graph_.has(block) ? -1 : 1) * exchange_.guess(graph_, block)};
}

void CollapsedSampler::record(std::span<const int> blocks, const Decision& decision,
                              StepReport& report) {
  for (const int block : blocks) {
    report.attempts.push_back({block, graph_.has(block), decision.acceptance});
    if (decision.accepted) graph_.flip(block);
  }
  report.accepted += decision.accepted ? 1 : 0;
}

void CollapsedSampler::learn_from(MoveKind kind, int block, const Decision& decision) {
  if (iteration_ >= burn_in_) return;
  schedule_.observe(kind, {block, graph_.has(block), decision.acceptance});
  if (decision.surprise) exchange_.note(block, *decision.surprise);
}

Decision CollapsedSampler::try_path(int block, Worker& worker, Rng rng) const {
  worker.path.begin(graph_);
  worker.patch.begin(posterior_);
  worker.path.include(worker.patch, block, false);
  worker.patch.open();
  const double log_weight = worker.path.walk(worker.patch, block, rng);
  const auto [prior, guess] = prior_terms(block);
  const Decision decision = exchange_.decide(graph_, {&block, 1}, log_weight + prior - guess, guess,
                                             worker.exchange, rng);
  if (decision.accepted) worker.path.finish(worker.patch, rng);
  return decision;
}

// Most proposals are rejected and change nothing, so threads try them side by side. Each has a
// stream of its own, and those after the first accepted one are tried again from the new state.
void CollapsedSampler::run_path_moves(const Rng& streams, StepReport& report, int threads) {
  const std::vector<int>& blocks = path_blocks_;
  report.proposals += count(blocks);
  decisions_.resize(blocks.size());
  std::vector<int> accepted(threads);
  for (int done = 0; done < count(blocks);) {
    std::atomic<int> next = done;
    std::atomic<bool> stop = false;
    parallel_for(threads, threads, [&](int worker, int /*thread*/) {
      accepted[worker] = count(blocks);
      while (!stop) {
        const int k = next++;
        if (k >= count(blocks)) return;
        decisions_[k] = try_path(blocks[k], workers_[worker], streams.stream(k));
        if (!decisions_[k].accepted) continue;
        accepted[worker] = k;
        stop = true;
      }
    });
    const auto first = std::min_element(accepted.begin(), accepted.end());
    for (; done <= *first && done < count(blocks); ++done) {
      learn_from(kPathMove, blocks[done], decisions_[done]);
      record({&blocks[done], 1}, decisions_[done], report);
    }
    if (*first == count(blocks)) return;
    Worker& worker = workers_[first - accepted.begin()];
    worker.patch.commit(posterior_, threads);
    exchange_.accept(worker.exchange, threads);
  }
}

bool CollapsedSampler::try_shift(const FrameMove& move, Rng& rng, StepReport& report) {
  const std::span<const int> blocks(&move.block, 1);
  const bool present = graph_.has(move.block);
  if (!rng.bernoulli(move.chance(present))) {
    record(blocks, {}, report);
    return true;
  }
  const double log_weight = shift_.propose(blocks, rng);
  const auto [prior, guess] = prior_terms(move.block);
  const double log_chances = std::log(move.chance(!present) / move.chance(present));
  const Decision decision = exchange_.decide(
      graph_, blocks, log_weight + prior - guess + log_chances, guess, workers_[0].exchange, rng);
  ++report.proposals;
  // The schedule judges the move as it would be without the chances.
  learn_from(
      kShiftMove, move.block,
      {decision.accepted, acceptance_probability(log_weight + prior - guess), decision.surprise});
  record(blocks, decision, report);
  if (decision.accepted) exchange_.accept(workers_[0].exchange, 1);
  return shift_.settle(decision.accepted);
}

bool CollapsedSampler::try_swap(const FrameMove& move, Rng& rng, StepReport& report) {
  std::array blocks{move.block, move.rival};
  if (graph_.has(blocks[0]) == graph_.has(blocks[1])) {
    record(blocks, {}, report);
    return true;
  }
  if (graph_.has(blocks[1])) std::swap(blocks[0], blocks[1]);
  const double log_weight = shift_.propose(blocks, rng);
  const auto [leaving_prior, leaving_guess] = prior_terms(blocks[0]);
  graph_.flip(blocks[0]);
  const auto [entering_prior, entering_guess] = prior_terms(blocks[1]);
  graph_.flip(blocks[0]);
  const double guess = leaving_guess + entering_guess;
  const Decision decision =
      exchange_.decide(graph_, blocks, log_weight + leaving_prior + entering_prior - guess, guess,
                       workers_[0].exchange, rng);
  ++report.proposals;
  record(blocks, decision, report);
  if (decision.accepted) exchange_.accept(workers_[0].exchange, 1);
  return shift_.settle(decision.accepted);
}

void CollapsedSampler::run_frame_moves(Rng& rng, StepReport& report) {
  const auto& frame = tuner_.frame();
  if (!frame || frame_moves_.empty() || !shift_.begin(*frame, graph_, posterior_)) return;
  for (const FrameMove& move : frame_moves_) {
    if (!(move.rival < 0 ? try_shift(move, rng, report) : try_swap(move, rng, report))) break;
  }
  shift_.end(posterior_);
}

void CollapsedSampler::iterate(StepReport& report, int threads) {
  if (posterior_.size() < kSmallestLargeProblem) threads = 1;
  while (count(workers_) < threads) workers_.emplace_back(posterior_.size());
  Rng rng = stream(iteration_);
  schedule_.draw(rng, path_blocks_, frame_moves_);
  if (posterior_.size() >= kSmallestLargeProblem && iteration_ < burn_in_ / 4) {
    const double progress = 4.0 * static_cast<double>(iteration_) / static_cast<double>(burn_in_);
    keep_most_promising(path_blocks_, graph_, posterior_.inverse_scale(), progress);
  }
  if (iteration_ >= burn_in_) {
    if (!moves_.path) path_blocks_.clear();
    std::erase_if(frame_moves_, [&](const FrameMove& move) {
      return !(move.rival < 0 ? moves_.shift : moves_.swap);
    });
  }
  gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads);
  if (!free_blocks_.empty()) exchange_.sweep(graph_.expanded(), patch_, rng, threads);
  run_path_moves(rng, report, threads);
  run_frame_moves(rng, report);
  if (iteration_ < burn_in_) tune(rng);
}

void CollapsedSampler::tune(Rng& rng) {
  const auto ends_window = [&](std::initializer_list<int> sixteenths) {
    return std::any_of(sixteenths.begin(), sixteenths.end(),
                       [&](int part) { return iteration_ + 1 == burn_in_ * part / 16; });
  };
  const Survey::PriorOdds prior_odds = [&](int block) {
    const auto [prior, guess] = prior_terms(block);
    return (graph_.has(block) ? -1 : 1) * (prior - guess);
  };

  exchange_.learn();
  if (ends_window({1, 4})) {
    for (int k = 0; k < kMostClimbs && tuner_.climb(graph_, posterior_, prior_odds); ++k) {
      draw_by_gibbs(posterior_, graph_.expanded(), 2, patch_, rng);
      exchange_.restart(graph_.expanded(), patch_, rng);
    }
  }
  tuner_.observe(posterior_);
  if (ends_window({2, 6, 11, 16})) {
    schedule_.adapt(tuner_.rebuild(graph_, posterior_, prior_odds, schedule_));
  }
}

void CollapsedSampler::scatter_changed() {
  tuner_.set_data(posterior_);
}

void CollapsedSampler::transfer_tuning(Archive& archive) {
  archive("exchange", exchange_)("schedule", schedule_)("tuner", tuner_);
  if (archive.loading()) tuner_.restore(problem_.partition, posterior_);
}

}  // namespace blockggm
