#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/base/special.hpp"
#include "core/prior/sparse/sparse_state.hpp"

namespace blockggm {

/// The log probability of a sparse block's set of edges, at given θ, α and β. It remembers the
/// log Γ that it has needed, for moves of groups ask for the same ones many times.
class BlockScore {
 public:
  void reset(double theta, const BlockDensity& density) {
    log_linked_ = std::max(std::log(theta), -kCertainLogOdds);
    log_empty_ = std::max(std::log1p(-theta), -kCertainLogOdds);
    density_ = density;
    terms_.clear();
  }

  /// For `present` of `possible` > 0 edges.
  double operator()(int present, int possible) {
    if (present == 0) return log_empty_;
    if (possible >= count(terms_)) terms_.resize(possible + 1);
    const int absent = possible - present;
    const double sum = terms_[present].present + terms_[absent].absent + terms_[possible].possible;
    return std::isnan(sum) ? work_out(present, absent) : sum;
  }

 private:
  /// By number of edges. NaN until needed.
  struct Terms {
    double present = std::nan("");
    double absent = std::nan("");
    double possible = std::nan("");
  };

  double work_out(int present, int absent) {
    double& first = terms_[present].present;
    double& second = terms_[absent].absent;
    double& third = terms_[present + absent].possible;
    if (std::isnan(first)) first = log_gamma(density_.alpha + present);
    if (std::isnan(second)) second = log_gamma(density_.beta + absent);
    if (std::isnan(third)) third = log_linked_ - density_.log_normaliser(present + absent);
    return first + second + third;
  }

  double log_linked_ = 0;
  double log_empty_ = 0;
  BlockDensity density_;
  std::vector<Terms> terms_;
};

}  // namespace blockggm
