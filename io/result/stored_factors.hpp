#pragma once

#include <optional>

#include "io/result/named_arrays.hpp"

namespace blockggm {

/// The arrays of Factors::summarise().
struct StoredFactors {
  std::vector<double> count_probability;  ///< From no factors up.
  Vector common_share;
  Matrix loadings;  ///< A column for each of the likeliest number of factors.
};

/// Nothing if the fit in `group` has no hidden factors.
std::optional<StoredFactors> read_factors(const hdf5::Group& group,
                                          const std::vector<std::string>& variables);

}  // namespace blockggm
