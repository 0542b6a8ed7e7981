#include "core/sampler/collapsed/frame.hpp"

namespace blockggm {
namespace {

PaddedMatrix hessian(const std::vector<FreeEntry>& rows, const std::vector<FreeEntry>& columns,
                     const Matrix& sigma, double power) {
  PaddedMatrix result(count(rows), count(columns));
  write_hessian(rows, columns, sigma, power, result.view());
  return result;
}

}  // namespace

Frame::Frame(const Partition& partition, const FrameBasis& basis, const Precision& posterior)
    : first_entry_(partition.blocks().size(), -1) {
  for (int j = 0; j < partition.variables(); ++j) anchored_.push_back({j, j, -1});
  for (const int block : basis.anchors) {
    partition.for_each_edge(block, [&](int i, int j) { anchored_.push_back({j, i, block}); });
  }
  for (const int block : basis.candidates) {
    first_entry_[block] = count(candidates_);
    partition.for_each_edge(block, [&](int i, int j) { candidates_.push_back({j, i, block}); });
  }

  const Matrix& sigma = basis.covariance;
  const double power = (posterior.shape() - 2) / 2;
  Factorisation factorisation;
  write_hessian(anchored_, anchored_, sigma, power, factorisation.input(count(anchored_), true));
  if (!factorisation.factor()) fail_singular_hessian();
  const auto root = factorisation.inverse_transpose();
  PaddedMatrix whitened(count(candidates_), count(anchored_));
  add_product(whitened.view(), hessian(candidates_, anchored_, sigma, power).view(), root);
  curvature_ = hessian(candidates_, candidates_, sigma, power);
  add_product(curvature_.view(), whitened.view(), whitened.view().transpose(), -1);
  directions_ = PaddedMatrix(count(anchored_), count(candidates_));
  add_product(directions_.view(), root, whitened.view().transpose(), -1);

  // h is the mean gradient plus H times the mean of x.
  Matrix half = Matrix::Zero(sigma.rows(), sigma.cols());
  add_product(half, sigma, basis.precision);
  pull_ = sigma;
  add_product(pull_, half, sigma);
  pull_ *= power;
  set_data(posterior);
}

void Frame::set_data(const Precision& posterior) {
  const auto slopes = [&](const std::vector<FreeEntry>& entries) {
    Vector result(entries.size());
    for (int a = 0; a < count(entries); ++a) {
      const auto [i, j, block] = entries[a];
      result[a] = entries[a].multiplicity() * (pull_(i, j) - posterior.inverse_scale()(i, j) / 2);
    }
    return result;
  };
  const Vector anchored = slopes(anchored_);
  slope_ = slopes(candidates_);
  for (int a = 0; a < slope_.size(); ++a) slope_[a] += directions_.view().col(a).dot(anchored);
}

}  // namespace blockggm
