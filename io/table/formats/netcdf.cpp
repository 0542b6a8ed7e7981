#include "io/table/formats/netcdf.hpp"

#include <algorithm>

namespace blockggm {
namespace {

std::vector<double> numeric_attribute(const hdf5::Dataset& dataset, const std::string& name) {
  if (!dataset.has_attribute(name)) return {};
  const hdf5::Type type = dataset.attribute_type(name);
  return type == hdf5::Type::kText || type == hdf5::Type::kOther ? std::vector<double>()
                                                                 : dataset.reals(name);
}

/// In other HDF5 files, the defaults for integers are values like any other. Bytes have none.
std::vector<double> default_fills(const hdf5::File& file, const hdf5::Dataset& dataset) {
  if (dataset.type() == hdf5::Type::kReal) return {9.969209968386869e36};
  const bool is_netcdf = file.has_attribute("_NCProperties") ||
                         dataset.has_attribute("_Netcdf4Coordinates") ||
                         dataset.has_attribute("_Netcdf4Dimid");
  if (!is_netcdf || dataset.element_bytes() == 1) return {};
  const double half = std::ldexp(1, 8 * dataset.element_bytes() - 1);
  return {1 - half, 2 * half - 1};
}

}  // namespace

NetcdfConventions::NetcdfConventions(const hdf5::File& file, const hdf5::Dataset& dataset)
    : masked_(numeric_attribute(dataset, "_FillValue")) {
  const bool is_real = dataset.type() == hdf5::Type::kReal;
  if (masked_.empty()) masked_ = default_fills(file, dataset);
  for (const double value : numeric_attribute(dataset, "missing_value")) {
    // The attribute may be in double precision where the cells are not.
    const bool is_single = is_real && dataset.element_bytes() == 4 && std::abs(value) < 3e38;
    masked_.push_back(is_single ? static_cast<float>(value) : value);
  }
  if (!is_real && dataset.has_attribute("_Unsigned") &&
      dataset.attribute_type("_Unsigned") == hdf5::Type::kText &&
      dataset.text("_Unsigned") == "true") {
    wrap_ = std::ldexp(1, 8 * dataset.element_bytes());
  }
  for (const double value : numeric_attribute(dataset, "valid_min")) least_ = as_unsigned(value);
  for (const double value : numeric_attribute(dataset, "valid_max")) most_ = as_unsigned(value);
  if (const auto range = numeric_attribute(dataset, "valid_range"); range.size() == 2) {
    least_ = as_unsigned(range[0]);
    most_ = as_unsigned(range[1]);
  }
  for (const double value : numeric_attribute(dataset, "scale_factor")) scale_ = value;
  for (const double value : numeric_attribute(dataset, "add_offset")) offset_ = value;
}

double NetcdfConventions::value_of(double stored) const {
  const double value = as_unsigned(stored);
  if (value < least_ || value > most_ || std::ranges::count(masked_, stored) > 0)
    return std::nan("");
  return scale_ == 1 && offset_ == 0 ? value : value * scale_ + offset_;
}

}  // namespace blockggm
