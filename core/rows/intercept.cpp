#include "core/rows/intercept.hpp"

namespace blockggm {
namespace {

class Intercept final : public MeanTerm {
 public:
  Intercept(Vector ones, const RowFrame& frame, Vector origin)
      : ones_(std::move(ones)),
        frame_(&frame),
        origin_(std::move(origin)),
        draw_(Vector::Zero(origin_.size())) {}

  Regressors regressors() const override { return {ones_, Vector::Zero(1), {}}; }

  bool update(TermStep& step, Rng& /*rng*/) override {
    if (is_reported()) draw_ = step.coefficients.row(0);
    return false;
  }

  void add_parameters(std::vector<LabelledArray>& parameters) const override {
    if (!is_reported()) return;
    parameters.push_back(labelled("mean", {variable_axis(frame_->variables)}, in_units(draw_)));
  }

  void accumulate(const TermState& state, double weight, ModelTotals& totals) override {
    if (is_reported())
      totals.add("mean", in_units(state.law.coefficients().row(state.first)), weight);
  }

  void transfer(Archive& archive) override {
    if (is_reported()) archive("mean", draw_);
  }

 private:
  bool is_reported() const { return origin_.size() > 0; }
  Vector in_units(const Vector& mean) const { return (origin_ + mean).cwiseProduct(frame_->scale); }

  Vector ones_;
  const RowFrame* frame_;
  Vector origin_;
  Vector draw_;
};

}  // namespace

std::unique_ptr<MeanTerm> make_intercept(Vector ones, const RowFrame& frame, Vector origin) {
  return std::make_unique<Intercept>(std::move(ones), frame, std::move(origin));
}

void summarise_intercept(const RowFrame& frame, const ModelTotals& totals,
                         std::vector<LabelledArray>& arrays) {
  if (const Matrix mean = totals.mean("mean"); mean.size() > 0)
    arrays.push_back(labelled("mean", {variable_axis(frame.variables)}, mean));
}

}  // namespace blockggm
