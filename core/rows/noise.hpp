#pragma once

#include "core/rows/mean.hpp"
#include "core/rows/observation_model.hpp"

namespace blockggm {

/// An observation model whose rows are a Mean plus noise of the precision K. It carries the terms'
/// parameters, totals and state with its own, so a subclass calls each function that it overrides.
class Noise : public ObservationModel {
 public:
  const Matrix& scatter() const override { return scatter_; }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> values;
    mean_.add_parameters(values);
    return values;
  }
  void accumulate(const Matrix& /*precision*/, const Eigen::Ref<const Matrix>& covariance,
                  double weight) override {
    mean_.accumulate(covariance, weight, totals_);
  }
  Record totals() const final { return totals_.saved(); }
  void restore_totals(const Record& totals) final { totals_ = ModelTotals({&totals, 1}); }
  void transfer(Archive& archive) override {
    archive("scatter", scatter_);
    mean_.transfer(archive);
  }

 protected:
  explicit Noise(Mean mean) : mean_(std::move(mean)) {}

  Mean mean_;
  Matrix scatter_;
  ModelTotals totals_;
};

}  // namespace blockggm
