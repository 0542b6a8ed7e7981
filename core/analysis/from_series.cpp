#include "core/analysis/from_series.hpp"

#include <fmt/format.h>

#include "core/analysis/panel/band.hpp"
#include "core/analysis/panel/design.hpp"
#include "core/analysis/panel/signs.hpp"
#include "core/analysis/panel/stationarity.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/data_checks.hpp"

namespace blockggm {
namespace {

constexpr int kFewestForBetween = 10;

/// A network beside the first, with its settings. A θ for each block is the first one's alone.
Problem further_network(const char* name, const ProblemSpec& spec, bool is_directed) {
  ProblemSpec own = spec;
  if (!own.theta.treats_blocks_alike()) own.theta = {};
  if (is_directed) {
    own.groups = Partition::from_labels(spec.groups ? spec.groups->labels() : spec.variables, true);
    own.block_prior = kSparseBlocks.name;
    own.learn_groups.reset();
  }
  Problem network = problem_without_data(own);
  const int p = count(spec.variables);
  network.observations = GaussianData{Matrix::Zero(p, p), 0};  // The first network's term has them.
  network.name = name;
  return network;
}

class PanelMaker {
 public:
  PanelMaker(const HeldRows& held, const ProblemSpec& spec, const Preparation& preparation,
             Problem& problem, Findings& findings)
      : held_(&held),
        spec_(&spec),
        model_(&find_row_model(spec.model)),
        preparation_(&preparation),
        problem_(&problem),
        findings_(&findings) {}

  void make(Matrix rows) {
    const bool has_constant = preparation_->center || model_->uses_only_ranks;
    std::optional<Covariates> covariates;
    if (!held_->used().columns.empty())
      covariates = make_covariates(held_->used(), has_constant, false, *findings_);
    panel_ = make_panel(spec_->panel, held_->timeline(), std::move(covariates), has_constant);
    require_rows(rows.rows());

    Matrix residuals = rows;
    variances_ = remove_first_fit(panel_, residuals, is_robust(), spec_->variables);
    if (!preparation_->is_lenient) review(residuals);
    if (model_->uses_only_ranks) {
      warn_of_separation(held_->used(), rows, spec_->variables, *findings_);
    } else {
      rows = std::move(residuals);
    }
    const int fitted = panel_.fitted(0);
    if (spec_->panel.lags > 0) link_rows(panel_, moments(), rows);
    set_observations({RowMoments(count(spec_->variables)), std::move(rows), std::max(fitted, 1)});
    add_between();
    if (panel_.has_lags()) {
      problem_->networks.push_back(further_network(kTemporalNetwork, *spec_, true));
      problem_->networks.back().scale = problem_->scale;
    }
    if (auto* data = std::get_if<AdjustedData>(&problem_->observations);
        data != nullptr && !data->rows.hasNaN())
      data->blank = panel_.sum_up(data->rows);
    problem_->panel = std::move(panel_);
  }

 private:
  const std::vector<Moment>& moments() const { return held_->timeline().moments; }
  bool is_robust() const { return model_->needs_all_rows && !model_->uses_only_ranks; }

  void require_rows(Eigen::Index rows) const {
    const int subjects = std::max(panel_.members.size, 1);
    if (rows - subjects < 2) {
      throw Refusal("too-few-rows",
                    fmt::format("{} has {} of {}, which leaves nothing to learn within them",
                                spec_->source, counted(rows, "row"), counted(subjects, "subject")),
                    "leave out `subject` if each has one row");
    }
    if (spec_->panel.lags == 0) return;
    const auto pairs = std::ranges::count(moments(), true, &Moment::follows);
    if (pairs < 2) {
      throw Refusal("too-few-rows",
                    fmt::format("{} has {} just after another of the same subject and day, and "
                                "lags need at least 2",
                                spec_->source, counted(pairs, "row")),
                    "leave out `day` if there is one row a day, and give that column as `time`");
    }
    findings_->push_back(
        note("lags", fmt::format("{} of {} follow another, and tell the temporal network and that "
                                 "within a row; the others open a run, and tell the means",
                                 pairs, counted(rows, "row"))));
  }

  void review(const Matrix& residuals) const {
    std::vector<int> kept = counting(residuals.rows());
    const bool has_lags = spec_->panel.lags > 0;
    const TableSketch sketch(has_lags ? residuals : recursive_residuals(residuals, moments(), kept),
                             [&](int row) { return held_->used().rows[kept[row]]; });
    ValueReview review{
        sketch,    spec_->source, spec_->variables, *spec_->places, ValueReview::Model::kRobust,
        *findings_};
    if (check_filtered_series(review)) return;
    if (has_lags) return check_stationarity(residuals, moments(), spec_->variables, *findings_);
    check_serial_dependence(review);
  }

