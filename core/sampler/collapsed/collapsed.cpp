#include "core/sampler/collapsed/collapsed.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/parallel.hpp"
#include "core/sampler/collapsed/clique_moves.hpp"
#include "core/sampler/collapsed/junction.hpp"
#include "core/sampler/collapsed/promising.hpp"

namespace blockggm {
namespace {

// Below this many variables neither threads nor a warm-up pay.
constexpr int kSmallestLargeProblem = 100;
constexpr double kOverRelaxation = -0.7;
constexpr int kMostClimbs = 10;

// With less data than this, the Gaussian approximation is too poor for shifts to earn their cost.
bool suits_shifts(const Precision& posterior) {
  return posterior.shape() >= std::min(80.0, posterior.size() / 2.0);
}

// Shifts of single edges cost far more than a sweep as p grows, so they take only some iterations.
int frame_period(int variables) {
  return std::max(1, static_cast<int>(std::lround(std::pow(variables / 32.0, 4))));
}

bool sweeps_edges(const Problem& problem) {
  return problem.partition.has_only_singletons() && problem.inverse_scale.isDiagonal(0);
}

}  // namespace

CollapsedSampler::CollapsedSampler(const SamplerInputs& inputs, Moves moves)
    : Sampler(inputs),
      moves_(moves),
      exchange_(problem_, graph_.expanded(), settings_.refresh, patch_, rng_.stream("auxiliary")),
      schedule_(count(graph_.indicators()), free_blocks_),
      tuner_(free_blocks_, suits_shifts(posterior_) && posterior_.size() <= kLargestFrame),
      local_tuner_(free_blocks_,
                   moves.always_local || (suits_shifts(posterior_) && !tuner_.is_enabled() &&
                                          !sweeps_edges(problem_))) {
  if (sweeps_edges(problem_) && !moves.always_local) edges_.emplace(state_, posterior_, exchange_);
  if (problem_.sparse) whole_blocks_.emplace(problem_, state_, posterior_, exchange_);
}

// Plain Gibbs sweeps creep along the ridges that collinear data make, unless there are rows enough
// for a frame's moves to cross them.
double CollapsedSampler::relaxation() const {
  const bool has_few_rows = posterior_.shape() <= 2 * posterior_.size();
  return local_tuner_.is_enabled() || (tuner_.is_enabled() && has_few_rows) ? kOverRelaxation : 0;
}

std::pair<double, double> CollapsedSampler::prior_terms(int block) const {
  return {state_.log_prior_ratio(block),
          (graph_.has(block) ? -1 : 1) * exchange_.guess(graph_, block)};
}

Decision CollapsedSampler::decide(std::span<const int> blocks, double log_ratio, double guess,
                                  Worker& worker, Rng& rng) {
  if (edges_) return edges_->decide(blocks, log_ratio, rng);
  return exchange_.decide(graph_, blocks, log_ratio, guess, worker.exchange, rng);
}

CollapsedSampler::Outcome CollapsedSampler::decide(const Turn& turn, double log_weight,
                                                   Worker& worker, Rng& rng) {
  const bool present = graph_.has(turn.block);
  const auto [prior, guess] = prior_terms(turn.block);
  const double log_ratio = log_weight + prior - guess;
  const double log_chances = std::log(turn.chance(!present) / turn.chance(present));
  return {decide({&turn.block, 1}, log_ratio + log_chances, guess, worker, rng),
          acceptance_probability(log_ratio)};
}

void CollapsedSampler::record(std::span<const int> blocks, const Decision& decision,
                              StepReport& report) {
  for (const int block : blocks) {
    report.attempts.push_back({block, graph_.has(block), decision.acceptance});
    if (decision.accepted) state_.flip(block);
  }
  report.accepted += decision.accepted ? 1 : 0;
}

void CollapsedSampler::record(MoveKind kind, int block, const Outcome& outcome,
                              StepReport& report) {
  if (outcome.failure) std::rethrow_exception(outcome.failure);
  if (outcome.mobility) ++report.proposals;
  if (outcome.mobility && iteration_ < burn_in_) {
    schedule_.observe(kind, {block, graph_.has(block), *outcome.mobility});
    if (outcome.decision.surprise) exchange_.note(block, *outcome.decision.surprise);
  }
  record({&block, 1}, outcome.decision, report);
}

CollapsedSampler::Outcome CollapsedSampler::try_path(const Turn& turn, Worker& worker, Rng rng) {
  if (is_junction(turn.block)) return {};
  worker.path.open(graph_, posterior_, {&turn.block, 1}, {}, worker.patch);
  Outcome outcome = decide(turn, worker.path.walk(worker.patch, turn.block, rng), worker, rng);
  if (outcome.decision.accepted) worker.path.finish(worker.patch, rng);
  return outcome;
}

CollapsedSampler::Outcome CollapsedSampler::try_local_shift(const Turn& turn, Worker& worker,
                                                            Rng rng) {
  if (!rng.bernoulli(turn.chance(graph_.has(turn.block))) || is_junction(turn.block)) return {};
  if (!worker.shift.prepare(graph_, posterior_, local_tuner_.mean_covariance(), turn.block))
    return {{}, 0};
  return decide(turn, worker.shift.propose(rng), worker, rng);
}

// Most proposals are rejected and change nothing, so threads try them side by side. Each has a
// stream of its own, and those after the first accepted one are tried again from the new state.
void CollapsedSampler::run_local_moves(MoveKind kind, const Rng& streams, StepReport& report,
                                       int threads) {
  const std::vector<Turn>& turns = turns_[kind];
  const auto attempt =
      kind == kPathMove ? &CollapsedSampler::try_path : &CollapsedSampler::try_local_shift;
  outcomes_.resize(turns.size());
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
          outcomes_[k] = (this->*attempt)(turns[k], workers_[worker], streams.stream(k));
          if (!outcomes_[k].decision.accepted) continue;
        } catch (const NumericalError&) {
          outcomes_[k].failure = std::current_exception();  // It counts only if its turn comes.
        }
        accepted[worker] = k;
        stop = true;
      }
    });
    const auto first = std::min_element(accepted.begin(), accepted.end());
    for (; done <= *first && done < count(turns); ++done)
      record(kind, turns[done].block, outcomes_[done], report);
    if (*first == count(turns)) return;
    Worker& worker = workers_[first - accepted.begin()];
    kind == kPathMove ? worker.patch.commit(posterior_, threads)
                      : worker.shift.commit(posterior_, threads);
    exchange_.accept(worker.exchange, threads);
  }
}

