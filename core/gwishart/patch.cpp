#include "core/gwishart/patch.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

// Up to this size, copying all of Σ with vector instructions beats picking out a part.
constexpr int kAlwaysWholeSize = 64;
constexpr int kColumnsInSweepPatch = 20;

}  // namespace

Patch::Patch(int size) : positions_(size, -1), covariance_(size, size), column_(size) {
  nodes_.reserve(size);
}

void Patch::begin(const Precision& base) {
  base_ = &base;
  whole_ = base.size() <= kAlwaysWholeSize;
  for (const int node : nodes_) positions_[node] = -1;
  nodes_.clear();
  changes_.clear();
  earlier_ = nullptr;
  is_loosened_ = false;
}

void Patch::include(std::span<const int> nodes) {
  if (whole_) return;
  for (const int node : nodes) {
    if (positions_[node] >= 0) continue;
    positions_[node] = count(nodes_);
    nodes_.push_back(node);
  }
}

void Patch::open() {
  whole_ = whole_ || 4 * count(nodes_) > 3 * base_->size();
  copy_from(base_->covariance());
}

void Patch::copy_from(const PaddedMatrix& covariance) {
  if (whole_) return covariance_.assign(covariance);
  const int size = count(nodes_);
  covariance_.reshape(size, size);
  for (int b = 0; b < size; ++b) {
    const double* from = covariance.column(nodes_[b]);
    for (int a = b; a < size; ++a) covariance_(a, b) = covariance_(b, a) = from[nodes_[a]];
    std::fill(covariance_.column(b) + size, covariance_.column(b + 1), 0.0);
  }
}

void Patch::open_after(const Patch& other) {
  begin(*other.base_);
  include(other.nodes_);
  whole_ = other.whole_;
  earlier_ = &other;
  covariance_.assign(other.covariance_);
}

Matrix Patch::precision() const {
  Matrix result = earlier_ != nullptr ? earlier_->precision() : base_->matrix();
  changes_.write_to(result);
  return result;
}

// C does not depend on K_jj, so it may be taken from the inverse of a K in which column j is far
// from being a combination of the others.
void Patch::loosen(int node) {
  Matrix loosened = precision();
  loosened(node, node) *= 2;
  PaddedMatrix covariance;
  if (!Factorisation().invert(loosened, covariance)) fail_precision();
  copy_from(covariance);
  is_loosened_ = true;
}

void Patch::select(int node, std::span<const int> neighbours) {
  const double inflation =
      base_->matrix()(node, node) * covariance_(position(node), position(node));
  if (inflation > kLargestHarmlessInflation) loosen(node);
  selected_ = node;
  neighbours_ = neighbours;
  const double* d_column = base_->inverse_scale().col(node).data();
  column_.begin(position(node), d_column[node]);
  for (const int neighbour : neighbours) {
    column_.add_neighbour(position(neighbour), d_column[neighbour]);
  }
  column_.factor(covariance_);
}

void Patch::redraw(int kept, Rng& rng, double relaxation) {
  column_.draw(kept, base_->shape(), relaxation, rng);
  const int j = position(selected_);
  changes_.log_determinant_change += std::log(column_.schur_complement() * covariance_(j, j));
  column_.update(covariance_);

  changes_.changes.push_back(
      {selected_, count(changes_.nodes), count(neighbours_), column_.diagonal()});
  changes_.nodes.insert(changes_.nodes.end(), neighbours_.begin(), neighbours_.end());
  const double* values = column_.coefficients() + 1;
  changes_.values.insert(changes_.values.end(), values, values + kept);
  changes_.values.resize(changes_.nodes.size());
}

void Patch::commit(Precision& base, int threads) {
  if (is_loosened_) return base.assign(precision());
  if (whole_) return base.commit(changes_, covariance_);
  std::vector<int> columns = changes_.columns();
  for (int& column : columns) column = position(column);
  base.commit(changes_, covariance_.view()(columns, columns), threads);
}

void gibbs_columns(Precision& precision, const Graph& graph, int first, int last, Patch& patch,
                   Rng& rng, int threads, double relaxation) {
  const int step = precision.size() <= kAlwaysWholeSize ? kAlwaysWholeSize : kColumnsInSweepPatch;
  for (; first < last; first += step) {
    const int end = std::min(last, first + step);
    patch.begin(precision);
    for (int j = first; j < end; ++j) {
      patch.include({&j, 1});
      patch.include(graph.neighbours(j));
    }
    patch.open();
    for (int j = first; j < end; ++j) {
      patch.select(j, graph.neighbours(j));
      patch.redraw(count(graph.neighbours(j)), rng, relaxation);
    }
    patch.commit(precision, threads);
  }
}

}  // namespace blockggm
