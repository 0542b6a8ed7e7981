#include "core/model/gaussian/incomplete.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.hpp"
#include "core/kernel/products.hpp"
#include "core/model/gaussian/adjusted.hpp"
#include "core/rows/intercept.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

Vector missing_by_column(const IncompleteData& data) {
  return data.rows.array().isNaN().cast<double>().colwise().sum();
}

Vector observed_by_column(const IncompleteData& data) {
  const double rows = data.complete_count + static_cast<double>(data.rows.rows());
  return (rows - missing_by_column(data).array()).max(1);
}

// The incomplete rows less `origin`, with zeros in the missing cells.
Matrix observed_deviations(const IncompleteData& data, const Vector& origin) {
  return data.rows.array().isNaN().select(0, data.rows.rowwise() - origin.transpose());
}

// The means of the observed cells, or zeros if the mean is known. Sums about it lose no precision.
Vector origin_of(const IncompleteData& data) {
  Vector zeros = Vector::Zero(data.rows.cols());
  if (!data.centred) return zeros;
  const Vector sums = observed_deviations(data, zeros).colwise().sum();
  return (sums + data.complete_count * data.complete_mean).cwiseQuotient(observed_by_column(data));
}

Matrix complete_scatter_about(const IncompleteData& data, const Vector& origin) {
  const Vector offset = data.complete_mean - origin;
  const Matrix outer = offset * offset.transpose();
  return data.complete_scatter + data.complete_count * outer;
}

// Write a row as o + u, where o is zero in the missing cells and u in the others. Then its outer
// product is o oᵀ + C + Cᵀ with C = (o + u/2) uᵀ, which costs p for each missing cell.
struct ImputedSums {
  Vector cells;  // Σ u.
  Matrix cross;  // Σ C.
};

// Missing cells are drawn afresh at each update, so only their sums are state. With an unknown
// mean, the sampler sees the centred scatter matrix: the mean is integrated out of its step.
class IncompleteModel final : public Noise {
 public:
  IncompleteModel(const IncompleteData& data, const RowFrame& frame, Mean mean)
      : Noise(std::move(mean)),
        frame_(&frame),
        centred_(data.centred),
        rows_(data.complete_count + static_cast<double>(data.rows.rows())),
        origin_(origin_of(data)),
        observed_(observed_deviations(data, origin_).transpose()),
        observed_sum_(observed_.rowwise().sum() +
                      data.complete_count * (data.complete_mean - origin_)),
        observed_scatter_(complete_scatter_about(data, origin_) +
                          scatter_of(observed_.transpose())),
        gaps_(find_gaps(data.rows)),
        centre_(Vector::Zero(origin_.size())),
        sum_(observed_sum_) {
    scatter_ = observed_scatter_;
  }

  double degrees() const override { return rows_ - (centred_ ? 1 : 0); }

  bool update(const Matrix& precision, Rng& rng, int threads) override {
    if (centred_) centre_ = draw_normal(rows_ * precision, precision * sum_, rng);
    const Rng streams = rng.stream(rng());
    const int pieces = std::clamp(count(gaps_) / kRowsInPiece, 1, kMostPieces);
    std::vector<ImputedSums> sums(pieces);
    parallel_for(pieces, threads, [&](int piece, int /*thread*/) {
      sums[piece] = impute(precision, piece, pieces, streams.stream(piece));
    });
    sum_ = observed_sum_;
    scatter_ = observed_scatter_;
    for (const ImputedSums& part : sums) {
      sum_ += part.cells;
      scatter_ += part.cross + part.cross.transpose();
    }
    if (centred_) scatter_ -= Matrix(sum_ * sum_.transpose()) / rows_;
    return true;
  }

  std::vector<LabelledArray> parameters() const override {
    if (!centred_) return {};
    return {labelled("mean", {variable_axis(frame_->variables)}, in_data_units(centre_))};
  }

  void accumulate(const Matrix& precision, const Eigen::Ref<const Matrix>& covariance,
                  double weight) override {
    Noise::accumulate(precision, covariance, weight);
    if (centred_) totals_.add("", in_data_units(sum_ / rows_), weight);
  }

  void transfer(Archive& archive) override {
    archive("mean", centre_)("sum", sum_)("scatter", scatter_);
  }

 private:
  static constexpr int kRowsInPiece = 200;
  static constexpr int kMostPieces = 8;

  Vector in_data_units(const Vector& deviation) const {
    return (origin_ + deviation).cwiseProduct(frame_->scale);
  }