bool CollapsedSampler::try_shift(const Turn& turn, Rng& rng, StepReport& report) {
  Outcome outcome;
  if (rng.bernoulli(turn.chance(graph_.has(turn.block))) && !is_junction(turn.block)) {
    outcome = decide(turn, shift_.propose({&turn.block, 1}, rng), workers_[0], rng);
  }
  record(kShiftMove, turn.block, outcome, report);
  return outcome.decision.accepted;
}

bool CollapsedSampler::try_swap(const Turn& turn, Rng& rng, StepReport& report) {
  std::array blocks{turn.block, turn.rival};
  Decision decision;
  if (graph_.has(blocks[0]) != graph_.has(blocks[1])) {
    if (graph_.has(blocks[1])) std::swap(blocks[0], blocks[1]);
    const double log_weight = shift_.propose(blocks, rng);
    const auto [leaving_prior, leaving_guess] = prior_terms(blocks[0]);
    state_.flip(blocks[0]);
    const auto [entering_prior, entering_guess] = prior_terms(blocks[1]);
    state_.flip(blocks[0]);
    const double guess = leaving_guess + entering_guess;
    decision = decide(blocks, log_weight + leaving_prior + entering_prior - guess, guess,
                      workers_[0], rng);
    ++report.proposals;
  }
  record(blocks, decision, report);
  return decision.accepted;
}

