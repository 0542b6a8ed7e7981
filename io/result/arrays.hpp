#pragma once

#include <span>
#include <vector>

#include "core/posterior/selection.hpp"
#include "core/posterior/summary.hpp"
#include "core/posterior/verdict.hpp"
#include "io/hdf5/labelled.hpp"

// The parts that a fit and a study's fits are written from.

namespace blockggm {

/// The entries of a matrix, a row at a time.
template <class T = double>
std::vector<T> row_major(const Matrix& matrix) {
  std::vector<T> values;
  values.reserve(matrix.size());
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    for (Eigen::Index j = 0; j < matrix.cols(); ++j) values.push_back(static_cast<T>(matrix(i, j)));
  }
  return values;
}

/// The M×M adjacency matrix of the multigraph that has these `blocks`.
std::vector<std::int8_t> block_flags(const Partition& partition, std::span<const int> blocks);

/// Writes all that ResultFile::fit() needs, with the selected graph and the verdict.
void write_summary(hdf5::ArrayWriter& writer, const PosteriorSummary& summary,
                   const Selection& selection, FitOrigin origin);

/// Writes /posterior and /sample_stats, or whichever of them has anything to hold.
void write_samples(const hdf5::Group& root, const Problem& problem,
                   std::span<const ChainOutput> chains);

/// Records the rule as attributes of `group`.
void write_selection(const hdf5::Group& group, const Selection& selection);

}  // namespace blockggm
