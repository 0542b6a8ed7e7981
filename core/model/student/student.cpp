#include "core/model/student/student.hpp"

#include "core/base/slice.hpp"
#include "core/base/special.hpp"
#include "core/graph/graph.hpp"
#include "core/kernel/dense.hpp"
#include "core/model/covariates/regression.hpp"
#include "core/model/normal.hpp"
#include "core/model/problem.hpp"
#include "core/model/products.hpp"
#include "core/model/summaries.hpp"

namespace blockggm {
namespace {

constexpr double kTailRate = 0.1;  // Of the prior of ν − 1.
constexpr double kStartingDegrees = 5;

struct StudentTotals {
  RunningMean degrees;
  RunningMean weights;
  RunningMean mean;

  void merge(const StudentTotals& other) {
    degrees.merge(other.degrees);
    weights.merge(other.weights);
    mean.merge(other.mean);
  }
  void transfer(Archive& archive) { archive("degrees", degrees)("weights", weights)("mean", mean); }
};

// Given the weights, the rows are Gaussian. With an unknown mean the sampler sees their scatter
// matrix about the weighted mean, so that μ is integrated out of its step. Covariates take the
// place of that mean.
class StudentModel final : public ObservationModel {
 public:
  StudentModel(const StudentData& data, const Problem& problem)
      : data_(&data),
        problem_(&problem),
        n_(static_cast<int>(data.rows.rows())),
        p_(static_cast<int>(data.rows.cols())),
        gaps_(find_gaps(data.rows)),
        rows_(data.rows.array().isNaN().select(0, data.rows)),
        mean_(Vector::Zero(p_)),
        centred_(n_, p_) {
    if (problem.covariates) regression_.emplace(*problem.covariates, p_);
    start_weights();
    set_scatter();
  }

  double degrees() const override {
    if (regression_) return static_cast<double>(n_ - regression_->mean().rows());
    return std::max(0, n_ - (has_mean() ? 1 : 0));
  }
  const Regression* regression() const override { return regression_ ? &*regression_ : nullptr; }
  const Matrix& scatter() const override { return scatter_; }

  bool update(const Matrix& precision, Rng& rng, int /*threads*/) override {
    if (n_ == 0) return false;
    if (has_mean()) {
      mean_ = weighted_mean() + draw_normal(weights_.sum() * precision, Vector::Zero(p_), rng);
    }
    if (regression_) means_ = regression_->draw_fitted(precision, rng);
    impute(precision, rng);
    const Graph graph = Graph::from_adjacency(precision);
    const Vector distances = squared_distances(precision, graph);
    redraw_tails_and_scale(distances, precision, graph.edges(), rng);
    for (int i = 0; i < n_; ++i) {
      weights_[i] = 2 * rng.gamma((tails_ + p_) / 2) / (tails_ + stretch_ * distances[i]);
    }
    set_scatter();
    return true;
  }

  std::optional<Rescaling> rescale(const Matrix& /*precision*/, Rng& /*rng*/) override {
    return Rescaling{Vector::Constant(p_, std::sqrt(stretch_)), {}};
  }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> values{{"degrees_of_freedom", {}, {tails_}}};
    if (has_mean())
      values.push_back(labelled("mean", {variable_axis(problem_->variables)}, in_units(mean_)));
    return values;
  }

  void accumulate(const Matrix& /*precision*/, double weight) override {
    totals_.degrees.add(Vector::Constant(1, tails_), weight);
    totals_.weights.add(weights_, weight);
    if (has_mean() && n_ > 0) totals_.mean.add(in_units(weighted_mean()), weight);
  }
  Record totals() const override { return save(totals_); }

  // The missing cells are saved, for the next draw of the mean is given them.
  void transfer(Archive& archive) override {
    std::vector<double> imputed;
    for (const auto& [i, cells] : gaps_) {
      for (const int j : cells) imputed.push_back(rows_(i, j));
    }
    archive("tails", tails_)("weights", weights_)("mean", mean_)("imputed", imputed);
    archive("scatter", scatter_)("totals", totals_);
    if (regression_) archive("regression", *regression_);
    std::size_t next = 0;
    for (const auto& [i, cells] : gaps_) {
      for (const int j : cells) rows_(i, j) = imputed.at(next++);
    }
  }

 private:
  bool has_mean() const { return data_->origin.size() > 0; }
  Vector in_units(const Vector& mean) const {
    return (data_->origin + mean).cwiseProduct(problem_->scale);
  }
  Vector weighted_mean() const {
    return multiply(weights_.transpose(), rows_).transpose() / weights_.sum();
  }

  // As if the columns were independent, so that the first graphs do not bend to the outliers.
  void start_weights() {
    Vector distances = Vector::Zero(n_);
    for (const auto& column : rows_.colwise()) {
      distances += (column / robust_deviation({column.begin(), column.end()})).cwiseAbs2();
    }
    weights_ = (tails_ + p_) / (tails_ + distances.array());
  }

