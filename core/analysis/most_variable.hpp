#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "core/analysis/values/running_spread.hpp"

namespace blockggm {

/// The spread of a variable's values as they will be fitted. One that has no log is passed over.
struct FittedSpread : RunningSpread {
  bool logs = false;
  bool differences = false;
  double before = NAN;

  void add(double value) {
    if (logs) value = value > 0 ? std::log(value) : NAN;
    RunningSpread::add(differences ? value - std::exchange(before, value) : value);
  }
};

/// Chooses the variables of the largest variance, as they come one at a time. Of equal ones the
/// earlier is chosen. One that is constant, or missing in over half of the observations, never is.
class MostVariable {
 public:
  explicit MostVariable(int wanted) : wanted_(wanted) {}

  /// Returns the number of the variable that is now out of the running, which may be this one.
  std::optional<std::int64_t> offer(std::int64_t number, const RunningSpread& spread,
                                    std::int64_t observations);
  /// In increasing order.
  std::vector<std::int64_t> chosen() const;

 private:
  std::size_t wanted_;
  std::set<std::pair<double, std::int64_t>> leaders_;  // By minus the variance, and the number.
};

/// The positions of the `wanted` most variable of `columns`, in increasing order.
std::vector<int> most_variable(const std::vector<FittedSpread>& columns, std::int64_t observations,
                               int wanted);

}  // namespace blockggm
