#include <algorithm>
#include <cmath>

#include "core/prior/learnt/group_moves.hpp"

namespace blockggm {
namespace {

/// Some variables, of which the first two are the anchors, and for each whether it is with the
/// second anchor and apart from the first.
struct Deal {
  std::vector<int> members;
  std::vector<std::uint8_t> sides;
};

/// Lifts the members, and puts them back in order. Unless the anchors stay together, each later one
/// would take a side in proportion to its gain there (Dahl and Newcomb 2022). With `rng` it does
/// so, and otherwise it takes the side that `deal` has. Returns the score gained, less the log
/// probability of dealing just so.
double deal_out(Placement& placement, Deal& deal, Rng* rng) {
  for (const int member : deal.members) placement.lift(member);
  const bool has_two_sides = deal.sides[1] != 0;
  std::array<int, 2> groups{};
  double weight = 0;
  for (int k = 0; k < count(deal.members); ++k) {
    placement.hold(deal.members[k]);
    if (k == 0 || (k == 1 && has_two_sides)) groups.at(k) = placement.vacant();
    if (k < 2 || !has_two_sides) {
      weight += placement.gain(groups.at(deal.sides[k]));
    } else {
      const double first = placement.gain(groups[0]);
      const double second = placement.gain(groups[1]);
      const double total =
          std::max(first, second) + std::log1p(std::exp(-std::abs(first - second)));
      if (rng != nullptr) deal.sides[k] = rng->bernoulli(std::exp(second - total)) ? 1 : 0;
      weight += total;
    }
    placement.put(groups.at(deal.sides[k]));
  }
  return weight;
}

/// Any other variable or, since groups that belong together have edges or neighbours in common, one
/// that is a step or two away. The choice must not depend on the partition.
int partner_of(int variable, const Graph& graph, Rng& rng) {
  int partner = variable;
  for (int steps = rng.below(3); steps > 0 && !graph.neighbours(partner).empty(); --steps) {
    const auto& neighbours = graph.neighbours(partner);
    partner = neighbours[rng.below(count(neighbours))];
  }
  const int p = graph.nodes();
  return partner != variable ? partner : (variable + 1 + rng.below(p - 1)) % p;
}

}  // namespace

int draw_by_score(std::span<double> scores, Rng& rng) {
  constexpr double kNegligible = -40;
  const double best = std::ranges::max(scores);
  double total = 0;
  for (double& score : scores)
    score = total += score - best > kNegligible ? std::exp(score - best) : 0;
  return static_cast<int>(std::ranges::lower_bound(scores, rng.uniform() * total) - scores.begin());
}

void redraw_group(Placement& placement, int variable, Rng& rng) {
  placement.lift(variable);
  const std::span<const int> groups = placement.groups();
  std::vector<double> gains(groups.size() + 1);
  const auto group_at = [&](int k) { return k < count(groups) ? groups[k] : placement.vacant(); };
  for (int k = 0; k < count(gains); ++k) gains[k] = placement.gain(group_at(k));
  placement.put(group_at(draw_by_score(gains, rng)));
}

void split_or_merge(Placement& placement, Rng& rng) {
  const int p = placement.variables();
  const int first = rng.below(p);
  const int second = partner_of(first, placement.graph(), rng);
  const std::vector<int>& numbers = placement.numbers();
  const bool are_apart = numbers[first] != numbers[second];
  // Whether they are to be apart is a fair coin, so a split is proposed as often as its merger.
  const bool will_be_apart = rng.bernoulli(0.5);
  if (!are_apart && !will_be_apart) return;

  Deal present;
  for (int j = 0; j < p; ++j) {
    const bool is_member = numbers[j] == numbers[first] || numbers[j] == numbers[second];
    if (is_member && j != first && j != second) present.members.push_back(j);
  }
  rng.shuffle(present.members);
  present.members.insert(present.members.begin(), {first, second});
  for (const int j : present.members) present.sides.push_back(numbers[j] != numbers[first] ? 1 : 0);
  Deal proposed{present.members, std::vector<std::uint8_t>(present.sides.size())};
  proposed.sides[1] = will_be_apart ? 1 : 0;

  const double weight = deal_out(placement, proposed, &rng);
  if (std::log(rng.uniform()) < weight - deal_out(placement, present, nullptr))
    deal_out(placement, proposed, nullptr);
}

}  // namespace blockggm
