#include "core/sampler/collapsed/collapsed.hpp"

#include <algorithm>
#include <atomic>
#include <numbers>

#include "core/base/parallel.hpp"

namespace blockggm {
namespace {

// Below this many variables a proposal is too short to be worth handing to another thread.
constexpr int kSmallestThreadedSize = 150;

}  // namespace

CollapsedSampler::CollapsedSampler(const SamplerInputs& inputs)
    : Sampler(inputs),
      exchange_(problem_, graph_.expanded(), settings_.refresh, patch_, rng_.stream("auxiliary")),
      schedule_(count(graph_.indicators()), free_blocks_) {}

Decision CollapsedSampler::decide(int block, double log_weight, Worker& worker, Rng& rng) const {
  const double guess = (graph_.has(block) ? -1 : 1) * exchange_.guess(graph_, block);
  return exchange_.decide(graph_, {&block, 1}, log_weight + log_prior_ratio(block) - guess, guess,
                          worker.exchange, rng);
}

Decision CollapsedSampler::try_path(int block, Worker& worker, Rng rng) const {
  worker.path.begin(graph_);
  worker.patch.begin(posterior_);
  worker.path.include(worker.patch, block, false);
  worker.patch.open();
  const double log_weight = worker.path.walk(worker.patch, block, rng);
  const Decision decision = decide(block, log_weight, worker, rng);
  if (decision.accepted) worker.path.finish(worker.patch, rng);
  return decision;
}

void CollapsedSampler::record(MoveKind kind, int block, const Decision& decision,
                              StepReport& report) {
  report.attempts.push_back({block, graph_.has(block), decision.acceptance});
  ++report.proposals;
  if (iteration_ < burn_in_) {
    schedule_.observe(kind, report.attempts.back());
    if (decision.surprise) exchange_.note(block, *decision.surprise);
  }
  if (!decision.accepted) return;
  graph_.flip(block);
  ++report.accepted;
}

// Most proposals are rejected and change nothing, so threads try them side by side. Each has a
// stream of its own, and those after the first accepted one are tried again from the new state.
void CollapsedSampler::run_path_moves(const Rng& streams, StepReport& report, int threads) {
  const std::vector<int>& blocks = proposals_[kPathMove];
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
      record(kPathMove, blocks[done], decisions_[done], report);
    }
    if (*first == count(blocks)) return;
    Worker& worker = workers_[first - accepted.begin()];
    worker.patch.commit(posterior_, threads);
    exchange_.accept(worker.exchange, threads);
  }
}

void CollapsedSampler::run_shift_moves(Rng& rng, StepReport& report) {
  if (proposals_[kShiftMove].empty() || !shift_.begin(*frame_, graph_, posterior_)) return;
  for (const int block : proposals_[kShiftMove]) {
    const double log_weight = shift_.propose(block, rng);
    const Decision decision = decide(block, log_weight, workers_[0], rng);
    record(kShiftMove, block, decision, report);
    if (!decision.accepted) continue;
    shift_.accept();
    exchange_.accept(workers_[0].exchange, 1);
  }
  shift_.end(posterior_);
}

void CollapsedSampler::iterate(StepReport& report, int threads) {
  if (posterior_.size() < kSmallestThreadedSize) threads = 1;
  while (count(workers_) < threads) workers_.emplace_back(posterior_.size());
  Rng rng = stream(iteration_);
  schedule_.draw(rng, proposals_);
  for (int k = 0; k < 1; ++k) gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads);
  if (!free_blocks_.empty()) exchange_.sweep(graph_.expanded(), patch_, rng, threads);
  run_path_moves(rng, report, threads);
  run_shift_moves(rng, report);
  if (iteration_ < burn_in_) tune();
}

void CollapsedSampler::tune() {
  exchange_.learn();
  const int p = posterior_.size();
  const bool uses_frame = p <= 64 && posterior_.shape() > 2 * p && 1 != 0;
  if (uses_frame) {
    if (window_length_++ == 0) {
      precision_sum_.setZero(p, p);
      covariance_sum_.setZero(p, p);
    }
    precision_sum_ += posterior_.matrix();
    covariance_sum_ += posterior_.covariance().view();
  }
  const std::int64_t done = iteration_ + 1;
  bool window_ends = false;
  for (const int sixteenths : {1, 2, 4, 7, 11, 16})
    window_ends |= done == burn_in_ * sixteenths / 16;
  if (!window_ends) return;
  schedule_.adapt(uses_frame ? rebuild_frame()
                             : std::vector<double>(graph_.indicators().size(), -1));
  window_length_ = 0;
}

std::vector<double> CollapsedSampler::rebuild_frame() {
  std::vector<double> foreseen(graph_.indicators().size(), -1);
  FrameBasis basis{
      precision_sum_ / window_length_, covariance_sum_ / window_length_, {}, free_blocks_};
  for (int block = 0; block < count(foreseen); ++block) {
    if (graph_.has(block) && problem_.graph_prior.is_fixed(block)) basis.anchors.push_back(block);
  }
  const Frame survey(problem_.partition, basis, posterior_);
  ActiveSet active;
  if (!active.reset(survey, graph_)) return foreseen;
  basis.candidates.clear();
  for (const int block : free_blocks_) {
    const int size = problem_.partition.edges_in(block);
    const Vector zeros = Vector::Zero(size);
    active.prepare(block, size, zeros.data());
    const double odds = 0.5 * active.mean().squaredNorm() +
                        0.5 * size * std::log(2 * std::numbers::pi) + active.log_volume() -
                        exchange_.guess(graph_, block) +
                        (graph_.has(block) ? -1 : 1) * log_prior_ratio(block);
    const double variance =
        0.25 / std::pow(std::cosh(std::min(std::abs(odds), 100.0) / 2 * 0.8), 2);
    if (std::max(variance, schedule_.uncertainty(block)) > 1e-3 || !graph_.has(block)) {
      basis.candidates.push_back(block);
      foreseen[block] = variance;
    } else {
      basis.anchors.push_back(block);
    }
  }
  basis_ = basis;
  frame_.emplace(problem_.partition, basis, posterior_);
  return foreseen;
}

void CollapsedSampler::scatter_changed() {
  if (frame_) frame_->set_data(posterior_);
}

void CollapsedSampler::transfer_tuning(Archive& archive) {
  archive("exchange", exchange_)("schedule", schedule_)("window_length", window_length_);
  archive("precision_sum", precision_sum_)("covariance_sum", covariance_sum_)("basis", basis_);
  if (archive.loading() && basis_) frame_.emplace(problem_.partition, *basis_, posterior_);
}

}  // namespace blockggm
