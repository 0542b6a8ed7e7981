#include "core/sampler/edges/edge_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/parallel.hpp"

namespace blockggm {
namespace {

// These decide only the speed of mixing.
constexpr double kMostRelocations = 12;  // In a visit, on average.
// An edge with smaller odds is flipped less often, in both directions alike: a flip is dear, and
// such an edge's probability comes from its odds and not from its flips.
constexpr double kRareOdds = 0.2;
constexpr double kLeastShare = 0.2;

}  // namespace

EdgeSweep::EdgeSweep(ChainGraph& graph, Precision& posterior, Exchange& exchange,
                     const MovePlan& plan)
    : graph_(&graph),
      precision_(&posterior),
      exchange_(&exchange),
      plan_(&plan),
      pair_move_(posterior_),
      pair_exchange_(auxiliary_),
      schedule_(posterior.inverse_scale()),
      fixed_guesses_(Matrix::Constant(posterior.size(), posterior.size(), -HUGE_VAL)),
      guesses_(posterior.size(), 1),
      priors_(posterior.size(), 1),
      odds_(posterior.size(), 1),
      passing_(posterior.size()) {
  std::fill_n(guesses_.data(), guesses_.stride(), -HUGE_VAL);
  read_guesses();
}

void EdgeSweep::read_guesses() {
  for (const int edge : graph_->free_blocks()) {
    const auto [i, j] = graph_->graph().partition().blocks()[edge];
    fixed_guesses_(i, j) = fixed_guesses_(j, i) =
        -exchange_->closed_form().log_scale(i, j) - exchange_->offset(edge);
  }
}

void EdgeSweep::run(bool moves_pairs, bool learns, Rng& rng, StepReport& report, int threads) {
  const int p = precision_->size();
  moves_pairs_ = moves_pairs;
  learns_ = learns;
  report_ = &report;
  report.edges.was_present.resize(p, p);
  report.edges.drift.resize(p, p);
  posterior_.begin(*precision_, threads > 1);
  auxiliary_.begin(exchange_->auxiliary(), threads > 1);
  run_with_helpers(
      threads,
      [&] {
        for (int node = 0; node < p; ++node) visit(node, rng);
        posterior_.end();
        auxiliary_.end();
      },
      [&] { return auxiliary_.help() || posterior_.help(); });
  report.proposals += 2 * count(graph_->free_blocks());
}

inline double EdgeSweep::guess(int other) const {
  const Vector& units = graph_->log_units();
  return own_term_ + fixed_guesses_(other, node_) +
         (units.size() > 0 ? units[other] + units[node_] : 0) -
         exchange_->closed_form().log_unit_ratio(common_[other]);
}

inline void EdgeSweep::write_guess(int other) {
  guesses_(other, 0) = is_member_[other] != 0 ? -HUGE_VAL : guess(other);
}

double EdgeSweep::log_odds(int member) const {
  return neighbourhood_.log_gain(member) + guess(member) + graph_->prior().log_odds(block(member));
}

void EdgeSweep::flip(int other) {
  graph_->flip(block(other));
  is_member_[other] ^= 1;
  write_guess(other);
  for (const int node : graph_->graph().expanded().neighbours(other)) {
    if (node == node_) continue;
    common_[node] += is_member_[other] != 0 ? 1 : -1;
    write_guess(node);
  }
}

double EdgeSweep::correction(int other, bool is_present, Rng& rng) {
  const double surprise =
      -pair_exchange_.propose(graph_->graph().expanded(), other, is_present, rng) -
      exchange_->offset(block(other));
  if (learns_) exchange_->note(block(other), surprise);
  return -surprise;
}

Decision EdgeSweep::decide(std::span<const int> edges, double log_ratio, Rng& rng) {
  const double passing = acceptance_probability(log_ratio);
  if (!rng.bernoulli(passing)) return {false, passing, {}};
  const BlockGraph& graph = graph_->graph();
  const auto carry_across = [&](int edge) {
    const auto [node, other] = graph.partition().blocks()[edge];
    pair_exchange_.begin(node_ = node);
    const double excess = correction(other, !graph.has(edge), rng);
    pair_exchange_.accept(rng);
    graph_->flip(edge);
    pair_exchange_.end(graph.expanded(), rng);
    return graph.has(edge) ? excess : -excess;
  };
  double log_second = 0;
  for (const int edge : edges) log_second += carry_across(edge);
  const double second = acceptance_probability(log_second);
  const bool accepted = rng.bernoulli(second);
  for (int k = count(edges) - 1; k >= 0; --k) {
    accepted ? graph_->flip(edges[k]) : void(carry_across(edges[k]));
  }
  return {accepted, passing + second - 1, {}};
}

void EdgeSweep::visit(int node, Rng& rng) {
  const Graph& graph = graph_->graph().expanded();
  const int p = graph.nodes();
  node_ = node;
  posterior_.loosen_if_needed(node);
  posterior_.take_out(node);
  pair_exchange_.begin(node);

  own_term_ = 0.5 * std::log(2 * std::numbers::pi / posterior_.inverse_scale()(node, node));
  common_.assign(p, 0);
  is_member_.assign(p, 0);
  for (const int member : graph.neighbours(node)) {
    is_member_[member] = 1;
    for (const int other : graph.neighbours(member)) ++common_[other];
  }
  for (int other = 0; other < p; ++other) guesses_(other, 0) = guess(other);
  for (const int member : graph.neighbours(node)) guesses_(member, 0) = -HUGE_VAL;
  std::copy_n(is_member_.data(), p, report_->edges.was_present.col(node).data());
  report_->edges.drift.col(node).setZero();

  if (moves_pairs_) {
    schedule_.draw(node, rng, order_);
    for (const int other : order_) move_pair(other, rng);
  }
  neighbourhood_.begin(posterior_, node, graph.neighbours(node));
  if (plan_->path) scan(rng);
  if (learns_) schedule_.observe_scan(node, passing_.data(), is_member_.data());
  if (plan_->relocation && rng.bernoulli(kMostRelocations / count(graph.neighbours(node)))) {
    order_.assign(graph.neighbours(node).begin(), graph.neighbours(node).end());
    rng.shuffle(order_);
    for (const int member : order_) relocate(member, rng);
  }
  neighbourhood_.draw(plan_->relaxation, rng);
  pair_exchange_.end(graph, rng);
}

bool EdgeSweep::confirm(int other, double weight, Rng& rng) {
  const bool is_present = is_member_[other] != 0;
  const double sign = is_present ? -1 : 1;
  const double second = acceptance_probability(sign * correction(other, !is_present, rng));
  report_->edges.drift(other, node_) += weight * sign * (second - 1);
  if (!rng.bernoulli(second)) return false;
  pair_exchange_.accept(rng);
  ++report_->accepted;
  return true;
}

void EdgeSweep::move_pair(int other, Rng& rng) {
  if (!is_free(other)) return;
  const double sign = is_member_[other] != 0 ? -1 : 1;
  double passing = 0;
  if (const auto against = pair_move_.propose(graph_->graph().expanded(), node_, other, rng)) {
    passing = acceptance_probability(
        sign * (guess(other) - own_term_ + graph_->prior().log_odds(block(other)) - *against));
  }
  ++report_->proposals;
  report_->edges.drift(other, node_) += sign * passing;
  if (learns_) schedule_.observe_pair(node_, other, passing);
  if (!rng.bernoulli(passing) || !confirm(other, 1, rng)) return;
  pair_move_.accept(rng);
  flip(other);
}

// One uniform number finds the next edge to pass the first stage: that at which the chance that all
// have failed so far drops below it.
void EdgeSweep::scan(Rng& rng) {
  const int p = precision_->size();
  double* drift = report_->edges.drift.col(node_).data();
  const double* odds = odds_.data();
  const auto score_from = [&](int first) {
    graph_->prior().log_odds_of_additions(node_, priors_.data());
    kernels().edge_odds(neighbourhood_.scores(guesses_.data(), priors_.data()), first, p,
                        odds_.data());
  };
  score_from(0);
  double level = rng.uniform();
  double unpassed = 1;
  for (int other = 0; other < p; ++other) {
    const bool is_present = is_member_[other] != 0;
    double passing = std::min(1.0, odds[other]);
    if (is_present && is_free(other)) passing = acceptance_probability(-log_odds(other));
    passing_[other] = passing;
    drift[other] += is_present ? -passing : passing;
    unpassed *= 1 - passing;
    if (unpassed >= level) continue;

    level = rng.uniform();
    unpassed = 1;
    const double own_odds = is_present ? std::exp(std::min(log_odds(other), 0.0)) : passing;
    const double share = std::clamp(own_odds / kRareOdds, kLeastShare, 1.0);
    if (!rng.bernoulli(share) || !confirm(other, 1 / share, rng)) continue;
    is_present ? neighbourhood_.remove(other) : neighbourhood_.add(other);
    flip(other);
    score_from(other + 1);
  }
}

// A Gibbs step among the places where the lifted edge would have odds above 1. The scan moves an
// edge to and from the others just as fast, by way of the graph without it.
void EdgeSweep::relocate(int member, Rng& rng) {
  if (!is_free(member)) return;
  const double own_odds = log_odds(member);
  if (!(own_odds > 0)) return;
  flip(member);
  guesses_(member, 0) = -HUGE_VAL;
  graph_->prior().log_odds_of_additions(node_, priors_.data());
  EdgeScores scores = neighbourhood_.scores_without(member, guesses_.data(), priors_.data());
  scores.shift = own_odds;
  scores.log_least = -own_odds;
  const int p = precision_->size();
  const double total = kernels().edge_odds(scores, 0, p, odds_.data());
  if (total == 0) return flip(member);

  auto drift = report_->edges.drift.col(node_);
  drift += odds_.view().col(0) * (1 / (1 + total));
  drift[member] -= total / (1 + total);
  double rest = rng.uniform() * (1 + total);
  int place = rest < total ? 0 : p;
  for (; place < p && rest >= odds_(place, 0); ++place) rest -= odds_(place, 0);
  if (place == p) return flip(member);

  double log_ratio = -correction(member, false, rng);
  pair_exchange_.accept(rng);
  log_ratio += correction(place, true, rng);
  const double second = acceptance_probability(log_ratio);
  drift[place] += second - 1;
  drift[member] -= second - 1;
  if (rng.bernoulli(second)) {
    neighbourhood_.remove(member);
    neighbourhood_.add(place);
    write_guess(member);
    ++report_->accepted;
  } else {
    place = member;
    pair_exchange_.propose(graph_->graph().expanded(), member, true, rng);
  }
  pair_exchange_.accept(rng);
  flip(place);
}

}  // namespace blockggm