  // For rows first, first + step, ...: the missing cells m have precision K_mm and linear term
  // (K μ − K o)_m.
  ImputedSums impute(const Matrix& precision, int first, int step, Rng rng) const {
    const auto p = precision.rows();
    const Vector pull = precision * centre_;
    ImputedSums sums{Vector::Zero(p), Matrix::Zero(p, p)};
    Vector half(p);
    Vector room(p);
    NormalSampler sampler;
    for (int k = first; k < count(gaps_); k += step) {
      const int i = gaps_[k].first;
      const std::span<const int> gaps = gaps_[k].second;
      auto cells = room.head(count(gaps));
      for (int a = 0; a < count(gaps); ++a) {
        cells[a] = pull[gaps[a]] - precision.col(gaps[a]).dot(observed_.col(i));
      }
      sampler.draw(precision, gaps, cells.data(), rng);
      half = observed_.col(i);
      half(gaps) = 0.5 * cells;
      sums.cells(gaps) += cells;
      for (int a = 0; a < count(gaps); ++a) sums.cross.col(gaps[a]) += cells[a] * half;
    }
    return sums;
  }

  const RowFrame* frame_;
  bool centred_;
  double rows_;
  Vector origin_;    // Everything below is measured from it.
  Matrix observed_;  // The o of each incomplete row, one a column.
  Vector observed_sum_;
  Matrix observed_scatter_;
  Gaps gaps_;

  Vector centre_;
  Vector sum_;
};

// The complete rows turn into their mean times √n, which alone bears on the intercept, and their
// scatter about it.
std::unique_ptr<ObservationModel> make_with_terms(const IncompleteData& data, const RowFrame& frame,
                                                  Mean mean) {
  const Vector origin = origin_of(data);
  Matrix rows = data.rows.rowwise() - origin.transpose();
  Vector ones = Vector::Ones(rows.rows());
  if (data.complete_count > 0) {
    const double root = std::sqrt(data.complete_count);
    ones.conservativeResizeLike(Vector::Constant(rows.rows() + 1, root));
    rows.conservativeResize(ones.size(), Eigen::NoChange);
    rows.bottomRows(1) = root * (data.complete_mean - origin).transpose();
  }
  if (data.centred) mean.add(make_intercept(std::move(ones), frame, origin), true);
  return make_adjusted_model(std::move(rows),
                             {data.complete_scatter, std::max(data.complete_count - 1, 0.0)},
                             std::move(mean));
}

}  // namespace

IncompleteData make_incomplete_data(GatheredRows& rows, bool centred) {
  return {static_cast<double>(rows.complete.rows()), rows.complete.mean(),
          rows.complete.data(true).scatter, std::move(rows.kept), centred};
}

Vector observed_variances(const IncompleteData& data) {
  const Vector origin = origin_of(data);
  const Vector squares = complete_scatter_about(data, origin).diagonal() +
                         observed_deviations(data, origin).colwise().squaredNorm().transpose();
  return squares.array() / (observed_by_column(data).array() - (data.centred ? 1 : 0));
}

void IncompleteData::divide(const Vector& scale) {
  complete_mean.array() /= scale.array();
  complete_scatter.array() /= Matrix(scale * scale.transpose()).array();
  rows.array().rowwise() /= scale.transpose().array();
}

std::unique_ptr<ObservationModel> IncompleteData::make_model(const RowFrame& frame,
                                                             Mean mean) const {
  const auto p = rows.cols();
  if (complete_mean.size() != p || complete_scatter.rows() != p || complete_scatter.cols() != p) {
    throw Refusal("bad-problem", "the complete and the incomplete rows differ in length");
  }
  if (mean.has_terms()) return make_with_terms(*this, frame, std::move(mean));
  return std::make_unique<IncompleteModel>(*this, frame, std::move(mean));
}

std::vector<LabelledArray> IncompleteData::summarise(const RowFrame& frame,
                                                     const ModelTotals& totals) const {
  const Axis axis = variable_axis(frame.variables);
  std::vector<LabelledArray> arrays = GaussianData::summarise(frame, totals);
  arrays.push_back(labelled("missing_cells", {axis}, missing_by_column(*this)));
  summarise_intercept(frame, totals, arrays);
  if (const Matrix mean = totals.mean(""); mean.size() > 0)
    arrays.push_back(labelled("mean", {axis}, mean));
  return arrays;
}

}  // namespace blockggm
