#pragma once

#include "core/rows/mean.hpp"
#include "core/rows/observation_model.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// An observation model whose rows are a Mean plus noise of the precision K. It carries the terms'
/// parameters, totals and state with its own, so a subclass calls each function that it overrides.
class Noise : public ObservationModel {
 public:
  const Matrix& scatter() const override { return scatter_; }

  LinkingTerm* linking_term() const final { return mean_.linking_term(); }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> values;
    mean_.add_parameters(values);
    return values;
  }
  void accumulate(const Matrix& /*precision*/, const Eigen::Ref<const Matrix>& covariance,
                  double weight) override {
    add_row_covariance(mean_.accumulate(covariance, weight, totals_), weight);
  }
  Record totals() const final { return totals_.saved(); }
  void restore_totals(const Record& totals) final { totals_ = ModelTotals({&totals, 1}); }
  void transfer(Archive& archive) override {
    archive("scatter", scatter_);
    mean_.transfer(archive);
  }

 protected:
  explicit Noise(Mean mean) : mean_(std::move(mean)) {}

  virtual void add_row_covariance(const Matrix& covariance, double weight) {
    totals_.add("covariance", covariance, weight);
  }

  Mean mean_;
  Matrix scatter_;
  ModelTotals totals_;
};

/// The posterior mean of a row's covariance in the data's units, as the array `name`, if `totals`
/// have it. Up to format 3 they did not.
inline std::vector<LabelledArray> summarise_covariance(const char* name, const RowFrame& frame,
                                                       const ModelTotals& totals) {
  const Matrix mean = totals.mean("covariance");
  if (mean.size() == 0) return {};
  return {labelled(name, square_axes("variable", frame.variables),
                   mean.cwiseProduct(frame.scale.lazyProduct(frame.scale.transpose())))};
}

}  // namespace blockggm
