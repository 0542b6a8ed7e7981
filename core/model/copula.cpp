#include "core/model/copula.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numeric>

#include "core/base/linear_algebra.hpp"
#include "core/graph/graph.hpp"
#include "core/model/latent_column.hpp"
#include "core/model/normal.hpp"
#include "core/model/parallel.hpp"
#include "core/model/products.hpp"
#include "core/model/summaries.hpp"

namespace blockggm {
namespace {

ColumnRanks rank_column(const Vector& column) {
  ColumnRanks ranks;
  auto& rows = ranks.rows;
  rows.resize(column.size());
  std::iota(rows.begin(), rows.end(), 0);
  const auto missing = std::stable_partition(rows.begin(), rows.end(),
                                             [&](int i) { return !std::isnan(column[i]); });
  std::stable_sort(rows.begin(), missing, [&](int i, int k) { return column[i] < column[k]; });
  const int observed = static_cast<int>(missing - rows.begin());
  for (int place = 1; place <= observed; ++place) {
    if (place == observed || column[rows[place]] != column[rows[place - 1]]) {
      ranks.level_ends.push_back(place);
    }
  }
  return ranks;
}

// The normal quantiles of the mid-ranks, and zero for a missing cell.
Matrix normal_scores(const CopulaData& data) {
  Matrix scores = Matrix::Zero(data.rows(), count(data.columns));
  for (int j = 0; j < scores.cols(); ++j) {
    const ColumnRanks& ranks = data.columns[j];
    for (int level = 0; level < ranks.levels(); ++level) {
      const int begin = ranks.level_begin(level);
      const int end = ranks.level_ends[level];
      const double score = -M_SQRT2 * boost::math::erfc_inv((begin + end + 0.0) / ranks.observed());
      for (int place = begin; place < end; ++place) scores(ranks.rows[place], j) = score;
    }
  }
  return scores;
}

// Sets of columns with no edge inside them, whose members can be updated at the same time.
std::vector<std::vector<int>> independent_sets(const Graph& graph) {
  std::vector<std::vector<int>> sets;
  std::vector<int> set_of(graph.nodes(), graph.nodes());
  for (int j = 0; j < graph.nodes(); ++j) {
    std::vector<bool> taken(graph.nodes() + 1);
    for (const int k : graph.neighbours(j)) taken[set_of[k]] = true;
    set_of[j] = static_cast<int>(std::find(taken.begin(), taken.end(), false) - taken.begin());
    if (set_of[j] == count(sets)) sets.emplace_back();
    sets[set_of[j]].push_back(j);
  }
  return sets;
}

// Ranks say nothing of the latent columns' means, so these are integrated out of the sampler's
// step: it sees the centred values, with n − 1 degrees of freedom.
class CopulaModel final : public ObservationModel {
 public:
  CopulaModel(const CopulaData& data, double shape, const Matrix& inverse_scale)
      : data_(&data), shape_(shape), inverse_scale_(&inverse_scale), latent_(normal_scores(data)) {
    centre_latent();
  }

  double degrees() const override { return data_->rows() - 1; }
  const Matrix& scatter() const override { return scatter_; }
  bool identifies_scale() const override { return false; }

  bool update(const Matrix& precision, Rng& rng, int threads) override {
    const Vector means = draw_normal(data_->rows() * precision, Vector::Zero(latent_.cols()), rng);
    latent_.rowwise() += means.transpose();
    const Graph graph = Graph::from_adjacency(precision);
    const Rng streams = rng.stream(rng());
    for (const std::vector<int>& set : independent_sets(graph)) {
      for_each_piece(count(set), data_->rows() < kFewestRowsForThreads ? 1 : threads, [&](int k) {
        update_column(set[k], graph.neighbours(set[k]), precision, streams.stream(set[k]));
      });
    }
    centre_latent();
    return true;
  }

  // Multiplying row and column j of K by s and dividing latent column j by s leaves the likelihood
  // as it is. Under the prior, s has density ∝ s^(b + degree − 1) exp(−s² K_jj D_jj / 2 − s c),
  // with c = Σ_{k≠j} K_jk D_jk. The draw is exact for c = 0, and a proposal otherwise.
  Vector rescale(const Matrix& precision, Rng& rng) override {
    const Matrix& inverse_scale = *inverse_scale_;
    Vector factors = Vector::Ones(precision.rows());
    for (int j = 0; j < factors.size(); ++j) {
      const double degree = static_cast<double>((precision.col(j).array() != 0).count() - 1);
      const double own = precision(j, j) * inverse_scale(j, j);
      const double cross = precision.col(j).cwiseProduct(factors).dot(inverse_scale.col(j)) - own;
      const double factor = std::sqrt(2 * rng.gamma(0.5 * (shape_ + degree)) / own);
      if (rng.uniform() < std::exp((1 - factor) * cross)) factors[j] = factor;
    }
    latent_ *= factors.cwiseInverse().asDiagonal();
    scatter_.array() /= Matrix(factors * factors.transpose()).array();
    return factors;
  }

  void accumulate(const Matrix& precision, double weight) override {
    const Matrix covariance = scatter_of(inverse_cholesky(precision));
    const Vector deviations = covariance.diagonal().cwiseSqrt();
    correlation_.add(covariance.cwiseQuotient(deviations * deviations.transpose()), weight);
  }
  Record totals() const override { return save(correlation_); }

  void transfer(Archive& archive) override {
    archive("latent", latent_)("scatter", scatter_)("correlation", correlation_);
  }

 private:
  static constexpr int kFewestRowsForThreads = 200;

  void centre_latent() {
    const Vector means = latent_.colwise().mean();
    latent_.rowwise() -= means.transpose();
    scatter_ = scatter_of(latent_);
  }

  // Given the rest, √K_jj · z_ij has unit variance and the mean −Σ_k K_jk z_ik / √K_jj.
  void update_column(int j, std::span<const int> neighbours, const Matrix& precision, Rng rng) {
    const double root = std::sqrt(precision(j, j));
    Vector means = Vector::Zero(latent_.rows());
    for (const int k : neighbours) means -= precision(k, j) / root * latent_.col(k);
    const std::span<const int> rows = data_->columns[j].rows;
    LatentColumn column(data_->columns[j], root * latent_(rows, j), means(rows));
    column.update(rng);
    latent_(rows, j) = column.values() * (1 / root);
  }

  const CopulaData* data_;
  double shape_;
  const Matrix* inverse_scale_;
  Matrix latent_;
  Matrix scatter_;
  RunningMean correlation_;
};

}  // namespace

CopulaData make_copula_data(const Matrix& table) {
  CopulaData data;
  for (int j = 0; j < table.cols(); ++j) data.columns.push_back(rank_column(table.col(j)));
  return data;
}

std::unique_ptr<ObservationModel> make_copula_model(const CopulaData& data, double shape,
                                                    const Matrix& inverse_scale) {
  if (data.rows() == 0) throw InputError("the copula model needs at least one row");
  return std::make_unique<CopulaModel>(data, shape, inverse_scale);
}

std::vector<LabelledArray> summarise_copula(const std::vector<std::string>& variables,
                                            std::span<const Record> totals) {
  const auto pooled = pool_totals<RunningMean>(totals);
  if (pooled.weight() == 0) return {};
  const Axis other{"variable_2", variables, {}};
  return {labelled("correlation", {variable_axis(variables), other}, pooled.mean())};
}

}  // namespace blockggm
