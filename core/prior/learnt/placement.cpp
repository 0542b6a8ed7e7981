#include "core/prior/learnt/placement.hpp"

#include <numeric>

namespace blockggm {

Placement::Placement(GroupLearning learning, int variables, int most_groups)
    : prior_(learning, variables, most_groups),
      group_of_(variables),
      order_(variables),
      places_(variables),
      sizes_(variables),
      reach_(variables),
      edges_(static_cast<std::size_t>(variables) * variables) {}

void Placement::begin(const Graph& graph, const Partition& groups) {
  for (const int group : this->groups()) {
    for (const int other : this->groups()) edges(group, other) = 0;
  }
  graph_ = &graph;
  group_of_ = groups.numbers();
  used_ = groups.groups();
  std::iota(order_.begin(), order_.end(), 0);
  places_ = order_;
  std::ranges::fill(sizes_, 0);
  std::ranges::fill(reach_, 0);
  for (int j = 0; j < variables(); ++j) {
    ++sizes_[group_of_[j]];
    for (const int k : graph.neighbours(j)) {
      if (k < j || group_of_[k] != group_of_[j]) ++edges(group_of_[j], group_of_[k]);
    }
  }
}

void Placement::hold(int variable) {
  held_ = variable;
  for (const int group : groups()) reach_[group] = 0;
  for (const int k : graph_->neighbours(variable)) {
    if (group_of_[k] >= 0) ++reach_[group_of_[k]];
  }
}

void Placement::count_held(int group, int sign) {
  for (const int other : groups())
    edges(other, group) = edges(group, other) += sign * reach_[other];
  sizes_[group] += sign;
}

void Placement::exchange_places(int group, int place) {
  const int other = order_[place];
  std::swap(order_[places_[group]], order_[place]);
  std::swap(places_[group], places_[other]);
}

void Placement::lift(int variable) {
  const int group = std::exchange(group_of_[variable], -1);
  hold(variable);
  count_held(group, -1);
  if (sizes_[group] == 0) exchange_places(group, --used_);
}

void Placement::put(int group) {
  if (sizes_[group] == 0) exchange_places(group, used_++);
  count_held(group, 1);
  group_of_[held_] = group;
}

double Placement::gain(int group) {
  const int size = sizes_[group];
  if (size == 0) {
    double sum = prior_.log_found(used_);
    for (const int other : groups()) sum += between_(reach_[other], sizes_[other]);
    return sum;
  }
  const int* counts = &edges(group, 0);
  const int pairs = size * (size - 1) / 2;
  double sum = prior_.log_join(size) + within_(counts[group] + reach_[group], pairs + size) -
               (size > 1 ? within_(counts[group], pairs) : 0);
  for (const int other : groups()) {
    const int present = counts[other] + reach_[other];
    if (present == 0 || other == group) continue;
    sum += between_(present, (size + 1) * sizes_[other]) -
           between_(counts[other], size * sizes_[other]);
  }
  return sum;
}

double Placement::move(int variable, int group) {
  const int from = group_of_[variable];
  lift(variable);
  const double change = gain(group) - gain(from);
  put(group);
  return change;
}

}  // namespace blockggm
