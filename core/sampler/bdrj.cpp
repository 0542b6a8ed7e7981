#include "core/sampler/bdrj.hpp"

#include <cmath>

#include "core/base/parallel.hpp"

namespace blockggm {
namespace {

enum BdrjStream : std::uint64_t { kAuxiliaryStream, kJumpStream, kPrecisionStream };

constexpr int kIterationsAheadPerThread = 6;
constexpr int kAuxiliaryColumnsPerIteration = 2;

}  // namespace

BdrjSampler::BdrjSampler(const SamplerInputs& inputs)
    : Sampler(inputs),
      tuner_(burn_in_),
      scale_unit_(1 / std::sqrt(problem_.inverse_scale.diagonal().mean())),
      jump_(graph_) {
  list_blocks();
  if (settings_.gwishart == DrawMethod::kGibbs) {
    auxiliary_.emplace(problem_, graph_.expanded(), settings_.refresh, patch_,
                       rng_.stream("auxiliary"));
  }
}

void BdrjSampler::list_blocks() {
  for (auto& blocks : blocks_by_state_) blocks.clear();
  for (const int block : free_blocks_) blocks_by_state_[graph_.has(block) ? 1 : 0].push_back(block);
}

BdrjSampler::Proposal BdrjSampler::propose(Rng& rng) const {
  const int blocks = count(free_blocks_);
  if (blocks == 0) return {};
  // At the empty and the full graph the kind of move is forced.
  const auto add_probability = [&](int present) {
    return present == 0 ? 1 : present == blocks ? 0 : settings_.add_probability;
  };
  const int present = count(blocks_by_state_[1]);
  const bool adding = rng.bernoulli(add_probability(present));
  const auto& choices = blocks_by_state_[adding ? 0 : 1];
  const int smaller = adding ? present : present - 1;
  const double log_addition = std::log((1 - add_probability(smaller + 1)) / (smaller + 1) /
                                       (add_probability(smaller) / (blocks - smaller)));
  return {choices[rng.below(count(choices))], adding ? log_addition : -log_addition};
}

bool BdrjSampler::decide(const Proposal& proposal, const Matrix& auxiliary, Rng& rng) {
  const int block = proposal.block;
  const bool present = graph_.has(block);
  const double scale = settings_.jump_scale.value_or(scale_unit_ * tuner_.scale(iteration_));
  double log_ratio = proposal.log_ratio + state_.log_prior_ratio(block);
  log_ratio += jump_.jump(auxiliary, problem_.inverse_scale, block, !present, scale, rng);
  log_ratio +=
      jump_.jump(posterior_.matrix(), posterior_.inverse_scale(), block, present, scale, rng);
  const double acceptance = acceptance_probability(log_ratio);
  tuner_.observe(iteration_, acceptance);
  if (!rng.bernoulli(acceptance)) return false;
  state_.flip(block);
  jump_.set_block(block, !present);
  list_blocks();
  return true;
}

bool BdrjSampler::iterate_gibbs(int threads) {
  Rng rng = stream(iteration_);
  const Proposal proposal = propose(rng);
  bool accepted = false;
  if (proposal.block >= 0) {
    Precision& prior = auxiliary_->precision();
    auxiliary_->propose(graph_, {&proposal.block, 1}, path_, patch_, rng);
    accepted = decide(proposal, patch_.precision(), rng);
    if (accepted) {
      patch_.commit(prior, threads);
      Matrix moved = posterior_.matrix();
      jump_.write_result(moved);
      posterior_.assign(moved);
    }
    const int turns = (prior.size() - 1) / kAuxiliaryColumnsPerIteration + 1;
    const int first = static_cast<int>(iteration_ % turns) * kAuxiliaryColumnsPerIteration;
    gibbs_columns(prior, graph_.expanded(), first,
                  std::min(first + kAuxiliaryColumnsPerIteration, prior.size()), patch_, rng,
                  threads);
  }
  gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads);
  return accepted;
}

void BdrjSampler::draw_direct_posterior(std::int64_t iteration, int thread, Matrix& precision) {
  Rng rng = stream(iteration).stream(kPrecisionStream);
  direct_[thread].posterior.draw(graph_.expanded(), settings_.tolerance, rng, precision);
}

void BdrjSampler::draw_direct_auxiliary(std::int64_t iteration, int thread, Ahead& ahead) {
  Rng rng = stream(iteration).stream(kAuxiliaryStream);
  ahead.proposal = propose(rng);
  if (ahead.proposal.block < 0) return;
  BlockGraph proposed = graph_;
  proposed.flip(ahead.proposal.block);
  direct_[thread].prior.draw(proposed.expanded(), settings_.tolerance, rng, ahead.auxiliary);
}

void BdrjSampler::draw_ahead(int threads) {
  while (count(direct_) < threads) {
    direct_.push_back({DirectSampler(problem_.shape, problem_.inverse_scale),
                       DirectSampler(posterior_.shape(), posterior_.inverse_scale())});
  }
  const int size = threads == 1 ? 1 : threads * kIterationsAheadPerThread;
  ahead_.assign(size, {});
  // Prior draws vary most in cost, so they go first and the posterior ones even out the threads.
  const bool with_posterior = threads > 1 && !scatter_varies_;
  try {
    parallel_for(with_posterior ? 2 * size : size, threads, [&](int item, int thread) {
      const std::int64_t iteration = iteration_ + item % size;
      Ahead& ahead = ahead_[size - 1 - item % size];
      item < size ? draw_direct_auxiliary(iteration, thread, ahead)
                  : draw_direct_posterior(iteration, thread, ahead.precision);
    });
  } catch (const NumericalError&) {
    if (threads == 1) throw;
    draw_ahead(1);  // The draw that failed may be one that the chain never needs.
  }
}

bool BdrjSampler::iterate_direct(int threads) {
  if (ahead_.empty()) draw_ahead(threads);
  Ahead next = std::move(ahead_.back());
  ahead_.pop_back();
  Rng rng = stream(iteration_).stream(kJumpStream);
  const bool accepted = next.proposal.block >= 0 && decide(next.proposal, next.auxiliary, rng);
  if (accepted) ahead_.clear();
  if (accepted || scatter_varies_ || next.precision.size() == 0) {
    draw_direct_posterior(iteration_, 0, next.precision);
  }
  posterior_.assign(next.precision);
  return accepted;
}

void BdrjSampler::iterate(StepReport& report, int threads) {
  const bool accepted = auxiliary_ ? iterate_gibbs(threads) : iterate_direct(threads);
  report.proposals = free_blocks_.empty() ? 0 : 1;
  report.accepted = accepted ? 1 : 0;
}

void BdrjSampler::scatter_changed() {
  scatter_varies_ = true;
  if (!direct_.empty()) direct_[0].posterior.set_inverse_scale(posterior_.inverse_scale());
}

void BdrjSampler::transfer_tuning(Archive& archive) {
  archive("tuner", tuner_);
  if (auxiliary_) archive("auxiliary", *auxiliary_);
  if (!archive.loading()) return;
  ahead_.clear();
  list_blocks();
  jump_ = CholeskyJump(graph_);
}

}  // namespace blockggm