void CollapsedSampler::run_frame_moves(Rng& rng, StepReport& report) {
  const auto& frame = tuner_.frame();
  if (edges_ && iteration_ % frame_period(posterior_.size()) != 0) return;
  if (!frame || turns_[kShiftMove].empty() || !shift_.begin(*frame, graph_, posterior_)) return;
  if (edges_) edges_->open_exchange();
  for (const Turn& turn : turns_[kShiftMove]) {
    const bool accepted =
        turn.rival < 0 ? try_shift(turn, rng, report) : try_swap(turn, rng, report);
    if (accepted && !edges_) exchange_.accept(workers_[0].exchange, 1);
    if (!shift_.settle(accepted)) break;
  }
  if (edges_) edges_->close_exchange();
  shift_.end(posterior_);
}

bool CollapsedSampler::is_junction(int block) const {
  return moves_.junction && Junction::find(graph_, block);
}

void CollapsedSampler::flip_junctions(Rng& rng, StepReport& report) {
  if (!moves_.junction || !Junction::suits(problem_.partition)) return;
  std::vector<int> blocks = free_blocks_;
  rng.shuffle(blocks);
  for (const int block : blocks) {
    const bool is_present = graph_.has(block);
    Outcome outcome;
    if (const auto junction = Junction::find(graph_, block)) {
      const double log_factor = junction->log_constant_ratio(posterior_) -
                                junction->log_constant_ratio(exchange_.auxiliary());
      const double acceptance = acceptance_probability((is_present ? -log_factor : log_factor) +
                                                       state_.log_prior_ratio(block));
      outcome = {{rng.bernoulli(acceptance), acceptance, {}}, acceptance};
      if (outcome.decision.accepted) {
        junction->redraw(posterior_, !is_present, rng);
        junction->redraw(exchange_.auxiliary(), !is_present, rng);
      }
    }
    record(kPathMove, block, outcome, report);
  }
}

// Large groups get a turn in every iteration. Small ones seldom do, for path moves serve them.
void CollapsedSampler::regraft_groups(Rng& rng, StepReport& report) {
  if (!moves_.regraft || !Junction::suits(problem_.partition)) return;
  for (int group = 0; group < problem_.partition.groups(); ++group) {
    const int size = count(problem_.partition.members(group));
    if (size < 3 || !rng.bernoulli(std::pow(size / 8.0, 4))) continue;
    regraft(group, state_, posterior_, exchange_.auxiliary(), rng, report);
  }
}

void CollapsedSampler::sweep_edges(Rng& rng, StepReport& report, int threads) {
  const bool is_tuning = iteration_ < burn_in_;
  const bool needs_pairs = !tuner_.frame() || !moves_.shift || frame_period(posterior_.size()) > 2;
  edges_->run({is_tuning ? needs_pairs : needs_pairs && moves_.pair, is_tuning || moves_.path,
               is_tuning || moves_.relocation, is_tuning, kOverRelaxation},
              rng, report, threads);
  if (!is_tuning || !tuner_.is_enabled()) return;
  report.edges.for_each([&](const FlipAttempt& attempt) { schedule_.observe(kPathMove, attempt); });
}

void CollapsedSampler::choose_turns(Rng& rng) {
  if (edges_ && !tuner_.is_enabled()) return;
  schedule_.draw(rng, turns_);
  if (!edges_ && posterior_.size() >= kSmallestLargeProblem && iteration_ < burn_in_ / 4) {
    // Until its true blocks are in, a graph accepts any block whose groups are merely correlated,
    // and column updates cost the cube of the degree. So the blocks on offer grow geometrically.
    const double progress = 4.0 * static_cast<double>(iteration_) / static_cast<double>(burn_in_);
    std::vector<int> blocks = free_blocks_;
    keep_most_promising(blocks, graph_, posterior_.inverse_scale(),
                        static_cast<int>(std::pow(problem_.partition.groups() / 2.0, 1 - progress) *
                                         std::pow(count(blocks), progress)));
    std::erase_if(turns_[kPathMove], [&](const Turn& turn) {
      return !std::binary_search(blocks.begin(), blocks.end(), turn.block);
    });
  }
  if (iteration_ < burn_in_) return;
  if (!moves_.path) turns_[kPathMove].clear();
  std::erase_if(turns_[kShiftMove],
                [&](const Turn& turn) { return !(turn.rival < 0 ? moves_.shift : moves_.swap); });
}

