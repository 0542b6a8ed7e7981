#pragma once

#include <map>
#include <span>
#include <string>

#include "core/base/archive.hpp"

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

/// The running means that a noise and its mean terms keep in one chain. Their names are stored, and
/// one of them may be empty.
class ModelTotals {
 public:
  ModelTotals() = default;
  /// Pools the saved() totals of chains.
  explicit ModelTotals(std::span<const Record> chains);

  void add(const std::string& name, const Matrix& value, double weight) {
    means_[name].add(value, weight);
  }
  /// Empty if nothing was added.
  Matrix mean(const std::string& name) const;
  Record saved() const;

 private:
  std::map<std::string, RunningMean> means_;
};

}  // namespace blockggm
