#pragma once

#include "core/posterior/centrality.hpp"
#include "core/posterior/summary.hpp"
#include "io/hdf5/file.hpp"

// The arrays of /summary, or of a study's fit, read back.

namespace blockggm {

Matrix stored_matrix(const hdf5::Group& group, const std::string& name, int rows, int columns);
std::vector<std::string> stored_labels(const hdf5::Group& group, const std::string& name);

PosteriorSummary stored_posterior(const hdf5::Group& group);

/// Nothing in a study, or in a result of formats 1 and 2.
std::optional<CentralitySummary> stored_centralities(const hdf5::Group& group, int variables);
/// The same from the draws of /posterior, if there are any.
std::optional<CentralitySummary> centralities_of_draws(const hdf5::Group& root,
                                                       const Partition& groups);

}  // namespace blockggm
