#pragma once

#include "bindings/common/open_result.hpp"
#include "core/base/labelled_array.hpp"

namespace blockggm::bindings {

/// The draws of /posterior, numbered through the chains in turn and read one at a time.
class StoredDraws {
 public:
  /// Throws Refusal if the result has none.
  explicit StoredDraws(const OpenResult& result);

  std::int64_t size() const { return shape_[0] * shape_[1]; }
  /// `chain` and `draw`, numbered.
  std::vector<Axis> axes() const;
  std::vector<std::string> variables() const;

  Matrix precision(std::int64_t draw) const;
  /// A parameter, with a column for each draw. Empty if there is none of that name.
  Matrix parameter(const std::string& name) const;

 private:
  hdf5::Group group_;
  hdf5::Dataset precision_;
  hdf5::Shape shape_;
};

}  // namespace blockggm::bindings
