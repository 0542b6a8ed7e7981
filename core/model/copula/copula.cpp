#include "core/model/copula/copula.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/base/slice.hpp"
#include "core/base/special.hpp"
#include "core/graph/graph.hpp"
#include "core/kernel/dense.hpp"
#include "core/model/copula/latent_column.hpp"
#include "core/rows/data_checks.hpp"
#include "core/rows/intercept.hpp"
#include "core/rows/normal.hpp"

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
Matrix latent_start(const CopulaData& data) {
  Matrix scores = Matrix::Zero(data.rows(), count(data.columns));
  for (int j = 0; j < scores.cols(); ++j) {
    const ColumnRanks& ranks = data.columns[j];
    for (int level = 0; level < ranks.levels(); ++level) {
      const int begin = ranks.level_begin(level);
      const int end = ranks.level_ends[level];
      const double score = normal_quantile((begin + end) / (2.0 * ranks.observed()));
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
// step: it sees the centred values, with n − 1 degrees of freedom. Nor do they say anything
// of the scales, which roam over their prior. So the latent values are kept multiplied by the units
// w that standardise them, and what a sampler has learnt of K's size stays true.
//
// `latent_` holds residuals. Flat coefficients of column j, but for the constant's, are flat in
// units of the residuals' own deviation, which adds the factor U_jj^(−m/2) for m of them. That is a
// gamma mixture of exp(−t U_jj/2), so given t the latent values and the mean see K_jj + t in place
// of K_jj.
class CopulaModel final : public Noise {
 public:
  CopulaModel(const CopulaData& data, const RowFrame& frame, Mean mean)
      : Noise(std::move(mean)),
        data_(&data),
        frame_(&frame),
        latent_(latent_start(data)),
        means_(mean_.has_terms() ? latent_.rows() : 0, latent_.cols()),
        units_(Vector::Ones(latent_.cols())) {
    if (mean_.flat() == 0 && linking_term() == nullptr)
      mean_.add(make_intercept(Vector::Ones(data.rows()), frame), true);
    scatter_ = mean_.start(latent_.view());
  }

  double degrees() const override { return data_->rows() - mean_.flat(); }

  bool update(const Matrix& given, Rng& rng, int threads) override {
    Matrix precision = given;
    const double effects = mean_.flat_effects();
    for (int j = 0; effects > 0 && j < latent_.cols(); ++j)
      precision(j, j) += 2 * rng.gamma(effects / 2) / scatter_(j, j);
    linking_term() != nullptr ? update_linked_columns(precision, rng)
                              : update_columns(precision, rng, threads);
    scatter_ = mean_.refit(latent_.view(), {}, precision, rng);
    return true;
  }

  std::optional<Rescaling> rescale(const Matrix& precision, Rng& rng) override {
    for (int j = 0; j < units_.size(); ++j) redraw_unit(j, precision, rng);
    const Vector deviations = (scatter_.diagonal() / degrees()).cwiseSqrt();
    latent_.view() *= deviations.cwiseInverse().asDiagonal();
    scatter_.array() /= Matrix(deviations * deviations.transpose()).array();
    units_.array() /= deviations.array();
    mean_.standardise(deviations.cwiseInverse(), units_);
    return Rescaling{deviations, units_};
  }

  void transfer(Archive& archive) override {
    Noise::transfer(archive);
    Matrix latent = latent_.view();
    archive("latent", latent)("units", units_);
    if (archive.loading()) latent_ = PaddedMatrix(latent);
  }

 private:
  static constexpr int kFewestRowsForThreads = 200;

  void add_row_covariance(const Matrix& covariance, double weight) override {
    totals_.add("", to_correlation(covariance), weight);
  }

  // Both leave `latent_` as the deviations from a draw of the mean.

  void update_columns(const Matrix& precision, Rng& rng, int threads) {
    mean_.add_to(latent_.view(), 1);
    mean_.draw(precision, rng);
    mean_.add_to(latent_.view(), -1);
    if (means_.size() > 0) mean_.add_to(means_.setZero(), 1);
    const Graph graph = Graph::from_adjacency(precision);
    const Rng streams = rng.stream(rng());
    for (const std::vector<int>& set : independent_sets(graph)) {
      parallel_for(count(set), data_->rows() < kFewestRowsForThreads ? 1 : threads,
                   [&](int k, int /*thread*/) {
                     update_column(set[k], graph.neighbours(set[k]), precision,
                                   streams.stream(set[k]));
                   });
    }
  }

  void update_linked_columns(const Matrix& precision, Rng& rng) {
    const Vector no_weights;
    mean_.draw(precision, rng);
    mean_.take_from(latent_.view(), {}, precision, no_weights, rng);
    for (int j = 0; j < latent_.cols(); ++j) {
      const std::span<const int> rows = data_->columns[j].rows;
      const auto redraw = [&](IndependentCells& cells) {
        LatentColumn column(data_->columns[j], cells.values(rows), cells.means(rows),
                            cells.precisions(rows));
        column.update(rng);
        cells.values(rows) = column.values();
      };
      linking_term()->redraw_column(j, {latent_.view(), no_weights, precision}, redraw, rng);
    }
  }

  // Scaling row and column j of the prior's K, and latent column j inversely, changes w_j alone. It
  // has density ∝ w^(b + degree − 1) exp(−w² K_jj D_jj / 2 − w c), with c = Σ_{k≠j} K_jk D_jk w_k.
  // The gamma draw is exact for c = 0, and a proposal otherwise. The priors of a linking term
  // depend on w_j too.
  void redraw_unit(int j, const Matrix& precision, Rng& rng) {
    const double degree = static_cast<double>((precision.col(j).array() != 0).count() - 1);
    const double own = precision(j, j) * frame_->inverse_scale(j, j);
    const double cross =
        precision.col(j).cwiseProduct(units_).dot(frame_->inverse_scale.col(j)) - own * units_[j];
    if (const LinkingTerm* term = linking_term()) {
      const double start = std::log(units_[j]);
      const auto log_density = [&](double x) {
        const double w = units_[j] = std::exp(x);
        return (frame_->shape + degree) * x - w * (w * own / 2 + cross) +
               term->log_prior(j, units_);
      };
      units_[j] = std::exp(slice_step(start, log_density, rng, 1));
      return;
    }
    const double unit = std::sqrt(2 * rng.gamma(0.5 * (frame_->shape + degree)) / own);
    if (rng.uniform() < std::exp((units_[j] - unit) * cross)) units_[j] = unit;
  }

  // Given the rest, √K_jj · z_ij has unit variance and the mean −Σ_k K_jk z_ik / √K_jj.
  void update_column(int j, std::span<const int> neighbours, const Matrix& precision, Rng rng) {
    const double root = std::sqrt(precision(j, j));
    const Vector weights = precision(neighbours, j) / -root;
    PaddedMatrix means(latent_.rows(), 1);
    kernels().combine_columns(latent_.data(), latent_.stride(), latent_.rows(), neighbours.data(),
                              weights.data(), count(neighbours), means.data());
    if (means_.size() > 0) {
      latent_.view().col(j) += means_.col(j);
      means.view().col(0) += root * means_.col(j);
    }
    const std::span<const int> rows = data_->columns[j].rows;
    LatentColumn column(data_->columns[j], root * latent_.view()(rows, j), means.view()(rows, 0));
    column.update(rng);
    latent_.view()(rows, j) = column.values() * (1 / root);
    if (means_.size() > 0) latent_.view().col(j) -= means_.col(j);
  }

  const CopulaData* data_;
  const RowFrame* frame_;
  PaddedMatrix latent_;
  Matrix means_;  // Of the latent values, in an update. None for a constant, which ranks ignore.
  Vector units_;
};

}  // namespace

const RowModel CopulaData::kRowModel{"copula", "copula",
                                     "skewed, count, ordinal and binary columns", true, true};

CopulaData CopulaData::prepare(GatheredRows& rows, const Preparation& preparation, RowFrame& frame,
                               Findings& findings) {
  check_collinearity(rows.complete, static_cast<double>(rows.kept.rows()), preparation.rounding,
                     frame.variables, findings);
  const auto ignore = [&](const std::string& what, const std::string& setting) {
    findings.push_back(
        warning("unused-setting",
                "ranks have no " + what + ", so the copula always standardises its latent values",
                "`" + setting + "` has no effect here"));
  };
  if (!preparation.scale && !preparation.is_lenient) ignore("units", "no-scale");
  if (!preparation.center && !preparation.is_lenient) ignore("mean", "no-center");
  return make_copula_data(rows.kept);
}

CopulaData make_copula_data(const Matrix& table) {
  CopulaData data;
  for (int j = 0; j < table.cols(); ++j) data.columns.push_back(rank_column(table.col(j)));
  return data;
}

std::unique_ptr<ObservationModel> CopulaData::make_model(const RowFrame& frame, Mean mean) const {
  if (rows() < 2) throw Refusal("too-few-rows", "the copula model needs at least two rows");
  return std::make_unique<CopulaModel>(*this, frame, std::move(mean));
}

std::vector<LabelledArray> CopulaData::summarise(const RowFrame& frame, const ModelTotals& totals) {
  const Matrix correlation = totals.mean("");
  if (correlation.size() == 0) return {};
  return {labelled("correlation", square_axes("variable", frame.variables), correlation)};
}

}  // namespace blockggm