  void set_observations(GatheredRows rows) {
    const auto n = static_cast<double>(rows.kept.rows());
    for (const auto& row : rows.kept.rowwise()) {
      if (const Vector cells = row; !cells.hasNaN())
        rows.complete.add({cells.data(), cells.data() + cells.size()});
    }
    if (model_->needs_all_rows) {
      problem_->observations = prepare_rows(*model_, rows, *preparation_, *problem_, *findings_);
      return;
    }
    if (rows.kept.hasNaN()) {
      check_collinearity(rows.complete, n, preparation_->rounding, spec_->variables, *findings_);
    } else {
      check_collinearity(reduce(rows, true), preparation_->rounding, spec_->variables, *findings_);
    }
    if (preparation_->scale) problem_->scale = variances_.cwiseSqrt();
    check_prior_scale(*problem_, variances_.cwiseQuotient(problem_->scale.cwiseAbs2()),
                      n - rows.fitted, *findings_, !preparation_->scale);
    AdjustedData data{std::move(rows.kept)};
    data.divide(problem_->scale);
    problem_->observations = std::move(data);
  }

  /// The means are scaled by their own spread, which is at least what the noise gives them.
  void add_between() {
    const int subjects = panel_.members.size;
    const Vector& within = problem_->scale;
    Vector scale = within;
    bool are_centred = false;
    if (model_->uses_only_ranks) {
      panel_.removed = Matrix();
      if (panel_.covariates) panel_.covariates->removed.setZero();
    } else if (subjects > 0) {
      const Vector chance = variances_ * panel_.members.sizes().cwiseInverse().mean();
      const Vector spread = panel_.removed.colwise().squaredNorm() / subjects;
      are_centred = subjects > 2 && (spread.array() < 0.01 * chance.array()).all();
      if (preparation_->scale) scale = spread.cwiseMax(chance).cwiseSqrt();
      // Such means were fitted beforehand, as under a flat prior.
      if (are_centred) scale = 100 * std::sqrt(subjects) * variances_.cwiseSqrt();
      panel_.removed *= within.cwiseInverse().asDiagonal();
    }
    panel_.between_units = within.cwiseQuotient(scale);
    if (!spec_->panel.subject.empty()) remark_on_subjects(are_centred);
    if (subjects < kFewestForBetween || are_centred) return;
    problem_->networks.push_back(further_network(kBetweenNetwork, *spec_, false));
    problem_->networks.back().scale = scale;
  }

  void remark_on_subjects(bool are_centred) const {
    const int subjects = std::max(panel_.members.size, 1);
    const std::string between =
        are_centred ? "their means are all alike, so there is no network between them"
        : subjects < kFewestForBetween
            ? fmt::format("a network between their means needs {}", kFewestForBetween)
            : fmt::format("the network '{}' is of their means", kBetweenNetwork);
    findings_->push_back(note("subjects", fmt::format("{} in {}: the first network is that within "
                                                      "them, and {}",
                                                      counted(subjects, "subject"),
                                                      in_quotes(spec_->panel.subject), between)));
    constexpr int kLongSeries = 100;
    if (!are_centred || !panel_.has_lags() || count(moments()) > kLongSeries * subjects) return;
    findings_->push_back(
        doubt("centred-series",
              "each subject's rows have been centred, which in short series biases "
              "a variable's effect on itself downwards",
              "give the values as they were measured"));
  }

