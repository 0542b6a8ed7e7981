#pragma once

#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm::hdf5 {

/// The attributes, arrays and axes of a group as plain data, which can be made far from the file.
/// The arrays become netCDF-4 variables. Each axis becomes a dimension of the group, of integers if
/// its values are whole. No axis may be empty, and no array may have the name of an axis.
class ArrayBundle {
 public:
  using Attribute = std::variant<std::int64_t, double, std::string>;
  using Values = std::variant<std::vector<double>, std::vector<std::int8_t>,
                              std::vector<std::string>, std::vector<std::int64_t>>;

  void set(std::string name, Attribute value);
  /// It is stored as `large` says unless it is small. With no `values` it is left for the caller to
  /// write, in parts.
  ArrayBundle& add(std::string name, const std::vector<Axis>& axes, Values values,
                   Storage large = Storage::kCompressed);
  void write_to(const Group& group) const;

  void transfer(Archive& archive) {
    archive("names", names_)("attributes", attributes_)("axes", axes_)("arrays", arrays_);
  }

 private:
  struct Array {
    std::string name;
    std::vector<int> axes;
    Values values;
    Storage large = Storage::kCompressed;

    void transfer(Archive& archive) {
      archive("name", name)("axes", axes)("values", values)("large", large);
    }
  };

  std::vector<std::string> names_;  // Of the attributes.
  std::vector<Attribute> attributes_;
  std::vector<Axis> axes_;
  std::vector<Array> arrays_;
};

/// Reads the numeric array `name` with its axes. An axis without a scale is numbered.
LabelledArray read_labelled(const Group& group, const std::string& name);

}  // namespace blockggm::hdf5
