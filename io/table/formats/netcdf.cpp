#include "io/table/formats/netcdf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "core/table/unicode.hpp"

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

std::string text_attribute(const hdf5::Dataset& dataset, const std::string& name) {
  const bool is_text =
      dataset.has_attribute(name) && dataset.attribute_type(name) == hdf5::Type::kText;
  return is_text ? dataset.text(name) : "";
}

std::vector<std::string> labels_in(const hdf5::File& file, const hdf5::Dataset& variable,
                                   std::int64_t size) {
  constexpr std::int64_t kLongestLabel = 1024;
  const hdf5::Shape shape = variable.shape();
  const bool is_text = variable.type() == hdf5::Type::kText;
  const bool is_letters =
      is_text && shape.size() == 2 && variable.element_bytes() == 1 && shape[1] <= kLongestLabel;
  if ((shape.size() != 1 && !is_letters) || shape[0] != size) return {};
  std::vector<std::string> labels;
  if (is_text) {
    labels.resize(size);
    const std::vector<std::string> parts = variable.read<std::string>();
    for (std::size_t k = 0; k < parts.size(); ++k)
      labels[is_letters ? k / shape[1] : k] += parts[k];
    for (std::string& label : labels) label = std::string(trimmed(label));
    return labels;
  }
  // netCDF gives a dimension without coordinates a scale of equal values.
  const std::vector<double> values = variable.read<double>();
  if (std::ranges::adjacent_find(values) != values.end()) return {};
  const NetcdfConventions conventions(file, variable);
  const bool is_single = variable.type() == hdf5::Type::kReal && variable.element_bytes() == 4;
  for (const double stored : values) {
    const double value = conventions.unpacked(stored);
    const bool is_rounded = is_single || value != stored;
    labels.push_back(is_rounded ? fmt::format("{}", static_cast<float>(value))
                                : fmt::format("{}", value));
  }
  return labels;
}

}  // namespace

std::vector<std::string> axis_labels(const hdf5::File& file, const hdf5::Dataset& dataset,
                                     int axis) {
  const std::string scale = dataset.scale_path(axis);
  if (scale.empty()) return {};
  const std::int64_t size = dataset.shape()[axis];
  std::vector<std::string> labels = labels_in(file, file.dataset(scale), size);
  std::istringstream others(text_attribute(dataset, "coordinates"));
  for (std::string name; labels.empty() && others >> name;) {
    const std::string path = scale.substr(0, scale.rfind('/') + 1) + name;
    if (!file.has(path) || file.has_group(path)) continue;
    const hdf5::Dataset other = file.dataset(path);
    if (other.type() == hdf5::Type::kText && !other.shape().empty() && other.scale_path(0) == scale)
      labels = labels_in(file, other, size);
  }
  return labels;
}

NetcdfConventions::NetcdfConventions(const hdf5::File& file, const hdf5::Dataset& dataset)
    : masked_(numeric_attribute(dataset, "_FillValue")) {
  const bool is_real = dataset.type() == hdf5::Type::kReal;
  if (masked_.empty()) masked_ = default_fills(file, dataset);
  for (const double value : numeric_attribute(dataset, "missing_value")) {
    // The attribute may be in double precision where the cells are not.
    const bool is_single = is_real && dataset.element_bytes() == 4 && std::abs(value) < 3e38;
    masked_.push_back(is_single ? static_cast<float>(value) : value);
  }
  if (!is_real && text_attribute(dataset, "_Unsigned") == "true") {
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
  // A range has the type of the values that it bounds.
  for (const char* name : {"valid_range", "valid_min", "valid_max"}) {
    if (!is_real && dataset.has_attribute(name))
      is_range_unpacked_ = dataset.attribute_type(name) == hdf5::Type::kReal;
  }
}

double NetcdfConventions::unpacked(double stored) const {
  return scale_ == 1 && offset_ == 0 ? as_unsigned(stored) : as_unsigned(stored) * scale_ + offset_;
}

double NetcdfConventions::value_of(double stored) const {
  const double bounded = is_range_unpacked_ ? unpacked(stored) : as_unsigned(stored);
  const double rounding = is_range_unpacked_ && scale_ != 1 ? std::abs(scale_) / 2 : 0;
  const bool is_masked = bounded < least_ - rounding || bounded > most_ + rounding ||
                         std::ranges::count(masked_, stored) > 0;
  return is_masked ? std::nan("") : unpacked(stored);
}

}  // namespace blockggm
