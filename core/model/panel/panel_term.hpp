#pragma once

#include <array>

#include "core/model/panel/panel.hpp"

namespace blockggm {

/// A Panel in one chain. Both arguments must outlive it.
class PanelTerm final : public LinkingTerm {
 public:
  PanelTerm(const Panel& panel, const RowFrame& frame);

  int set_aside() const override { return panel_->set_aside; }
  int flat_effects() const override {
    return static_cast<int>(effects_.rows()) - (panel_->has_constant ? 1 : 0);
  }

  // The rows' cells, in cells.cpp.
  void write_residuals(RowsRef rows) override;
  void impute(const Gaps& gaps, LinkedRows rows, Rng& rng) override;
  void redraw_column(int column, LinkedRows rows,
                     const std::function<void(IndependentCells&)>& redraw, Rng& rng) override;
  Vector sizes_set_aside(const RowsRef& residuals) const override;

  void start(const RowsRef& rows) override;
  void update(LinkedRows rows, Rng& rng) override;
  double log_prior(int column, const Vector& units) const override;
  void standardise(const Vector& factors, const Vector& units) override;

  std::unique_ptr<ObservationModel> between_model() override;
  void watch_between(const Matrix& precision) override { watched_ = &precision; }
  const Matrix& use_arrows(ArrowMove move) override {
    move_arrows_ = std::move(move);
    return lags_;
  }

  void accumulate(double weight, ModelTotals& totals) const override;
  void transfer(Archive& archive) override;

 private:
  class BetweenModel;
  struct Curvature;

  int explained() const { return static_cast<int>(values_.rows()) - set_aside(); }
  int opening_rows() const { return set_aside() - panel_->carriers; }
  /// The d of each explained row's predecessor.
  Matrix predecessors() const;
  /// The prior's D in the present units.
  Matrix inverse_scale() const;
  LagRegression lag_regression(const LinkedRows& rows, const Matrix& before) const;

  void redraw_lags(LinkedRows& rows, Rng& rng);
  void redraw_opening_precision(const LinkedRows& rows, Rng& rng);
  void find_between_precision(Rng& rng);
  // The means, in means.cpp.
  void redraw_means(LinkedRows& rows, Rng& rng);
  void redraw_subjects(const Curvature& curvature, LinkedRows& rows, Rng& rng);
  void redraw_effect(int effect, bool holds_subjects, const Curvature& curvature, LinkedRows& rows,
                     Rng& rng);

  const Panel* panel_;
  const RowFrame* frame_;
  std::vector<int> next_;  // The row that follows each, or −1.
  const Matrix* watched_ = nullptr;
  ArrowMove move_arrows_;

  Matrix values_;             // The rows, complete, less the first fit.
  Matrix effects_;            // C, less the first fit.
  Matrix subjects_;           // u.
  Matrix lags_;               // B.
  Matrix opening_precision_;  // Ω.
  Vector units_;

  // Within an iteration.
  Matrix deviations_;         // d, until the means are redrawn.
  Matrix between_precision_;  // Of u itself.
  std::optional<Rescaling> between_rescaling_;
};

}  // namespace blockggm
