#include "core/model/student/student.hpp"

#include "core/base/slice.hpp"
#include "core/base/special.hpp"
#include "core/graph/graph.hpp"
#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/posterior/diagnostics.hpp"
#include "core/rows/data_checks.hpp"
#include "core/rows/intercept.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

constexpr double kTailRate = 0.1;  // Of the prior of ν − 1.
constexpr double kStartingDegrees = 5;

/// What tells the rows' weights: times √τ_i, so many values of row i are standard normal.
struct RowSizes {
  Vector noise;   ///< δ_i.
  Vector hidden;  ///< The sum of squares of the mean's hidden values.
  double dimension;
  int set_aside = 0;  ///< The first rows, whose p values are all in `hidden`.

  /// The whole sum of squares, if K becomes `stretch` times K.
  double of(int row, double stretch) const { return stretch * noise[row] + hidden[row]; }
};

// Given the weights the rows are Gaussian, and the sampler sees their weighted scatter matrix.
// Missing cells are drawn afresh at each update, given the mean, so they are not state.
class StudentModel final : public Noise {
 public:
  StudentModel(const StudentData& data, const RowFrame& frame, Mean mean)
      : Noise(std::move(mean)),
        rows_(&data.rows),
        frame_(&frame),
        n_(static_cast<int>(data.rows.rows())),
        p_(static_cast<int>(data.rows.cols())),
        gaps_(find_gaps(data.rows)),
        residuals_(data.rows.array().isNaN().select(0, data.rows)) {
    if (data.origin.size() > 0 && n_ > 0)
      mean_.add(make_intercept(Vector::Ones(n_), frame, data.origin), true);
    start_weights();
    scatter_ = mean_.start(residuals_.view(), weights_);
  }

  double degrees() const override { return n_ - mean_.flat(); }

  bool update(const Matrix& precision, Rng& rng, int /*threads*/) override {
    if (n_ == 0) return false;
    mean_.draw(precision, rng);
    residuals_.view() = *rows_;
    mean_.take_from(residuals_.view(), gaps_, precision, weights_, rng);
    const Graph graph = Graph::from_adjacency(precision);
    const RowSizes sizes = row_sizes(precision, graph);
    redraw_tails_and_scale(sizes, precision, graph.edges(), rng);
    for (int i = 0; i < n_; ++i) {
      const double dimension = i < sizes.set_aside ? p_ : sizes.dimension;
      weights_[i] = 2 * rng.gamma((tails_ + dimension) / 2) / (tails_ + sizes.of(i, stretch_));
    }
    scatter_ = mean_.refit(residuals_.view(), weights_, stretch_ * precision, rng);
    return true;
  }

