#include "core/model/gaussian/adjusted.hpp"

#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

// Missing cells are drawn afresh at each update, given the mean, so they are not state.
class AdjustedModel final : public Noise {
 public:
  AdjustedModel(const Matrix& rows, Mean mean)
      : Noise(std::move(mean)),
        rows_(&rows),
        gaps_(find_gaps(rows)),
        residuals_(rows.array().isNaN().select(0, rows)) {
    scatter_ = mean_.fit(residuals_);
  }

  double degrees() const override { return static_cast<double>(rows_->rows() - mean_.flat()); }

  bool update(const Matrix& precision, Rng& rng, int /*threads*/) override {
    mean_.draw(precision, rng);
    residuals_ = *rows_;
    mean_.add_to(residuals_, -1);
    impute(gaps_, precision, {}, residuals_, rng);
    scatter_ = mean_.refit(residuals_, {}, precision, rng);
    return true;
  }

 private:
  const Matrix* rows_;
  Gaps gaps_;
  Matrix residuals_;
};

}  // namespace

std::unique_ptr<ObservationModel> AdjustedData::make_model(const RowFrame& /*frame*/,
                                                           Mean mean) const {
  return std::make_unique<AdjustedModel>(rows, std::move(mean));
}

std::vector<LabelledArray> AdjustedData::summarise(const RowFrame& frame,
                                                   const ModelTotals& /*totals*/) const {
  return {labelled("missing_cells", {variable_axis(frame.variables)},
                   rows.array().isNaN().cast<double>().colwise().sum().transpose())};
}

Vector residual_variances(const Matrix& rows, int fitted) {
  const auto is_missing = rows.array().isNaN();
  const Eigen::ArrayXd degrees = (!is_missing).cast<double>().colwise().sum() - fitted;
  return is_missing.select(0, rows).colwise().squaredNorm().transpose().array() / degrees;
}

}  // namespace blockggm
