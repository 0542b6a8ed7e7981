#include "core/model/gaussian/adjusted.hpp"

#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {
namespace {

// Missing cells are drawn afresh at each update, given the mean, so they are not its state.
class AdjustedModel final : public Noise {
 public:
  AdjustedModel(Matrix rows, const Scatter& summed, Mean mean)
      : Noise(std::move(mean)),
        degrees_(static_cast<double>(rows.rows()) + summed.degrees - mean_.flat()),
        gaps_(find_gaps(rows)),
        rows_(std::move(rows)) {
    const Matrix stand_ins = rows_with_scatter(summed.scatter, summed.degrees);
    const double blank = summed.degrees - static_cast<double>(stand_ins.rows());
    const auto first = rows_.rows();
    rows_.conservativeResizeLike(Matrix::Zero(
        first + stand_ins.rows() + (blank > 0 ? mean_.most_hidden() : 0), rows_.cols()));
    rows_.middleRows(first, stand_ins.rows()) = stand_ins;
    beyond_rank_ = summed.scatter - scatter_of(stand_ins);
    residuals_ = rows_.array().isNaN().select(0, rows_);
    scatter_ = mean_.start(residuals_, {}, blank) + beyond_rank_;
  }

  double degrees() const override { return degrees_; }

  bool update(const Matrix& precision, Rng& rng, int /*threads*/) override {
    mean_.draw(precision, rng);
    residuals_ = rows_;
    mean_.take_from(residuals_, gaps_, precision, {}, rng);
    scatter_ = mean_.refit(residuals_, {}, precision, rng) + beyond_rank_;
    return true;
  }

 private:
  double degrees_;
  Gaps gaps_;
  Matrix rows_;
  Matrix beyond_rank_;  // What rounding has added to the sums that their rows cannot have given.
  Matrix residuals_;
};

}  // namespace

std::unique_ptr<ObservationModel> AdjustedData::make_model(const RowFrame& /*frame*/,
                                                           Mean mean) const {
  return make_adjusted_model(rows, {Matrix::Zero(rows.cols(), rows.cols()), blank.value_or(0)},
                             std::move(mean));
}

std::unique_ptr<ObservationModel> make_adjusted_model(Matrix rows, const Scatter& summed,
                                                      Mean mean) {
  return std::make_unique<AdjustedModel>(std::move(rows), summed, std::move(mean));
}

std::vector<LabelledArray> AdjustedData::summarise(const RowFrame& frame,
                                                   const ModelTotals& totals) const {
  std::vector<LabelledArray> arrays = GaussianData::summarise(frame, totals);
  arrays.push_back(labelled("missing_cells", {variable_axis(frame.variables)},
                            rows.array().isNaN().cast<double>().colwise().sum().transpose()));
  return arrays;
}

Vector residual_variances(const Matrix& rows, int fitted) {
  const auto is_missing = rows.array().isNaN();
  const Eigen::ArrayXd degrees = (!is_missing).cast<double>().colwise().sum() - fitted;
  return is_missing.select(0, rows).colwise().squaredNorm().transpose().array() / degrees;
}

}  // namespace blockggm
