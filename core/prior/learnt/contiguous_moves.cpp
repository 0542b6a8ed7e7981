#include <cmath>

#include "core/prior/learnt/group_moves.hpp"

namespace blockggm {
namespace {

/// Just after the last of the variables from `variable` on that share its group.
int end_of_run(const Placement& placement, int variable) {
  const std::vector<int>& numbers = placement.numbers();
  int end = variable + 1;
  while (end < count(numbers) && numbers[end] == numbers[variable]) ++end;
  return end;
}

void put_run(Placement& placement, int begin, int end, int group) {
  for (int j = begin; j < end; ++j) {
    placement.lift(j);
    placement.put(group);
  }
}

}  // namespace

void redraw_cut(Placement& placement, int variable, Rng& rng) {
  const int before = placement.numbers()[variable - 1];
  const int own = placement.numbers()[variable];
  const int end = end_of_run(placement, variable);
  const int target = own == before ? placement.vacant() : before;
  double change = 0;
  for (int j = variable; j < end; ++j) change += placement.move(j, target);
  if (!(std::log(rng.uniform()) < change)) put_run(placement, variable, end, own);
}

void slide_cuts(Placement& placement, Rng& rng) {
  std::vector<double> scores;
  for (int begin = 0, cut = end_of_run(placement, 0); cut < placement.variables();) {
    const int end = end_of_run(placement, cut);
    const int left = placement.numbers()[begin];
    const int right = placement.numbers()[cut];
    put_run(placement, begin + 1, cut, right);
    scores.assign(1, 0);
    for (int j = begin + 1; j < end - 1; ++j)
      scores.push_back(scores.back() + placement.move(j, left));
    begin += 1 + draw_by_score(scores, rng);
    put_run(placement, begin, end - 1, right);
    cut = end;
  }
}

void swap_extremes(Placement& placement, Rng& rng) {
  const int groups = count(placement.groups());
  if (groups != 1 && groups != placement.variables()) return;
  const auto swap = [&] {
    const bool is_single = placement.groups().size() == 1;
    double change = 0;
    for (int j = 1; j < placement.variables(); ++j)
      change += placement.move(j, is_single ? placement.vacant() : placement.numbers()[0]);
    return change;
  };
  if (!(std::log(rng.uniform()) < swap())) swap();
}

}  // namespace blockggm
