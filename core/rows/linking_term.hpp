#pragma once

#include <functional>
#include <memory>

#include "core/rows/normal.hpp"
#include "core/rows/observation_model.hpp"
#include "core/rows/regression.hpp"
#include "core/rows/totals.hpp"

namespace blockggm {

/// What a LinkingTerm is given when it moves.
struct LinkedRows {
  /// All the rows less their whole mean. The term changes these to match whatever it redraws.
  RowsRef residuals;
  const Vector& weights;    ///< τ. Empty for ones.
  const Matrix& precision;  ///< K.
};

/// One column's cells, which are independent and normal given all else.
struct IndependentCells {
  Vector values;
  Vector means;
  Vector precisions;
};

/// The regression of rows Y on the rows X before them, Y = X B + noise, with T = diag(τ).
struct LagRegression {
  Matrix before;            ///< Xᵀ T X.
  Matrix cross;             ///< Xᵀ T Y.
  Matrix ridge;             ///< The prior precision of each entry of B that is not zero.
  const Matrix& precision;  ///< K.
};

/// Redraws B and its graph.
using ArrowMove = std::function<void(const LagRegression&, Matrix& coefficients, Rng&)>;

/// The part of the mean that ties rows to one another, as those of one person are, or one row and
/// the next. A row's mean may then depend on other rows' cells, so the term keeps the rows' values,
/// and a cell that is unknown is redrawn through it. It draws all flat coefficients itself, and its
/// other unknowns may be further networks of the chain. A Mean has at most one.
class LinkingTerm {
 public:
  virtual ~LinkingTerm() = default;

  /// So many of the first rows have a law of their own in place of K, and no other term.
  virtual int set_aside() const = 0;
  /// The flat coefficients of each column, but for the constant's.
  virtual int flat_effects() const = 0;

  /// Takes the values of `rows`, and puts its unknowns at their start.
  virtual void start(const RowsRef& rows) = 0;
  /// Sets `rows` to those values less the term. This comes first in each update.
  virtual void write_residuals(RowsRef rows) = 0;
  virtual void impute(const Gaps& gaps, LinkedRows rows, Rng& rng) = 0;
  /// Lets `redraw` move the values of a column, in a way that keeps the law that it is shown.
  virtual void redraw_column(int column, LinkedRows rows,
                             const std::function<void(IndependentCells&)>& redraw, Rng& rng) = 0;
  /// For each row that is set aside, a sum of p squares that are standard normal times √τ.
  virtual Vector sizes_set_aside(const RowsRef& residuals) const = 0;
  /// Redraws the term's unknowns.
  virtual void update(LinkedRows rows, Rng& rng) = 0;

  // For a noise whose columns have no scale of their own. They are kept multiplied by `units`.

  /// The log density of the term's unknowns, as far as it depends on the unit of `column`.
  virtual double log_prior(int column, const Vector& units) const = 0;
  /// Multiplies the columns by `factors`, which gives them these `units`.
  virtual void standardise(const Vector& factors, const Vector& units) = 0;

  // For the further networks. The term must outlive them.

  /// The model whose rows are the subjects' means.
  virtual std::unique_ptr<ObservationModel> between_model() = 0;
  /// Tells it where the K of that model is kept.
  virtual void watch_between(const Matrix& precision) = 0;
  /// Tells it how to redraw B, and returns where that is kept, as [from, to].
  virtual const Matrix& use_arrows(ArrowMove move) = 0;

  // These two are as in ObservationModel.
  virtual void accumulate(double weight, ModelTotals& totals) const = 0;
  virtual void transfer(Archive& archive) = 0;
};

}  // namespace blockggm
