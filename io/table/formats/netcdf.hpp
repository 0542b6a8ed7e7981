#pragma once

#include <cmath>
#include <vector>

#include "io/hdf5/file.hpp"

namespace blockggm {

/// What netCDF's conventions make of the numbers that a data set stores: `_FillValue` or the type's
/// default, `missing_value` and `valid_range` mask cells, and `scale_factor`, `add_offset` and
/// `_Unsigned` unpack the others.
class NetcdfConventions {
 public:
  NetcdfConventions(const hdf5::File& file, const hdf5::Dataset& dataset);

  double unpacked(double stored) const;
  /// The same, or NaN for a masked cell.
  double value_of(double stored) const;

 private:
  double as_unsigned(double stored) const { return stored < 0 ? stored + wrap_ : stored; }

  std::vector<double> masked_;
  double least_ = -HUGE_VAL;
  double most_ = HUGE_VAL;
  bool is_range_unpacked_ = false;
  double wrap_ = 0;
  double scale_ = 1;
  double offset_ = 0;
};

/// The labels along one axis, or none: from its dimension scale, or from a variable of text over
/// that dimension which the attribute `coordinates` names. Text may be a matrix of single letters.
std::vector<std::string> axis_labels(const hdf5::File& file, const hdf5::Dataset& dataset,
                                     int axis);

}  // namespace blockggm
