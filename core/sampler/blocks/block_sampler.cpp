#include "core/sampler/blocks/block_sampler.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/parallel.hpp"
#include "core/sampler/blocks/junction.hpp"
#include "core/sampler/blocks/promising.hpp"
#include "core/sampler/blocks/regraft.hpp"

namespace blockggm {

BlockSampler::BlockSampler(const SamplerInputs& inputs, const MovePlan& plan)
    : CollapsedSampler(inputs, plan) {}

BlockSampler::TurnResult BlockSampler::decide(const Turn& turn, double log_weight, Worker& worker,
                                              Rng& rng) const {
  return weigh(turn, log_weight, [&](double log_ratio, double guess) {
    return exchange_.decide(graph_, {&turn.block, 1}, log_ratio, guess, worker.exchange, rng);
  });
}

Decision BlockSampler::confirm_shift(std::span<const int> blocks, double log_ratio, double guess,
                                     Rng& rng) {
  ExchangeWorkspace& workspace = workers_.front().exchange;
  const Decision decision = exchange_.decide(graph_, blocks, log_ratio, guess, workspace, rng);
  if (decision.accepted) exchange_.accept(workspace, 1);
  return decision;
}

BlockSampler::TurnResult BlockSampler::try_path(const Turn& turn, Worker& worker, Rng rng) const {
  if (is_reserved(turn.block)) return {};
  worker.path.open(graph_, posterior_, {&turn.block, 1}, {}, worker.patch);
  TurnResult result = decide(turn, worker.path.walk(worker.patch, turn.block, rng), worker, rng);
  if (result.decision.accepted) worker.path.finish(worker.patch, rng);
  return result;
}

BlockSampler::TurnResult BlockSampler::try_local_shift(const Turn& turn, Worker& worker,
                                                       Rng rng) const {
  if (!rng.bernoulli(turn.chance(graph_.has(turn.block))) || is_reserved(turn.block)) return {};
  if (!worker.shift.prepare(graph_, posterior_, mean_covariance_, turn.block)) return {{}, 0};
  return decide(turn, worker.shift.propose(rng), worker, rng);
}

// Most proposals are rejected and change nothing, so threads try them side by side. Each has a
// stream of its own, and those after the first accepted one are tried again from the new state.
void BlockSampler::run_side_by_side(MoveKind kind, const Rng& streams, StepReport& report,
                                    int threads) {
  const std::vector<Turn>& turns = turns_[kind];
  const auto attempt = kind == kPathMove ? &BlockSampler::try_path : &BlockSampler::try_local_shift;
  speculated_.resize(turns.size());
  std::vector<int> accepted(threads);
  for (int done = 0; done < count(turns);) {
    std::atomic<int> next = done;
    std::atomic<bool> stop = false;
    parallel_for(threads, threads, [&](int worker, int /*thread*/) {
      accepted[worker] = count(turns);
      while (!stop) {
        const int k = next++;
        if (k >= count(turns)) return;
        try {
          speculated_[k] = {(this->*attempt)(turns[k], workers_[worker], streams.stream(k))};
          if (!speculated_[k].result.decision.accepted) continue;
        } catch (const NumericalError&) {
          speculated_[k].failure = std::current_exception();  // It counts only if its turn comes.
        }
        accepted[worker] = k;
        stop = true;
      }
    });
    const auto first = std::min_element(accepted.begin(), accepted.end());
    for (; done <= *first && done < count(turns); ++done) {
      if (speculated_[done].failure) std::rethrow_exception(speculated_[done].failure);
      record(kind, turns[done].block, speculated_[done].result, report);
    }
    if (*first == count(turns)) return;
    Worker& worker = workers_[first - accepted.begin()];
    kind == kPathMove ? worker.patch.commit(posterior_, threads)
                      : worker.shift.commit(posterior_, threads);
    exchange_.accept(worker.exchange, threads);
  }
}

bool BlockSampler::is_reserved(int block) const {
  return plan_.junction && Junction::find(graph_, block);
}

void BlockSampler::flip_junctions(Rng& rng, StepReport& report) {
  if (!plan_.junction) return;
  std::vector<int> blocks = free_blocks_;
  rng.shuffle(blocks);
  for (const int block : blocks) {
    const bool is_present = graph_.has(block);
    TurnResult result;
    if (const auto junction = Junction::find(graph_, block)) {
      const double log_factor = junction->log_constant_ratio(posterior_) -
                                junction->log_constant_ratio(exchange_.auxiliary());
      const double acceptance = acceptance_probability((is_present ? -log_factor : log_factor) +
                                                       state_.log_prior_ratio(block));
      result = {{rng.bernoulli(acceptance), acceptance, {}}, acceptance};
      if (result.decision.accepted) {
        junction->redraw(posterior_, !is_present, rng);
        junction->redraw(exchange_.auxiliary(), !is_present, rng);
      }
    }
    record(kPathMove, block, result, report);
  }
}

void BlockSampler::regraft_groups(Rng& rng, StepReport& report) {
  if (!plan_.regraft) return;
  for (int group = 0; group < problem_.partition.groups(); ++group) {
    const int size = count(problem_.partition.members(group));
    if (!rng.bernoulli(regraft_chance(size))) continue;
    regraft(group, state_, posterior_, exchange_.auxiliary(), rng, report);
  }
}

void BlockSampler::choose_turns(Rng& rng) {
  CollapsedSampler::choose_turns(rng);
  if (!plan_.warm_up || !burn_in_.warms_up(iteration_)) return;
  // Until its true blocks are in, a graph accepts any block whose groups are merely correlated,
  // and column updates cost the cube of the degree. So the blocks on offer grow geometrically.
  const double warmth = burn_in_.warmth(iteration_);
  std::vector<int> blocks = free_blocks_;
  keep_most_promising(blocks, graph_, posterior_.inverse_scale(),
                      static_cast<int>(std::pow(problem_.partition.groups() / 2.0, 1 - warmth) *
                                       std::pow(count(blocks), warmth)));
  std::erase_if(turns_[kPathMove],
                [&](const Turn& turn) { return !std::ranges::binary_search(blocks, turn.block); });
}

void BlockSampler::move_locally(Rng& rng, StepReport& report, int threads) {
  while (count(workers_) < threads) workers_.emplace_back(posterior_.size());
  gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads, plan_.relaxation);
  if (!free_blocks_.empty())
    gibbs_sweep(exchange_.auxiliary(), graph_.expanded(), patch_, rng, threads);
  flip_junctions(rng, report);
  regraft_groups(rng, report);
  run_side_by_side(kPathMove, rng.stream(kPathMove), report, threads);
}

