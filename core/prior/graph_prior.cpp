#include "core/prior/graph_prior.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/base/finding.hpp"

namespace blockggm {

GraphPrior GraphPrior::bernoulli(double theta) {
  return per_block({theta});
}

GraphPrior GraphPrior::beta_bernoulli(double alpha, double beta) {
  if (!(alpha > 0 && beta > 0 && std::isfinite(alpha + beta))) {
    throw Refusal("bad-setting",
                  fmt::format("a Beta prior needs positive shapes, not {} and {}", alpha, beta));
  }
  GraphPrior prior;
  prior.alpha_ = alpha;
  prior.beta_ = beta;
  return prior;
}

GraphPrior GraphPrior::per_block(std::vector<double> thetas) {
  for (const double theta : thetas) {
    if (!(theta >= 0 && theta <= 1)) {
      throw Refusal("bad-setting", fmt::format("theta must lie between 0 and 1, not {}", theta));
    }
  }
  GraphPrior prior;
  prior.thetas_ = std::move(thetas);
  return prior;
}

double GraphPrior::inclusion(int block) const {
  if (thetas_.empty()) return alpha_ / (alpha_ + beta_);
  return thetas_[thetas_.size() == 1 ? 0 : block];
}

double GraphPrior::log_odds(int block, int others, int blocks) const {
  if (thetas_.empty()) return std::log((alpha_ + others) / (beta_ + blocks - 1 - others));
  const double theta = inclusion(block);
  return std::log(theta / (1 - theta));
}

double GraphPrior::draw_theta(int present, int blocks, Rng& rng) const {
  if (!learns_theta()) return thetas_.front();
  const double with = rng.gamma(alpha_ + present);
  const double total = with + rng.gamma(beta_ + (blocks - present));
  return total > 0 ? with / total : inclusion(0);
}

}  // namespace blockggm
