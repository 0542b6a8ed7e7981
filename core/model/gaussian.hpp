#pragma once

#include "core/model/observation_model.hpp"

namespace blockggm {

/// Complete Gaussian rows, reduced to their sufficient statistics.
struct GaussianData {
  Matrix scatter;      ///< U = YᵀY.
  double degrees = 0;  ///< The number of rows, less one if they were centred.

  void transfer(Archive& archive) { archive("scatter", scatter)("degrees", degrees); }
};

/// The model with no unknowns of its own. `data` must outlive it.
class GaussianModel final : public ObservationModel {
 public:
  explicit GaussianModel(const GaussianData& data) : data_(&data) {}

  double degrees() const override { return data_->degrees; }
  const Matrix& scatter() const override { return data_->scatter; }

 private:
  const GaussianData* data_;
};

}  // namespace blockggm
