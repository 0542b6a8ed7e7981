#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm::hdf5 {

/// Writes arrays into a group as netCDF-4 variables. Each axis becomes a dimension of the group
/// when it is first used, of integers if its values are whole. No axis may be empty, and no array
/// may have the name of an axis.
class ArrayWriter {
 public:
  explicit ArrayWriter(Group group) : group_(std::move(group)) {}

  const Group& group() const { return group_; }

  /// An array to be written in parts, stored as `large` says unless it is small.
  template <class T>
  Dataset create(const std::string& name, const std::vector<Axis>& axes, const T& fill = T{},
                 Storage large = Storage::kCompressed) {
    constexpr std::int64_t kSmallArray = 1024;
    Shape shape;
    std::int64_t elements = 1;
    for (const Axis& axis : axes) {
      define(axis);
      shape.push_back(axis.size());
      elements *= axis.size();
    }
    const Storage storage = elements > kSmallArray ? large : Storage::kPlain;
    Dataset array = group_.create<T>(name, shape, storage, fill);
    for (int i = 0; i < count(axes); ++i) array.attach_scale(i, scales_.at(axes[i].name));
    return array;
  }

  template <class T>
  Dataset write(const std::string& name, const std::vector<Axis>& axes,
                const std::vector<T>& values) {
    Dataset array = create<T>(name, axes);
    array.write(values);
    return array;
  }

  /// Makes `axis` a dimension of the group, unless it is one.
  void define(const Axis& axis);

 private:
  Group group_;
  std::map<std::string, Dataset> scales_;
};

/// The attributes, arrays and axes of a group as plain data, which can be made far from the file.
class ArrayBundle {
 public:
  using Attribute = std::variant<std::int64_t, double, std::string>;
  using Values =
      std::variant<std::vector<double>, std::vector<std::int8_t>, std::vector<std::string>>;

  void set(std::string name, Attribute value);
  void add(std::string name, const std::vector<Axis>& axes, Values values);
  /// As an ArrayWriter would, but much faster where the arrays are small.
  void write_to(const Group& group) const;

  void transfer(Archive& archive) {
    archive("names", names_)("attributes", attributes_)("axes", axes_)("arrays", arrays_);
  }

 private:
  struct Array {
    std::string name;
    std::vector<int> axes;
    Values values;

    void transfer(Archive& archive) { archive("name", name)("axes", axes)("values", values); }
  };

  std::vector<std::string> names_;  // Of the attributes.
  std::vector<Attribute> attributes_;
  std::vector<Axis> axes_;
  std::vector<Array> arrays_;
};

/// Reads the numeric array `name` with its axes. An axis without a scale is numbered.
LabelledArray read_labelled(const Group& group, const std::string& name);

}  // namespace blockggm::hdf5
