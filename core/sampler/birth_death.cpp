#include "core/sampler/birth_death.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace blockggm {

BirthDeathSampler::BirthDeathSampler(const SamplerInputs& inputs)
    : Sampler(inputs), guess_(problem_) {
  if (settings_.gwishart == DrawMethod::kDirect) {
    direct_.emplace(posterior_.shape(), posterior_.inverse_scale());
  }
  count_common_neighbours();
}

void BirthDeathSampler::count_common_neighbours() {
  common_neighbours_.setZero(posterior_.size(), posterior_.size());
  for (int node = 0; node < posterior_.size(); ++node) {
    for (const int j : graph_.expanded().neighbours(node)) {
      for (const int i : graph_.expanded().neighbours(node)) ++common_neighbours_(i, j);
    }
  }
}

void BirthDeathSampler::flip(int block) {
  state_.flip(block);
  const Block edge = problem_.partition.blocks()[block];
  for (const auto& [end, other] :
       {std::pair(edge.first, edge.second), std::pair(edge.second, edge.first)}) {
    for (const int node : graph_.expanded().neighbours(other)) {
      common_neighbours_(node, end) = common_neighbours_(end, node) += graph_.has(block) ? 1 : -1;
    }
  }
}

// The Bayes factor of edge (i, j), given all of K but K_ij and K_jj, is the column integral for the
// one neighbour i: √(2π/a) · exp(h²/2a), with a = D_jj C_ii.
void BirthDeathSampler::update_rates() {
  const Matrix& k = posterior_.matrix();
  const Matrix& d = posterior_.inverse_scale();
  const PaddedMatrix& sigma = posterior_.covariance();
  const bool same_for_all =
      problem_.graph_prior.treats_blocks_alike() && state_.log_units().size() == 0;
  std::array<std::optional<double>, 2> shared_prior_ratio;

  // A rate is min(1, e^exponent · √factor), which is left to vector instructions.
  const Vector inverse_variances = sigma.view().diagonal().cwiseInverse();
  exponents_.resize(count(free_blocks_));
  factors_.resize(count(free_blocks_));
  for (int edge = 0; edge < count(free_blocks_); ++edge) {
    const int block = free_blocks_[edge];
    const auto [i, j] = problem_.partition.blocks()[block];
    const int present = graph_.has(block) ? 1 : 0;
    auto& prior_ratio = shared_prior_ratio[present];
    if (!prior_ratio || !same_for_all) prior_ratio = state_.log_prior_ratio(block);

    const double regression = sigma(j, i) * inverse_variances[j];
    const double a = d(j, j) * (sigma(i, i) - regression * sigma(j, i));
    const double h = d(j, i) - d(j, j) * regression - a * k(j, i);
    const double inverse_a = 1 / a;
    const double exponent =
        h * h * inverse_a / 2 - guess_.log_edge_ratio(i, j, common_neighbours_(j, i));
    exponents_[edge] = *prior_ratio + (1 - 2 * present) * exponent;
    factors_[edge] =
        std::array{2 * std::numbers::pi * inverse_a, a * std::numbers::inv_pi / 2}[present];
  }
  cumulative_rates_.resize(free_blocks_.size());
  Eigen::Map<Eigen::ArrayXd>(cumulative_rates_.data(), count(free_blocks_)) =
      (exponents_.max(-200).min(200).exp() * factors_.sqrt()).min(1);
  std::partial_sum(cumulative_rates_.begin(), cumulative_rates_.end(), cumulative_rates_.begin());
}

void BirthDeathSampler::iterate(StepReport& report, int threads) {
  Rng rng = stream(iteration_);
  if (!free_blocks_.empty()) {
    if (cumulative_rates_.empty()) update_rates();
    const auto chosen = std::lower_bound(cumulative_rates_.begin(), cumulative_rates_.end(),
                                         rng.uniform() * cumulative_rates_.back());
    const int block = free_blocks_[chosen - cumulative_rates_.begin()];
    if (!direct_) {
      path_.open(graph_, posterior_, {&block, 1}, {}, patch_);
      path_.walk(patch_, block, rng);
      path_.finish(patch_, rng);
      patch_.commit(posterior_, threads);
    }
    flip(block);
    report.proposals = report.accepted = 1;
  }

  if (direct_) {
    direct_->draw(graph_.expanded(), settings_.tolerance, rng, draw_);
    posterior_.assign(draw_);
  } else {
    gibbs_sweep(posterior_, graph_.expanded(), patch_, rng, threads);
  }
  update_rates();
  report.weight = free_blocks_.empty() ? 1 : 1 / cumulative_rates_.back();
}

void BirthDeathSampler::scatter_changed() {
  cumulative_rates_.clear();
  if (direct_) direct_->set_inverse_scale(posterior_.inverse_scale());
}

void BirthDeathSampler::transfer_tuning(Archive& archive) {
  if (!archive.loading()) return;
  cumulative_rates_.clear();
  count_common_neighbours();
}

}  // namespace blockggm
