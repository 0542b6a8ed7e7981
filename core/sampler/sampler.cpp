#include "core/sampler/sampler.hpp"

#include <algorithm>
#include <array>

#include "core/sampler/bdrj.hpp"
#include "core/sampler/birth_death.hpp"
#include "core/sampler/collapsed/collapsed.hpp"

namespace blockggm {
namespace {

/// The probability that a free block is present at the start.
double starting_density(Start start, int index, int variables) {
  if (start != Start::kDispersed) return start == Start::kFull ? 1 : 0;
  // A column update costs the cube of the degree, so large problems start sparse.
  constexpr double kLargestDegree = 60;
  constexpr double kLargestMeanDegree = 30;
  constexpr std::array kDensities{0.0, 1.0, 0.3, 0.6};
  const double densest = variables <= kLargestDegree ? 1 : kLargestMeanDegree / variables;
  return densest * kDensities[index % kDensities.size()];
}

}  // namespace

Sampler::Sampler(const SamplerInputs& inputs)
    : problem_(inputs.problem),
      settings_(inputs.settings),
      burn_in_(inputs.burn_in),
      rng_(inputs.rng),
      graph_(problem_.partition),
      posterior_(problem_.shape + inputs.model.degrees(),
                 problem_.inverse_scale + inputs.model.scatter()),
      patch_(posterior_.size()) {
  Rng rng = rng_.stream("start");
  const double density = starting_density(settings_.start, inputs.index, posterior_.size());
  for (int block = 0; block < count(problem_.partition.blocks()); ++block) {
    const bool is_fixed = problem_.graph_prior.is_fixed(block);
    if (!is_fixed) free_blocks_.push_back(block);
    graph_.set(block, rng.bernoulli(is_fixed ? problem_.graph_prior.inclusion(block) : density));
  }
  draw_by_gibbs(posterior_, graph_.expanded(), 2, patch_, rng);
}

void Sampler::set_scatter(const Matrix& scatter, const std::optional<Rescaling>& rescaling) {
  if (rescaling) {
    const auto scaled = [](const Matrix& matrix, const Vector& factors) -> Matrix {
      return matrix.cwiseProduct(factors.lazyProduct(factors.transpose()));
    };
    posterior_.assign(scaled(posterior_.matrix(), rescaling->precision));
    posterior_.set_inverse_scale(scaled(problem_.inverse_scale, rescaling->prior), scatter);
    log_units_ = rescaling->prior.array().log();
  } else {
    posterior_.set_inverse_scale(problem_.inverse_scale, scatter);
  }
  scatter_changed();
}

const StepReport& Sampler::step(int threads) {
  report_.proposals = report_.accepted = 0;
  report_.attempts.clear();
  iterate(report_, std::max(threads, 1));
  ++iteration_;
  return report_;
}

double Sampler::log_prior_ratio(int block) const {
  const bool present = graph_.has(block);
  double odds = problem_.graph_prior.log_odds(block, graph_.size() - (present ? 1 : 0),
                                              count(graph_.indicators()));
  // Samplers work with the constants of the problem's own D. In other units they differ by a known
  // factor: I_G(b, w D w) = I_G(b, D) / Π_j w_j^(b + degree of j).
  if (log_units_.size() > 0) {
    problem_.partition.for_each_edge(block,
                                     [&](int i, int j) { odds += log_units_[i] + log_units_[j]; });
  }
  return present ? -odds : odds;
}

void Sampler::transfer(Archive& archive) {
  archive("iteration", iteration_)("graph", graph_)("posterior", posterior_);
  transfer_tuning(archive);
}

std::unique_ptr<Sampler> make_sampler(const SamplerInputs& inputs) {
  switch (inputs.settings.kind) {
    case SamplerKind::kBdrj:
      return std::make_unique<BdrjSampler>(inputs);
    case SamplerKind::kBirthDeath:
      return std::make_unique<BirthDeathSampler>(inputs);
    default:
      return std::make_unique<CollapsedSampler>(inputs);
  }
}

}  // namespace blockggm