void BlockSampler::shift(Rng& rng, StepReport& report, int threads) {
  if (!plan_.local_shift) return CollapsedSampler::shift(rng, report, threads);
  run_side_by_side(kShiftMove, rng.stream(kShiftMove), report, threads);
}

// Local shifts survey the blocks that are present, and the most promising of the others.
Forecast BlockSampler::end_window(const Survey::PriorOdds& prior_odds, int threads) {
  if (!plan_.local_shift) return CollapsedSampler::end_window(prior_odds, threads);
  mean_covariance_ = window_.close();
  constexpr int kAbsentPerGroup = 4;
  std::vector<int> blocks = free_blocks_;
  keep_most_promising(blocks, graph_, posterior_.inverse_scale(),
                      graph_.size() + kAbsentPerGroup * problem_.partition.groups());
  std::vector<std::optional<double>> odds(blocks.size());
  parallel_for(count(blocks), threads, [&](int k, int thread) {
    LocalShift& local = workers_[thread].shift;
    if (!local.prepare(graph_, posterior_, mean_covariance_, blocks[k])) return;
    odds[k] = local.foreseen_log_weight() + prior_odds({&blocks[k], 1});
  });
  Forecast forecast;
  for (int k = 0; k < count(blocks); ++k) {
    if (const auto& value = odds[k]) {
      forecast.candidates.push_back({blocks[k], foreseen_variance(*value), *value > 0});
    }
  }
  return forecast;
}

void BlockSampler::transfer_tuning(Archive& archive) {
  CollapsedSampler::transfer_tuning(archive);
  window_.transfer(archive, "local_tuner/");
  archive("local_tuner/mean_covariance", mean_covariance_);
  // A saved chain keeps the kind of shift that it was tuned for.
  if (!plan_.local_shift && (window_.length > 0 || mean_covariance_.size() > 0)) {
    plan_ = plan_moves(problem_, posterior_.shape(), {.always_local = true});
  }
}

}  // namespace blockggm