  void set_scatter() {
    centred_.view() = rows_;
    if (regression_) centred_.view() = regression_->fit(rows_, weights_);
    if (has_mean() && n_ > 0) centred_.view().rowwise() -= weighted_mean().transpose();
    centred_.view().array().colwise() *= weights_.array().sqrt();
    scatter_ = scatter_of(centred_.view());
  }

  // √τ (y − μ) has precision K.
  void impute(const Matrix& precision, Rng& rng) {
    NormalSampler sampler;
    Vector row(p_);
    for (const auto& [i, cells] : gaps_) {
      if (regression_) mean_ = means_.row(i);
      const double root = std::sqrt(weights_[i]);
      row = root * (rows_.row(i).transpose() - mean_);
      sampler.complete(precision, cells, row, rng);
      for (const int j : cells) rows_(i, j) = mean_[j] + row[j] / root;
    }
  }

  /// δ_i = (y_i − μ)ᵀ K (y_i − μ).
  Vector squared_distances(const Matrix& precision, const Graph& graph) {
    if (regression_) {
      centred_.view() = rows_ - means_;
    } else {
      centred_.view() = rows_.rowwise() - mean_.transpose();
    }
    Vector distances = Vector::Zero(n_);
    PaddedMatrix product(n_, 1);
    for (int j = 0; j < p_; ++j) {
      const std::span<const int> neighbours = graph.neighbours(j);
      const Vector entries = precision(neighbours, j);
      kernels().combine_columns(centred_.data(), centred_.stride(), n_, neighbours.data(),
                                entries.data(), count(neighbours), product.data());
      const auto own = centred_.view().col(j);
      distances += own.cwiseProduct(product.view().col(0) + precision(j, j) * own);
    }
    return distances.cwiseMax(0);
  }

  // The weights fix both ν and the scale of K closely, and are fixed by them. So they are
  // integrated out here, where ν is redrawn and K becomes c K. The factor c^(p b/2 + edges) is the
  // G-Wishart's with the Jacobian of K's free entries.
  void redraw_tails_and_scale(const Vector& distances, const Matrix& precision, int edges,
                              Rng& rng) {
    const double trace = precision.cwiseProduct(problem_->inverse_scale).sum();
    const double power = p_ * (problem_->shape + n_) / 2 + edges;
    const auto log_density = [&](double log_excess, double log_stretch) {
      const double nu = 1 + std::exp(log_excess);
      const double c = std::exp(log_stretch);
      double sum = 0;
      for (const double distance : distances) sum += std::log1p(c * distance / nu);
      return n_ * (log_gamma((nu + p_) / 2) - log_gamma(nu / 2) - p_ * std::log(nu) / 2) -
             (nu + p_) / 2 * sum + power * log_stretch - c * trace / 2 + 2 * log_excess -
             kTailRate * nu;
    };
    const double width = std::min(6.0, 30 / std::sqrt(n_));
    const double log_excess = slice_step(
        std::log(tails_ - 1), [&](double x) { return log_density(x, 0); }, rng, 3 * width);
    tails_ = 1 + std::exp(log_excess);
    stretch_ = std::exp(slice_step(
        0, [&](double x) { return log_density(log_excess, x); }, rng, width));
  }

  const StudentData* data_;
  const Problem* problem_;
  int n_;
  int p_;
  Gaps gaps_;

  Matrix rows_;  // With the gaps imputed.
  Vector mean_;
  std::optional<Regression> regression_;
  Matrix means_;  // With covariates: those of all the rows, during an update.
  Vector weights_;
  double tails_ = kStartingDegrees;
  double stretch_ = 1;  // c, from update() to rescale().
  Matrix scatter_;
  PaddedMatrix centred_;
  StudentTotals totals_;
};

}  // namespace

std::unique_ptr<ObservationModel> StudentData::make_model(const Problem& problem) const {
  return std::make_unique<StudentModel>(*this, problem);
}

std::vector<LabelledArray> StudentData::summarise(const Problem& problem,
                                                  std::span<const Record> totals) const {
  const auto pooled = pool_totals<StudentTotals>(totals);
  if (pooled.degrees.weight() == 0 || rows.rows() == 0) return {};
  Axis row = numbered_axis("row", rows.rows());
  for (double& number : row.values) ++number;
  std::vector<LabelledArray> arrays{labelled("degrees_of_freedom", {}, pooled.degrees.mean()),
                                    labelled("row_weight", {row}, pooled.weights.mean())};
  if (origin.size() > 0)
    arrays.push_back(labelled("mean", {variable_axis(problem.variables)}, pooled.mean.mean()));
  return arrays;
}

}  // namespace blockggm
