#pragma once

#include "io/result/named_arrays.hpp"
#include "io/result/stored_draws.hpp"

// The arrays of /summary, or of a group like it, read back.

namespace blockggm {

PosteriorSummary stored_posterior(const hdf5::Group& group);

/// The arrays of a SummaryTable, with a row for each variable and a column for each of
/// `quantities`.
/// Those of the listing "blocks" are M×M, and may have no intervals.
struct Estimates {
  const SummaryTable* table = nullptr;
  Axis quantities;
  Matrix mean;
  Matrix lower;
  Matrix upper;

  /// How far each entry stands out. Where units differ, that is its size over its interval's width.
  Matrix prominence() const;
  /// The number of a quantity's intervals that exclude 0.
  int clear_of_zero(int quantity) const {
    return static_cast<int>(
        (lower.col(quantity).array() > 0 || upper.col(quantity).array() < 0).count());
  }
};

/// Those of every table of tallies() that `group` has.
std::vector<Estimates> stored_estimates(const hdf5::Group& group,
                                        const PosteriorSummary& posterior);
/// Those of `tally` from `draws`, which must be of the same network.
std::vector<Estimates> estimates_of_draws(const StoredDraws& draws, const Tally& tally,
                                          const TallyRequest& request);

}  // namespace blockggm