  std::optional<Rescaling> rescale(const Matrix& /*precision*/, Rng& /*rng*/) override {
    return Rescaling{Vector::Constant(p_, std::sqrt(stretch_)), {}};
  }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> values = Noise::parameters();
    values.insert(values.begin(), {"degrees_of_freedom", {}, {tails_}});
    return values;
  }

  void accumulate(const Matrix& precision, const Eigen::Ref<const Matrix>& covariance,
                  double weight) override {
    Noise::accumulate(precision, covariance, weight);
    totals_.add("degrees", Vector::Constant(1, tails_), weight);
    totals_.add("weights", weights_, weight);
  }

  void transfer(Archive& archive) override {
    archive("tails", tails_)("weights", weights_)("scatter", scatter_);
    if (!mean_.transfer(archive)) fit_saved_cells(archive);
  }

 private:
  // Format 3 saved the missing cells, in place of the law of an intercept.
  void fit_saved_cells(Archive& archive) {
    std::vector<double> imputed;
    archive("imputed", imputed);
    residuals_.view() = *rows_;
    std::size_t next = 0;
    for (const auto& [i, cells] : gaps_) {
      for (const int j : cells) residuals_(i, j) = imputed.at(next++);
    }
    mean_.add_to(residuals_.view(), -1);
    mean_.fit(residuals_.view(), weights_);
  }

  // As if the columns were independent, so that the first graphs do not bend to the outliers.
  void start_weights() {
    Vector distances = Vector::Zero(n_);
    const auto rows = residuals_.view();
    for (const auto& column : rows.colwise()) {
      distances += (column / robust_deviation({column.begin(), column.end()})).cwiseAbs2();
    }
    weights_ = (tails_ + p_) / (tails_ + distances.array());
  }

  RowSizes row_sizes(const Matrix& precision, const Graph& graph) {
    const Matrix hidden = mean_.hidden();
    RowSizes sizes{squared_distances(precision, graph), Vector(n_),
                   static_cast<double>(p_ + hidden.cols()), mean_.set_aside()};
    sizes.hidden.tail(n_ - sizes.set_aside) = hidden.rowwise().squaredNorm();
    if (sizes.set_aside == 0) return sizes;
    sizes.noise.head(sizes.set_aside).setZero();
    sizes.hidden.head(sizes.set_aside) = linking_term()->sizes_set_aside(residuals_.view());
    return sizes;
  }

  /// δ_i = (y_i − μ)ᵀ K (y_i − μ).
  Vector squared_distances(const Matrix& precision, const Graph& graph) const {
    Vector distances = Vector::Zero(n_);
    PaddedMatrix product(n_, 1);
    for (int j = 0; j < p_; ++j) {
      const std::span<const int> neighbours = graph.neighbours(j);
      const Vector entries = precision(neighbours, j);
      kernels().combine_columns(residuals_.data(), residuals_.stride(), n_, neighbours.data(),
                                entries.data(), count(neighbours), product.data());
      const auto own = residuals_.view().col(j);
      distances += own.cwiseProduct(product.view().col(0) + precision(j, j) * own);
    }
    return distances.cwiseMax(0);
  }

  // The weights fix both ν and the scale of K closely, and are fixed by them. So they are
  // integrated out here, where ν is redrawn and K becomes c K. The factor c^(p b/2 + edges) is the
  // G-Wishart's with the Jacobian of K's free entries.
  void redraw_tails_and_scale(const RowSizes& sizes, const Matrix& precision, int edges, Rng& rng) {
    const Matrix coefficients = mean_.prior_rows();
    const double trace = precision.cwiseProduct(frame_->inverse_scale).sum() +
                         multiply(coefficients, precision).cwiseProduct(coefficients).sum();
    const int explained = n_ - sizes.set_aside;
    const double power =
        p_ * (frame_->shape + explained + static_cast<double>(coefficients.rows())) / 2 + edges;
    const auto log_density = [&](double log_excess, double log_stretch) {
      const double nu = 1 + std::exp(log_excess);
      const double c = std::exp(log_stretch);
      const auto of_rows = [&](int first, int end, double d) {
        double sum = 0;
        for (int i = first; i < end; ++i) sum += std::log1p(sizes.of(i, c) / nu);
        return (end - first) *
                   (log_gamma((nu + d) / 2) - log_gamma(nu / 2) - d * std::log(nu) / 2) -
               (nu + d) / 2 * sum;
      };
      return of_rows(0, sizes.set_aside, p_) + of_rows(sizes.set_aside, n_, sizes.dimension) +
             power * log_stretch - c * trace / 2 + 2 * log_excess - kTailRate * nu;
    };
    const double width = std::min(6.0, 30 / std::sqrt(n_));
    const double log_excess = slice_step(
        std::log(tails_ - 1), [&](double x) { return log_density(x, 0); }, rng, 3 * width);
    tails_ = 1 + std::exp(log_excess);
    stretch_ = std::exp(slice_step(
        0, [&](double x) { return log_density(log_excess, x); }, rng, width));
  }

  const Matrix* rows_;
  const RowFrame* frame_;
  int n_;
  int p_;
  Gaps gaps_;

  PaddedMatrix residuals_;  // During an update.
  Vector weights_;
  double tails_ = kStartingDegrees;
  double stretch_ = 1;  // c, from update() to rescale().
};

}  // namespace

const RowModel StudentData::kRowModel{"student", "Student-t", "outliers and heavy tails", true,
                                      false};

// An outlier would inflate a standard deviation, and so change what the prior says of all the rest.
StudentData StudentData::prepare(GatheredRows& rows, const Preparation& preparation,
                                 RowFrame& frame, Findings& findings) {
  StudentData data{std::move(rows.kept), {}};
  const auto n = static_cast<double>(data.rows.rows());
  check_collinearity(rows.complete, n, preparation.rounding, frame.variables, findings);
  Vector variances(data.rows.cols());
  const bool has_mean = preparation.center && rows.fitted == 0;
  if (has_mean) data.origin.setZero(data.rows.cols());
  for (int j = 0; j < data.rows.cols(); ++j) {
    std::vector<double> observed(data.rows.col(j).begin(), data.rows.col(j).end());
    std::erase_if(observed, [](double value) { return std::isnan(value); });
    const double median = has_mean && !observed.empty() ? quantile(observed, 0.5) : 0;
    for (double& value : observed) value -= median;
    const double deviation = robust_deviation(std::move(observed));
    if (preparation.scale) frame.scale[j] = deviation;
    variances[j] = std::pow(deviation / frame.scale[j], 2);
    data.rows.col(j) = (data.rows.col(j).array() - median) / frame.scale[j];
    if (has_mean) data.origin[j] = median / frame.scale[j];
  }
  check_prior_scale(frame, variances, n, findings, !preparation.scale);
  return data;
}

std::unique_ptr<ObservationModel> StudentData::make_model(const RowFrame& frame, Mean mean) const {
  return std::make_unique<StudentModel>(*this, frame, std::move(mean));
}

std::vector<LabelledArray> StudentData::summarise(const RowFrame& frame,
                                                  const ModelTotals& totals) const {
  const Matrix weights = totals.mean("weights");
  if (weights.size() == 0) return {};
  Axis row = numbered_axis("row", rows.rows());
  for (double& number : row.values) ++number;
  std::vector<LabelledArray> arrays{labelled("degrees_of_freedom", {}, totals.mean("degrees")),
                                    labelled("row_weight", {row}, weights)};
  summarise_intercept(frame, totals, arrays);
  std::ranges::move(summarise_covariance("scale_matrix_mean", frame, totals),
                    std::back_inserter(arrays));
  return arrays;
}

}  // namespace blockggm
