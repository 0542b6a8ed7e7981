#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/gwishart/column.hpp"
#include "core/gwishart/precision.hpp"

namespace blockggm {

/// Tentative column updates of a Precision. They need Σ only on the columns' nodes and neighbours,
/// so a patch copies that part: work that is never committed costs by the degree, not by p².
/// Patches only read their Precision until commit(), so several threads may each work on one.
class Patch {
 public:
  explicit Patch(int size);

  /// Starts afresh on `base`. Call include() for each node that will be used, and then open().
  void begin(const Precision& base);
  void include(std::span<const int> nodes);
  void open();
  /// Goes on from where `other` stands, leaving it as it is. The result cannot be committed.
  void open_after(const Patch& other);

  /// Prepares column `node` with these neighbours, which must stay alive until redraw(). If the
  /// column is nearly a combination of the others, this takes a full inversion.
  void select(int node, std::span<const int> neighbours);
  /// log Z(all the neighbours) − log Z(the first `kept`), for the selected column.
  double log_gain(int kept) const { return column_.log_gain(kept); }
  /// Draws the selected column with its first `kept` neighbours, and zeros at the others.
  void redraw(int kept, Rng& rng, double relaxation = 0);

  double shape() const { return base_->shape(); }
  /// K with the updates made so far.
  Matrix precision() const;
  void commit(Precision& base, int threads);

 private:
  int position(int node) const { return whole_ ? node : positions_[node]; }
  void copy_from(const PaddedMatrix& covariance);
  void loosen(int node);

  const Precision* base_ = nullptr;
  const Patch* earlier_ = nullptr;
  bool is_loosened_ = false;
  bool whole_ = true;
  std::vector<int> nodes_;
  std::vector<int> positions_;  // In nodes_, or −1.
  PaddedMatrix covariance_;
  Column column_;
  int selected_ = 0;
  std::span<const int> neighbours_;
  ColumnChanges changes_;
};

/// Gibbs updates of the columns `first`, ..., `last` − 1 under `graph`, using `patch` as workspace.
/// Column::draw() explains `relaxation`.
void gibbs_columns(Precision& precision, const Graph& graph, int first, int last, Patch& patch,
                   Rng& rng, int threads = 1, double relaxation = 0);

/// A Gibbs sweep over all columns.
inline void gibbs_sweep(Precision& precision, const Graph& graph, Patch& patch, Rng& rng,
                        int threads = 1, double relaxation = 0) {
  gibbs_columns(precision, graph, 0, precision.size(), patch, rng, threads, relaxation);
}

}  // namespace blockggm
