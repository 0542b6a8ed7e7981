#include "core/gwishart/deferred.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

namespace blockggm {
namespace {

constexpr int kColumnsInPart = 16;
constexpr double kOne = 1;

}  // namespace

void DeferredPrecision::begin(Precision& base, bool has_helpers) {
  has_helpers_ = has_helpers;
  base_ = &base;
  const int p = base.size();
  // Longer batches make folding cheaper and reading dearer.
  batch_ = std::clamp(p / 28, 8, kLongestBatch);
  folding_ = fresh_ = 0;
  fills_upward_ = true;
  is_loosened_ = false;
  if (has_helpers) folded_.reshape(p, p);
  terms_.reshape(p, 2 * batch_);
  signs_.resize(terms_.cols());
  weights_.reshape(terms_.cols(), 2);
  products_.reshape(p, 2);
  diagonal_.reshape(p, 1);
  diagonal_.view() = base.covariance_.view().diagonal();
}

void DeferredPrecision::end() {
  settle();
  is_loosened_ ? base_->assign(base_->matrix_) : base_->control_drift();
}

bool DeferredPrecision::help() {
  std::int64_t part = claimed_.load();
  do {
    if (part >= fold_.offered.load()) return false;
  } while (!claimed_.compare_exchange_weak(part, part + 1));
  Product product = fold_.product;
  const int first = static_cast<int>(part - fold_.first_part) * kColumnsInPart;
  product.cols = std::min(kColumnsInPart, product.cols - first);
  product.c += first * product.c_stride;
  product.addend += first * product.c_stride;
  std::array<double, std::size_t{kColumnsInPart} * kLongestBatch> right;
  for (int k = 0; k < product.depth; ++k) {
    const double* term = product.a + k * product.a_stride + first;
    for (int j = 0; j < product.cols; ++j) right[k * kColumnsInPart + j] = fold_.signs[k] * term[j];
  }
  product.b = right.data();
  kernels().multiply_add(product);
  ++done_;
  return true;
}

void DeferredPrecision::turn_over() {
  while (help()) continue;
  for (int spins = 0; done_.load() < fold_.offered.load(); ++spins) {
    if (spins > 10'000) std::this_thread::yield();
  }
  if (folding_ > 0 && has_helpers_) std::swap(base_->covariance_, folded_);
  const int first = fills_upward_ ? batch_ : batch_ - fresh_;
  folding_ = std::exchange(fresh_, 0);
  fills_upward_ = !fills_upward_;
  if (folding_ == 0) return;
  const int p = base_->size();
  fold_.product = {.c = has_helpers_ ? folded_.data() : base_->covariance_.data(),
                   .c_stride = terms_.stride(),
                   .a = terms_.column(first),
                   .a_stride = terms_.stride(),
                   .b = nullptr,
                   .b_row_step = kColumnsInPart,
                   .b_col_step = 1,
                   .rows = padded(p),
                   .cols = p,
                   .depth = folding_,
                   .addend = base_->covariance_.data()};
  std::copy_n(&signs_[first], folding_, fold_.signs.begin());
  fold_.first_part = fold_.offered.load();
  fold_.offered += (p + kColumnsInPart - 1) / kColumnsInPart;
}

void DeferredPrecision::settle() {
  while (waiting() > 0) turn_over();
}

void DeferredPrecision::add_term(double sign, double scale, const double* vector) {
  const int place = fills_upward_ ? batch_ + fresh_ : batch_ - 1 - fresh_;
  signs_[place] = sign;
  kernels().add_scaled_squares(vector, scale, sign, base_->size(), terms_.column(place),
                               diagonal_.data());
  if (++fresh_ == batch_) turn_over();
}

void DeferredPrecision::gather_rows(std::span<const int> nodes) {
  left_.reshape(count(nodes), waiting());
  right_.reshape(count(nodes), waiting());
  kernels().gather_rows(terms_.column(first_waiting()), terms_.stride(), nodes.data(), count(nodes),
                        &signs_[first_waiting()], waiting(), left_.data(), right_.data(),
                        left_.stride());
}

void DeferredPrecision::read_columns(std::span<const int> nodes, double* columns,
                                     std::ptrdiff_t stride) {
  const int rows = padded(base_->size());
  for (int k = 0; k < count(nodes); ++k) {
    std::copy_n(base_->covariance_.column(nodes[k]), rows, columns + k * stride);
  }
  gather_rows(nodes);
  kernels().multiply_add({columns, stride, terms_.column(first_waiting()), terms_.stride(),
                          right_.data(), right_.stride(), 1, rows, count(nodes), waiting()});
}

void DeferredPrecision::read_submatrix(std::span<const int> nodes, PaddedMatrix& part) {
  const int n = count(nodes);
  part.reshape(n, n);
  part.clear();
  for (int b = 0; b < n; ++b) {
    const double* from = base_->covariance_.column(nodes[b]);
    double* to = part.column(b);
    for (int a = b; a < n; ++a) to[a] = from[nodes[a]];
  }
  gather_rows(nodes);
  for (int b = 0; b < n; b += kPadding) {
    kernels().multiply_add({part.column(b) + b, part.stride(), left_.data() + b, left_.stride(),
                            right_.data() + b, right_.stride(), 1, padded(n) - b,
                            std::min(kPadding, n - b), waiting()});
  }
}

void DeferredPrecision::begin_product(int k, std::span<const int> nodes, const double* weights) {
  const PaddedMatrix& covariance = base_->covariance_;
  kernels().combine_columns(covariance.data(), covariance.stride(), covariance.rows(), nodes.data(),
                            weights, count(nodes), products_.column(k));
  const double* term = terms_.column(first_waiting());
  for (int t = 0; t < waiting(); ++t, term += terms_.stride()) {
    double sum = 0;
    for (int a = 0; a < count(nodes); ++a) sum += weights[a] * term[nodes[a]];
    weights_(t, k) = signs_[first_waiting() + t] * sum;
  }
}

void DeferredPrecision::finish_products(int columns) {
  kernels().multiply_add({products_.data(), products_.stride(), terms_.column(first_waiting()),
                          terms_.stride(), weights_.data(), 1, weights_.stride(),
                          products_.stride(), columns, waiting()});
}

void DeferredPrecision::loosen_if_needed(int node) {
  if (entry(node, node) * diagonal()[node] <= kLargestHarmlessInflation) return;
  settle();
  base_->matrix_(node, node) *= 2;
  base_->invert(base_->covariance_);
  diagonal_.view() = base_->covariance_.view().diagonal();
  is_loosened_ = true;
}

void DeferredPrecision::subtract(int node, const double* column) {
  if (!(column[node] > 0)) fail_covariance();
  base_->log_determinant_ += std::log(column[node]);
  add_term(-1, 1 / std::sqrt(column[node]), column);
}

void DeferredPrecision::take_out(int node) {
  begin_product(0, {&node, 1}, &kOne);
  finish_products(1);
  subtract(node, products_.data());
}

void DeferredPrecision::put_in(int node, std::span<const int> neighbours, const double* values,
                               double gamma, double explained, double* product) {
  if (product == nullptr) {
    begin_product(0, neighbours, values);
    finish_products(1);
    product = products_.data();
  }
  product[node] = -1;
  for (int k = 0; k < count(neighbours); ++k) set_entry(neighbours[k], node, values[k]);
  set_entry(node, node, gamma + explained);
  base_->log_determinant_ += std::log(gamma);
  --base_->updates_left_;
  add_term(1, 1 / std::sqrt(gamma), product);
}

void DeferredPrecision::replace(int node, std::span<const int> neighbours, const double* values,
                                double gamma, double explained) {
  begin_product(0, {&node, 1}, &kOne);
  begin_product(1, neighbours, values);
  finish_products(2);
  const double share = -products_(node, 1) / products_(node, 0);
  kernels().multiply_add(
      {products_.column(1), 0, products_.data(), 0, &share, 0, 0, products_.stride(), 1, 1});
  subtract(node, products_.data());
  put_in(node, neighbours, values, gamma, explained, products_.column(1));
}

}  // namespace blockggm
