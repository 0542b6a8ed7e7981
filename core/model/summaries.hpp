#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"

// What the observation models share to keep running totals and report them.

namespace blockggm {

/// The weighted mean of a sequence of matrices.
class RunningMean {
 public:
  void add(const Matrix& value, double weight);
  void merge(const RunningMean& other) { add(other.mean_, other.weight_); }

  double weight() const { return weight_; }
  /// Empty while there is no weight.
  const Matrix& mean() const { return mean_; }
  void transfer(Archive& archive) { archive("weight", weight_)("mean", mean_); }

 private:
  double weight_ = 0;
  Matrix mean_;
};

/// Merges the saved totals of chains. A chain still in burn-in may have an empty record.
template <class Totals>
Totals pool_totals(std::span<const Record> records) {
  Totals pooled;
  for (const Record& record : records) {
    if (record.empty()) continue;
    Totals totals;
    load(record, totals);
    pooled.merge(totals);
  }
  return pooled;
}

}  // namespace blockggm
