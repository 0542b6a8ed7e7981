#include "core/model/factors/loadings.hpp"

#include <cmath>

#include "core/base/linear_algebra.hpp"
#include "core/base/slice.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

using Pair = Eigen::Matrix2d;

/// Rows h and k become `mix` times them.
void mix_rows(Matrix& matrix, int h, int k, const Pair& mix) {
  for (auto column : matrix.colwise()) {
    const Eigen::Vector2d mixed = mix * Eigen::Vector2d(column[h], column[k]);
    column[h] = mixed[0];
    column[k] = mixed[1];
  }
}

/// Vectors that are mixed in pairs, by way of their inner products alone.
struct MixedVectors {
  Matrix products;
  Matrix mixture = Matrix::Identity(products.rows(), products.cols());  ///< Of the first ones.

  void mix(int h, int k, const Pair& by) {
    const Pair corner = by *
                        Pair{{products(h, h), products(h, k)}, {products(k, h), products(k, k)}} *
                        by.transpose();
    mix_rows(mixture, h, k, by);
    mix_rows(products, h, k, by);
    for (const int j : {h, k}) products.col(j) = products.row(j).transpose().eval();
    products(h, h) = corner(0, 0);
    products(k, k) = corner(1, 1);
    products(h, k) = products(k, h) = corner(0, 1);
  }
};

}  // namespace

double LoadingPrior::log_density(double strength) const {
  return -(1 + variables / 2) * std::log(rate + strength / 2);
}

double LoadingPrior::draw_ridge(double strength, Rng& rng) const {
  return rng.gamma(1 + variables / 2) / (rate + std::max(strength, 0.0) / 2);
}

MarginalLoadings::MarginalLoadings(const FactorRows& data, const Matrix& precision, Matrix loadings,
                                   const LoadingPrior& prior)
    : data_(data), prior_(prior), loadings_(std::move(loadings)) {
  const Matrix pulls = multiply(precision, loadings_.transpose());
  strengths_ = multiply(loadings_, pulls);
  scores_ = multiply(data.rows, pulls);
  squares_ = scatter_of(scores_);
}

double MarginalLoadings::Margin::gain(double stretch) const {
  return (stretch * squares / (1 + stretch * strength) - rows * std::log1p(stretch * strength)) / 2;
}

// The Schur complement of the others in I + A.
MarginalLoadings::Margin MarginalLoadings::margin(int factor) const {
  std::vector<int> others = counting(loadings_.rows());
  std::erase(others, factor);
  const std::span<const int> rest = others;
  const Vector cross = strengths_(rest, factor);
  const Vector share =
      solve(strengths_(rest, rest) + Matrix::Identity(count(rest), count(rest)), cross);
  const Vector through = multiply(squares_(rest, rest), share) - 2 * squares_(rest, factor);
  return {std::max(strengths_(factor, factor) - share.dot(cross), 0.0),
          std::max(squares_(factor, factor) + share.dot(through), 0.0), data_.size};
}

// λ_h becomes c λ_h, with the Jacobian c^p. The slice is of log c².
void MarginalLoadings::redraw_strengths(Rng& rng) {
  for (int h = 0; h < loadings_.rows(); ++h) {
    const Margin own = margin(h);
    const auto log_density = [&](double x) {
      return own.gain(std::exp(x)) + prior_.log_density(std::exp(x) * strengths_(h, h)) +
             prior_.variables * x / 2;
    };
    const double factor = std::exp(slice_step(0, log_density, rng) / 2);
    loadings_.row(h) *= factor;
    scores_.col(h) *= factor;
    for (Matrix* products : {&strengths_, &squares_}) {
      products->row(h) *= factor;
      products->col(h) *= factor;
    }
  }
}

// A row of F is Normal((I + A)⁻¹ g, (I + A)⁻¹). Of the rows that are zero only Fᵀ F matters, which
// is Wishart, and is drawn as Bartlett's triangle.
Matrix MarginalLoadings::draw_factors(Rng& rng) const {
  const int size = static_cast<int>(loadings_.rows());
  const auto plain = scores_.rows() - data_.spare;
  Matrix noise = Matrix::Zero(scores_.rows(), size);
  for (int h = 0; h < size; ++h) {
    const double blank = data_.size - static_cast<double>(plain);
    const int above =
        data_.spare == 0 ? 0 : static_cast<int>(std::min<double>(h, std::ceil(blank)));
    rng.fill_normal(noise.col(h).data(), plain + above);
    if (data_.spare > 0 && blank > h)
      noise(plain + h, h) = std::sqrt(2 * rng.gamma((blank - h) / 2));
  }
  const Matrix root = inverse_cholesky(strengths() + Matrix::Identity(size, size));
  return multiply(multiply(scores_, root.transpose()) + noise, root);
}

Vector remix_factors(Matrix& factors, Matrix& loadings, Matrix strengths, const LoadingPrior& prior,
                     Rng& rng) {
  const int size = static_cast<int>(loadings.rows());
  MixedVectors f{scatter_of(factors)};
  MixedVectors lambda{std::move(strengths)};
  const Matrix& a = lambda.products;
  // A rotation changes only the prior of Λ, which favours a strong and a weak factor over two
  // alike.
  for (int turn = 0; size > 1 && turn < 2 * size; ++turn) {
    const int h = rng.below(size);
    const int k = (h + 1 + rng.below(size - 1)) % size;
    const double angle = rng.normal() * (rng.bernoulli(0.5) ? 1 : 0.1) / std::sqrt(prior.variables);
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const double first = c * c * a(h, h) + 2 * c * s * a(h, k) + s * s * a(k, k);
    if (!(std::log(rng.uniform()) < prior.log_density(first) +
                                        prior.log_density(a(h, h) + a(k, k) - first) -
                                        prior.log_density(a(h, h)) - prior.log_density(a(k, k))))
      continue;
    for (MixedVectors* vectors : {&f, &lambda}) vectors->mix(h, k, Pair{{c, s}, {-s, c}});
  }
  Vector ridge(size);
  for (int h = 0; h < size; ++h) ridge[h] = prior.draw_ridge(a(h, h), rng);
  // f_h gains t f_k as λ_k loses t λ_h. Given ρ, t is normal.
  for (int h = 0; h < size; ++h) {
    for (int k = 0; k < size; ++k) {
      if (k == h) continue;
      const double precision = f.products(k, k) + ridge[k] * a(h, h);
      const double t =
          (ridge[k] * a(h, k) - f.products(h, k)) / precision + rng.normal() / std::sqrt(precision);
      f.mix(h, k, Pair{{1, t}, {0, 1}});
      lambda.mix(h, k, Pair{{1, 0}, {-t, 1}});
    }
  }
  factors = multiply(factors, f.mixture.transpose());
  loadings = multiply(lambda.mixture, loadings);
  return ridge;
}

}  // namespace blockggm
