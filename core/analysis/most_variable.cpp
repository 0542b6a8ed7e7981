#include "core/analysis/most_variable.hpp"

#include <algorithm>

#include "core/base/finding.hpp"

namespace blockggm {

std::optional<std::int64_t> MostVariable::offer(std::int64_t number, const RunningSpread& spread,
                                                std::int64_t observations) {
  if (!(spread.variance() > 0) || 2 * spread.size < observations) return number;
  leaders_.emplace(-spread.variance(), number);
  if (leaders_.size() <= wanted_) return std::nullopt;
  return leaders_.extract(std::prev(leaders_.end())).value().second;
}

std::vector<std::int64_t> MostVariable::chosen() const {
  std::vector<std::int64_t> numbers;
  numbers.reserve(leaders_.size());
  for (const auto& leader : leaders_) numbers.push_back(leader.second);
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

std::vector<int> most_variable(const std::vector<FittedSpread>& columns, std::int64_t observations,
                               int wanted) {
  MostVariable ranking(wanted);
  std::int64_t number = 0;
  for (const RunningSpread& column : columns) ranking.offer(number++, column, observations);
  const std::vector<std::int64_t> chosen = ranking.chosen();
  if (chosen.empty())
    throw Refusal("constant-column", "every variable is constant or mostly missing");
  return {chosen.begin(), chosen.end()};
}

}  // namespace blockggm