void CollapsedSampler::iterate(StepReport& report, int threads) {
  if (posterior_.size() < kSmallestLargeProblem) threads = 1;
  while (count(workers_) < threads) workers_.emplace_back(posterior_.size());
  Rng rng = stream(iteration_);
  choose_turns(rng);
  if (edges_) {
    sweep_edges(rng, report, threads);
  } else {
    gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads, relaxation());
    if (!free_blocks_.empty()) exchange_.sweep(graph_.expanded(), patch_, rng, threads);
    flip_junctions(rng, report);
    regraft_groups(rng, report);
    run_local_moves(kPathMove, rng.stream(kPathMove), report, threads);
  }
  if (whole_blocks_ && moves_.whole_block) whole_blocks_->run(rng, report, threads);
  if (tuner_.is_enabled()) redraw_random_clique(posterior_, graph_.expanded(), rng);
  if (local_tuner_.is_enabled() && !edges_) {
    run_local_moves(kShiftMove, rng.stream(kShiftMove), report, threads);
  } else {
    run_frame_moves(rng, report);
  }
  if (iteration_ < burn_in_ && !free_blocks_.empty()) tune(rng, threads);
}

void CollapsedSampler::tune(Rng& rng, int threads) {
  const auto ends_window = [&](std::initializer_list<int> sixteenths) {
    return std::any_of(sixteenths.begin(), sixteenths.end(),
                       [&](int part) { return iteration_ + 1 == burn_in_ * part / 16; });
  };
  const Survey::PriorOdds prior_odds = [&](int block) {
    const auto [prior, guess] = prior_terms(block);
    return (graph_.has(block) ? -1 : 1) * (prior - guess);
  };

  exchange_.learn();
  if (edges_) edges_->read_guesses();
  if (ends_window({1, 4})) {
    for (int k = 0; k < kMostClimbs && tuner_.climb(state_, posterior_, prior_odds); ++k) {
      draw_by_gibbs(posterior_, graph_.expanded(), 2, patch_, rng);
      exchange_.restart(graph_.expanded(), patch_, rng);
    }
  }
  tuner_.observe(posterior_);
  local_tuner_.observe(posterior_);
  if (!ends_window({2, 6, 11, 16})) return;
  if (edges_) edges_->schedule().adapt(posterior_.inverse_scale(), iteration_ + 1 == burn_in_);
  Forecast forecast = local_tuner_.is_enabled()
                          ? local_tuner_.rebuild(graph_, posterior_, prior_odds, threads)
                          : tuner_.rebuild(graph_, posterior_, prior_odds, schedule_);
  for (int k = 1; moves_.always_swap && tuner_.frame() && k < count(forecast.candidates); ++k) {
    forecast.rivalries.push_back(
        {forecast.candidates[k - 1].block, forecast.candidates[k].block, 0.25});
  }
  schedule_.adapt(forecast);
}

void CollapsedSampler::scatter_changed() {
  tuner_.set_data(posterior_);
}

void CollapsedSampler::transfer_tuning(Archive& archive) {
  archive("exchange", exchange_)("schedule", schedule_)("tuner", tuner_)("local_tuner",
                                                                         local_tuner_);
  if (edges_) archive("pair_schedule", edges_->schedule());
  if (!archive.loading()) return;
  tuner_.restore(problem_.partition, posterior_);
  if (edges_) edges_->read_guesses();
}

}  // namespace blockggm
