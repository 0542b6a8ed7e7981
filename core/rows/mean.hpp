#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/rows/linking_term.hpp"
#include "core/rows/regression.hpp"
#include "core/rows/totals.hpp"

namespace blockggm {

/// What a term is given when it redraws its unknowns. The rows are complete by then.
struct TermStep {
  /// The rows less their whole mean. A term that changes its part of that changes these to match.
  RowsRef residuals;
  const Vector& weights;    ///< τ: row i has the precision τ_i K. Empty for ones.
  const Matrix& precision;  ///< K.
  const Regression& law;    ///< Of all the terms.
  /// If not zero, the last most_hidden() rows are zero in the data, and stand for so many such
  /// rows.
  double blank;
  Matrix coefficients{};  ///< The draw of those of the term's columns, which it may change.
};

/// What a term is given when it adds to the totals.
struct TermState {
  const Regression& law;  ///< Of all the terms' coefficients.
  int first;              ///< The place there of this term's first column.
  const Eigen::Ref<const Matrix>& noise_covariance;  ///< K⁻¹.
  const Matrix& row_covariance;                      ///< That, with what all terms add to it.
};

/// One part of the rows' mean, in one chain. It never learns which noise it is added to. What is
/// linear in regressors() is drawn for it, and integrated out of the graph's step. Anything else it
/// draws itself in update(), and gives in add_to().
class MeanTerm {
 public:
  virtual ~MeanTerm() = default;

  /// Only one term may have levels. Columns that are short end in zeros.
  virtual Regressors regressors() const { return {}; }
  /// Adds `factor` times the rest of the term.
  virtual void add_to(RowsRef& /*rows*/, double /*factor*/) const {}
  /// The values of each row that the term draws from Normal(0, I / τ_i), and the most columns that
  /// they can have. They are part of what tells τ_i.
  virtual Matrix hidden() const { return {}; }
  virtual int most_hidden() const { return 0; }
  /// Adds the covariance that the term gives to a row, just before accumulate().
  virtual void add_covariance(const TermState& /*state*/, Matrix& /*covariance*/) {}

  /// Puts the term's unknowns at their start. There is no K yet.
  virtual void start(TermStep& /*step*/, Rng& /*rng*/) {}
  /// Redraws the term's unknowns. Returns whether its regressors changed.
  virtual bool update(TermStep& /*step*/, Rng& /*rng*/) { return false; }

  // These three are as in ObservationModel.
  virtual void add_parameters(std::vector<LabelledArray>& /*parameters*/) const {}
  virtual void accumulate(const TermState& /*state*/, double /*weight*/, ModelTotals& /*totals*/) {}
  virtual void transfer(Archive& /*archive*/) {}
};

/// The sum of the mean terms, which is all that a noise knows of them. An update calls draw(), then
/// redraws the noise's unknowns given that mean, and ends with refit(). The rows that a LinkingTerm
/// sets aside are among those that a noise passes, but the other terms and U know nothing of them.
class Mean {
 public:
  explicit Mean(int variables) : variables_(variables) {}

  /// Before start(). The terms' coefficients start at zero.
  void add(std::unique_ptr<MeanTerm> term, bool comes_first = false);
  void add(std::unique_ptr<LinkingTerm> term) { linking_ = std::move(term); }
  bool has_terms() const { return !terms_.empty(); }
  /// Null if there is none. It does not count in has_terms() or add_to().
  LinkingTerm* linking_term() const { return linking_.get(); }
  int set_aside() const { return linking_ ? linking_->set_aside() : 0; }
  /// The degrees of freedom that the terms take.
  int flat() const { return regression_.regressors().flat() + set_aside(); }
  /// The flat coefficients of each column but for the constant's, where there is a constant.
  int flat_effects() const { return linking_ ? linking_->flat_effects() : flat() - 1; }

  /// Starts the terms, given the rows with something in each gap, and then is fit(). `blank` is as
  /// in TermStep.
  Matrix start(const RowsRef& all_rows, const Vector& all_weights = {}, double blank = 0);
  /// Takes the coefficients' law given the rows that have these `residuals`, and returns the U that
  /// is left when they are integrated out. `residuals` become those about the law's mean, times √τ.
  Matrix fit(RowsRef residuals, const Vector& weights = {});
  /// Draws the coefficients from that law.
  void draw(const Matrix& precision, Rng& rng);
  /// Redraws the terms' own unknowns, and then is fit().
  Matrix refit(const RowsRef& all_rows, const Vector& all_weights, const Matrix& precision,
               Rng& rng);

  /// Makes `rows` their residuals, and redraws those of the cells in `gaps`.
  void take_from(const RowsRef& rows, const Gaps& gaps, const Matrix& precision,
                 const Vector& weights, Rng& rng);
  /// rows += factor · the mean.
  void add_to(RowsRef rows, double factor) const;
  /// The coefficients that have a proper prior, as rows that are Normal(0, K⁻¹) under it.
  Matrix prior_rows() const;
  /// Those of all the terms.
  Matrix hidden() const;
  int most_hidden() const;
  /// As Regression::standardise() and LinkingTerm::standardise().
  void standardise(const Vector& factors, const Vector& units);

  void add_parameters(std::vector<LabelledArray>& parameters) const;
  /// Given K⁻¹, returns the covariance of a row whose τ is 1.
  const Matrix& accumulate(const Eigen::Ref<const Matrix>& covariance, double weight,
                           ModelTotals& totals);
  /// Returns false on loading a state without the coefficients' law. Up to format 3 that was not
  /// saved for an intercept alone.
  bool transfer(Archive& archive);

 private:
  /// Joins the terms' regressors. `coefficients` are those of each one's columns, or empty.
  void gather(const std::vector<Matrix>& coefficients);

  // The part that is not set aside.
  RowsRef explained_rows(RowsRef rows) const { return rows.bottomRows(rows.rows() - set_aside()); }
  Vector explained_weights(const Vector& weights) const {
    return weights.tail(weights.size() > 0 ? weights.size() - set_aside() : 0);
  }

  /// Calls `move` for each term, and gathers their regressors if it returns true for any.
  void move_terms(TermStep step, const std::function<bool(MeanTerm&, TermStep&)>& move);

  int variables_;
  Eigen::Index rows_ = 0;
  double blank_ = 0;
  Matrix row_covariance_;
  std::vector<std::unique_ptr<MeanTerm>> terms_;
  std::unique_ptr<LinkingTerm> linking_;
  std::vector<int> firsts_;  // Each term's first column, and then their number.
  Regression regression_;
};

}  // namespace blockggm
