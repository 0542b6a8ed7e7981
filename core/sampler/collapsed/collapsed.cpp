#include "core/sampler/collapsed/collapsed.hpp"

#include <algorithm>

#include "core/gwishart/cliques.hpp"

namespace blockggm {

CollapsedSampler::CollapsedSampler(const SamplerInputs& inputs, const MovePlan& plan)
    : Sampler(inputs),
      plan_(plan),
      exchange_(problem_, graph_.expanded(), settings_.refresh, patch_, rng_.stream("auxiliary")),
      schedule_(count(graph_.indicators()),
                // A sweep of single edges takes no turns, so only its shifts need a schedule.
                plan.sweeps_edges && !plan.keeps_frame ? std::span<const int>() : free_blocks_),
      tuner_(free_blocks_, plan.keeps_frame),
      link_workspace_(posterior_.size()) {
  if (problem_.sparse) links_.emplace(problem_, state_);
}

CollapsedSampler::PriorTerms CollapsedSampler::prior_terms(int block) const {
  return {state_.log_prior_ratio(block),
          (graph_.has(block) ? -1 : 1) * exchange_.guess(graph_, block)};
}

CollapsedSampler::PriorTerms CollapsedSampler::prior_terms(std::span<const int> blocks) {
  PriorTerms sum;
  for (int k = 0; k < count(blocks); ++k) {
    if (k > 0) state_.flip(blocks[k - 1]);
    const auto [prior, guess] = prior_terms(blocks[k]);
    sum = {sum.prior + prior, sum.guess + guess};
  }
  for (const int block : blocks.first(blocks.size() - 1)) state_.flip(block);
  return sum;
}

void CollapsedSampler::record(MoveKind kind, int block, const TurnResult& result,
                              StepReport& report) {
  const Decision& decision = result.decision;
  if (result.mobility) ++report.proposals;
  if (result.mobility && is_tuning()) {
    schedule_.observe(kind, {block, graph_.has(block), *result.mobility});
    if (decision.surprise) exchange_.note(block, *decision.surprise);
  }
  report.attempts.push_back({block, graph_.has(block), decision.acceptance});
  if (!decision.accepted) return;
  state_.flip(block);
  ++report.accepted;
}

void CollapsedSampler::walk_link(const Turn& turn, Rng& rng, StepReport& report, int threads) {
  const std::vector<int> edges = links_->edges_of(turn);
  if (edges.empty()) return;
  const auto [prior, guess] = prior_terms(edges);
  const BlockView view(graph_.expanded(), groups());
  link_path_.open(view, posterior_, {&turn.block, 1}, {}, patch_);
  const double log_ratio = link_path_.walk(patch_, turn.block, rng) + prior - guess;
  const Decision decision =
      exchange_.decide(view, {&turn.block, 1}, log_ratio, guess, link_workspace_, rng);
  ++report.proposals;
  if (report.edges.drift.size() > 0) {
    const double drift = (graph_.has(edges.front()) ? -1 : 1) * decision.acceptance;
    groups().for_each_edge(turn.block, [&](int i, int j) { report.edges.drift(i, j) += drift; });
  }
  if (!decision.accepted) return;
  link_path_.finish(patch_, rng);
  patch_.commit(posterior_, threads);
  exchange_.accept(link_workspace_, threads);
  for (const int edge : edges) state_.flip(edge);
  ++report.accepted;
}

bool CollapsedSampler::try_shift(const Turn& turn, Rng& rng, StepReport& report) {
  TurnResult result;
  if (rng.bernoulli(turn.chance(graph_.has(turn.block))) && !is_reserved(turn.block)) {
    const std::span block(&turn.block, 1);
    result = weigh(turn, shift_.propose(block, rng), [&](double log_ratio, double guess) {
      return confirm_shift(block, log_ratio, guess, rng);
    });
  }
  record(kShiftMove, turn.block, result, report);
  return result.decision.accepted;
}

Decision CollapsedSampler::shift_together(std::span<const int> blocks, Rng& rng,
                                          StepReport& report) {
  if (blocks.empty()) return {};
  const double log_weight = shift_.propose(blocks, rng);
  const auto [prior, guess] = prior_terms(blocks);
  const Decision decision = confirm_shift(blocks, log_weight + prior - guess, guess, rng);
  ++report.proposals;
  if (!decision.accepted) return decision;
  for (const int block : blocks) state_.flip(block);
  ++report.accepted;
  return decision;
}

bool CollapsedSampler::try_swap(const Turn& turn, Rng& rng, StepReport& report) {
  std::array blocks{turn.block, turn.rival};
  if (graph_.has(blocks[1])) std::swap(blocks[0], blocks[1]);
  const std::array before{graph_.has(blocks[0]), graph_.has(blocks[1])};
  const Decision decision =
      before[0] != before[1] ? shift_together(blocks, rng, report) : Decision{};
  for (const int k : {0, 1}) report.attempts.push_back({blocks[k], before[k], decision.acceptance});
  return decision.accepted;
}

void CollapsedSampler::shift(Rng& rng, StepReport& report, int /*threads*/) {
  const auto& frame = tuner_.frame();
  link_turns_.clear();
  if (frame && plan_.link_swap) links_->draw_swaps(rng, link_turns_);
  if (!frame || (turns_[kShiftMove].empty() && link_turns_.empty())) return;
  if (!shift_.begin(*frame, graph_, posterior_)) return;
  begin_shifts();
  const auto shifts_block = [&](const Turn& turn) {
    return shift_.settle(turn.rival < 0 ? try_shift(turn, rng, report)
                                        : try_swap(turn, rng, report));
  };
  const auto swaps_links = [&](const Turn& turn) {
    return shift_.settle(shift_together(links_->edges_of(turn), rng, report).accepted);
  };
  if (std::ranges::all_of(turns_[kShiftMove], shifts_block)) {
    std::ranges::all_of(link_turns_, swaps_links);
  }
  end_shifts();
  shift_.end(posterior_);
}

void CollapsedSampler::choose_turns(Rng& rng) {
  schedule_.draw(rng, turns_);
  if (!plan_.path) turns_[kPathMove].clear();
  std::erase_if(turns_[kShiftMove], [&](const Turn& turn) {
    return !(turn.rival < 0 ? plan_.shift || plan_.local_shift : plan_.swap);
  });
}

void CollapsedSampler::iterate(StepReport& report, int threads) {
  if (posterior_.size() < kSmallestLargeProblem) threads = 1;
  Rng rng = stream(iteration_);
  choose_turns(rng);
  move_locally(rng, report, threads);
  if (plan_.link_path) {
    links_->draw_paths(rng, link_turns_);
    for (const Turn& turn : link_turns_) walk_link(turn, rng, report, threads);
  }
  if (plan_.clique) redraw_random_clique(posterior_, graph_.expanded(), rng);
  shift(rng, report, threads);
  if (is_tuning() && !free_blocks_.empty()) tune(rng, threads);
}

void CollapsedSampler::tune(Rng& rng, int threads) {
  constexpr int kMostClimbs = 10;
  const Survey::PriorOdds prior_odds = [&](std::span<const int> blocks) {
    const auto [prior, guess] = prior_terms(blocks);
    return (graph_.has(blocks.front()) ? -1 : 1) * (prior - guess);
  };
  exchange_.learn();
  observe();
  if (plan_.climb && burn_in_.climbs_after(iteration_)) {
    for (int k = 0; k < kMostClimbs && tuner_.climb(state_, posterior_, prior_odds); ++k) {
      draw_by_gibbs(posterior_, graph_.expanded(), 2, patch_, rng);
      exchange_.restart(graph_.expanded(), patch_, rng);
    }
  }
  tuner_.observe(posterior_);
  if (!burn_in_.ends_window(iteration_)) return;
  Forecast forecast = end_window(prior_odds, threads);
  for (int k = 1; plan_.always_swap && tuner_.frame() && k < count(forecast.candidates); ++k) {
    forecast.rivalries.push_back(
        {forecast.candidates[k - 1].block, forecast.candidates[k].block, 0.25});
  }
  if (!plan_.swap) forecast.rivalries.clear();
  schedule_.adapt(forecast, plan_.shift || plan_.local_shift);
}

Forecast CollapsedSampler::end_window(const Survey::PriorOdds& prior_odds, int /*threads*/) {
  return tuner_.rebuild(graph_, posterior_, prior_odds, schedule_, [&](Survey& survey) {
    return plan_.link_swap ? links_->adapt(survey) : std::vector<int>();
  });
}

void CollapsedSampler::transfer_tuning(Archive& archive) {
  archive("exchange", exchange_)("schedule", schedule_);
  if (links_) archive("links", *links_);
  tuner_.transfer(archive, problem_.partition, posterior_);
}

}  // namespace blockggm