  const HeldRows* held_;
  const ProblemSpec* spec_;
  const RowModel* model_;
  const Preparation* preparation_;
  Problem* problem_;
  Findings* findings_;
  Panel panel_;
  Vector variances_;  // Within subjects, in the data's units.
};

/// `covariates` had a constant first, and `regressors` are what the band leaves of the rest.
void restrict_to_band(Covariates& covariates, const Matrix& regressors, const Band& band) {
  const Matrix gram = scatter_of(regressors);
  const auto size = gram.rows();
  if (regressors.rows() < size + 2 ||
      !is_positive_definite(gram - 1e-9 * Matrix::Identity(size, size))) {
    throw Refusal(
        "redundant-covariate",
        fmt::format("inside the band from {} to {} the covariates' effects cannot be told, "
                    "as when one is constant in each series",
                    band.low, band.high),
        "keep in `covariates` only those that change from row to row");
  }
  const Matrix root = inverse_cholesky(gram).transpose();
  covariates.basis = multiply(regressors, root);
  covariates.to_effects = multiply(covariates.to_effects.rightCols(size), root);
}

/// Subjects whose gains differ make tails that are gone once each has been scaled.
void review_tails_again(const Matrix& series, const HeldRows& held, const ProblemSpec& spec,
                        Findings& findings) {
  std::erase_if(findings, [](const Finding& finding) {
    return finding.code == "heavy-tails" || finding.code == "far-row" || finding.code == "far-cell";
  });
  const TableSketch sketch(series, [&](int row) { return held.used().rows[row]; });
  const bool is_robust = find_row_model(spec.model).needs_all_rows;
  Findings found;
  ValueReview review{sketch,
                     spec.source,
                     spec.variables,
                     *spec.places,
                     is_robust ? ValueReview::Model::kRobust : ValueReview::Model::kGaussian,
                     found};
  check_far_values(review);
  check_tails(review);
  for (Finding& finding : found) {
    finding.text = "once each subject's series are brought to one scale, " + finding.text;
    finding.remedy = "correct any faulty rows, or give `model=student`";
    findings.push_back(std::move(finding));
  }
}

void set_band(Matrix series, const HeldRows& held, const ProblemSpec& spec, Preparation preparation,
              Problem& problem, Findings& findings) {
  if (series.hasNaN()) {
    throw Refusal("missing-cells", spec.source + " has missing cells, which have no spectrum",
                  "`drop-incomplete` leaves those rows out, and cuts the series there");
  }
  const Band& band = spec.panel.band.value();
  const auto length = series.rows();
  Matrix regressors(length, 0);
  if (!held.used().columns.empty()) {
    const Matrix& basis =
        problem.covariates.emplace(make_covariates(held.used(), true, false, findings)).basis;
    regressors = basis.rightCols(basis.cols() - 1);
  }
  equalise_subjects(series, held.timeline(), spec.variables, preparation.scale);
  if (held.timeline().subjects.size() > 1 && !preparation.is_lenient)
    review_tails_again(series, held, spec, findings);
  BandRows found = rows_in_band(band, series, regressors, held.timeline().moments);
  if (found.rows.rows() < 4) {
    throw Refusal("too-few-rows",
                  fmt::format("{} has {} inside the band, and at least 4 are needed", spec.source,
                              counted(found.rows.rows(), "Fourier coefficient")),
                  "give `band` in cycles a row, which is hertz times the seconds between rows, or "
                  "give `band=auto`; a run needs 8 consecutive rows");
  }
  findings.push_back(
      note("band",
           fmt::format(
               "from {:.3g} to {:.3g} cycles a row, the {} in {} are worth {} independent ones{}",
               found.low, found.high, counted(length, "row"), counted(found.runs, "run"),
               found.rows.rows(),
               band.is_found || found.faint == 0
                   ? ""
                   : fmt::format(", without {} that have no power",
                                 counted(2 * found.faint, "coefficient")))));

  const RowModel& model = find_row_model(spec.model);
  GatheredRows rows{RowMoments(count(spec.variables)), std::move(found.rows)};
  for (const auto& row : rows.kept.rowwise()) {
    const Vector cells = row;
    rows.complete.add({cells.data(), cells.data() + cells.size()});
  }
  if (auto& covariates = problem.covariates) {
    restrict_to_band(*covariates, found.regressors, band);
    covariates->removed = covariates->remove_from(rows.kept, model.needs_all_rows, spec.variables);
    rows.fitted = covariates->rank();
  }
  preparation.center = false;
  preparation.rounding = Vector();
  problem.observations = prepare_rows(model, rows, preparation, problem, findings);
}

}  // namespace

void check_panel_settings(const ProblemSpec& spec) {
  const PanelSpec& panel = spec.panel;
  const auto refuse = [](const char* text, const char* remedy) {
    throw Refusal("bad-setting", text, remedy);
  };
  if (panel.band && panel.lags > 0) {
    refuse("filtered series are no autoregressions", "give `band` or `lags`, and not both");
  }
  if (panel.band && find_row_model(spec.model).uses_only_ranks) {
    refuse("ranks have no spectrum", "with `band`, give `model=gaussian` or `model=student`");
  }
  if (panel.links_rows() && (spec.log_ratios || !spec.compositions.empty())) {
    refuse("log-ratios sum to zero, which the models of people and time do not allow for",
           "in place of `subject`, name that column in both `covariates` and `categorical`, and "
           "leave out `lags` and `band`");
  }
}

void set_series(Matrix rows, const HeldRows& held, const ProblemSpec& spec,
                const Preparation& preparation, Problem& problem, Findings& findings) {
  if (spec.panel.band) return set_band(std::move(rows), held, spec, preparation, problem, findings);
  PanelMaker(held, spec, preparation, problem, findings).make(std::move(rows));
}

}  // namespace blockggm
