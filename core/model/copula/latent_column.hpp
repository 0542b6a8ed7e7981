#pragma once

#include <vector>

#include "core/model/copula/copula.hpp"

namespace blockggm {

/// One column of a copula's latent values given all the others. Its cells are independent
/// Normal(mean_i, 1 / precision_i), restricted so that each level lies below the next. Every move
/// leaves that distribution invariant.
class LatentColumn {
 public:
  /// The vectors are in the order of `ranks.rows`. No `precisions` mean ones. `ranks` must outlive
  /// the column.
  LatentColumn(const ColumnRanks& ranks, Vector values, Vector means, Vector precisions = {});

  /// Redraws each cell between the neighbouring levels, and each missing cell freely.
  void redraw_cells(Rng& rng);

  /// Bends the column by increasing piecewise linear maps, whose knots are the largest values of
  /// every `stride`-th level. A cell can move only as far as its neighbours in rank, about 1/n,
  /// so cell by cell the shape of a margin, or the border of two large levels, takes of the order
  /// of n or n² sweeps to change. These moves change it in one.
  void warp(int stride, Rng& rng);

  /// redraw_cells(), then warp() at strides from 1 up to the number of levels.
  void update(Rng& rng);

  const Vector& values() const { return values_; }

 private:
  struct Flank;

  double precision(int cell) const { return precisions_.size() > 0 ? precisions_[cell] : 1; }
  double draw_cell(int cell, double lower, double upper, Rng& rng) const;
  void note_top(int level);
  Flank flank(int from_level, int to_level, int anchor_level, double knot) const;
  void move_knot(int level, int stride, Rng& rng);

  const ColumnRanks* ranks_;
  Vector values_;
  Vector means_;
  Vector precisions_;
  std::vector<int> tops_;  // The place of each level's largest value.
};

}  // namespace blockggm
