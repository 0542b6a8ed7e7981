#include "core/sampler/sampler.hpp"

#include <algorithm>
#include <array>

namespace blockggm {

double starting_density(Start start, int index, int variables) {
  if (start != Start::kDispersed) return start == Start::kFull ? 1 : 0;
  // A column update costs the cube of the degree, so large problems start sparse.
  constexpr double kLargestDegree = 60;
  constexpr double kLargestMeanDegree = 30;
  constexpr std::array kDensities{0.0, 1.0, 0.3, 0.6};
  const double densest = variables <= kLargestDegree ? 1 : kLargestMeanDegree / variables;
  return densest * kDensities[index % kDensities.size()];
}

Sampler::Sampler(const SamplerInputs& inputs) : Sampler(inputs, inputs.rng.stream("start")) {}

Sampler::Sampler(const SamplerInputs& inputs, Rng start)
    : problem_(inputs.problem),
      settings_(inputs.settings),
      burn_in_{inputs.burn_in},
      rng_(inputs.rng),
      start_density_(starting_density(settings_.start, inputs.index, count(problem_.variables))),
      state_(problem_, start_density_, start, inputs.prior),
      posterior_(inputs.posterior_shape(), problem_.inverse_scale + inputs.model.scatter()),
      patch_(posterior_.size()) {
  if (settings_.start == Start::kDispersed) state_.disperse_prior(inputs.index);
  draw_by_gibbs(posterior_, graph_.expanded(), 2, patch_, start);
}

void Sampler::set_scatter(const Matrix& scatter, const std::optional<Rescaling>& rescaling) {
  const auto scaled = [](const Matrix& matrix, const Vector& factors) -> Matrix {
    return matrix.cwiseProduct(factors.lazyProduct(factors.transpose()));
  };
  if (rescaling) {
    posterior_.assign(scaled(posterior_.matrix(), rescaling->precision));
    if (rescaling->prior.size() > 0) units_ = rescaling->prior;
  }
  if (units_) {
    posterior_.set_inverse_scale(scaled(problem_.inverse_scale, *units_), scatter);
    state_.set_units(*units_);
  } else {
    posterior_.set_inverse_scale(problem_.inverse_scale, scatter);
  }
  scatter_changed();
}

const StepReport& Sampler::step(int threads) {
  report_.proposals = report_.accepted = 0;
  report_.attempts.clear();
  iterate(report_, std::max(threads, 1));
  state_.update_prior(prior_rng_.stream(iteration_), burn_in_.holds_model(iteration_));
  ++iteration_;
  return report_;
}

void Sampler::transfer(Archive& archive) {
  archive("iteration", iteration_)("posterior", posterior_).if_set("units", units_);
  state_.transfer(archive);
  transfer_tuning(archive);
}

}  // namespace blockggm
