#pragma once

#include "core/base/labelled_array.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm {

/// The stored draws of a fit or of a G-Wishart distribution, numbered through the chains in turn.
/// Reading them in that order is quick.
class StoredDraws {
 public:
  static bool are_in(const hdf5::Group& root) { return root.has("posterior/precision"); }
  /// Those in the group `name` of `root`. Throws Refusal if there are none, or if they are not of
  /// that many `variables`.
  explicit StoredDraws(const hdf5::Group& root, std::optional<int> variables = {},
                       const std::string& name = "posterior");

  std::int64_t size() const { return chains_ * length_; }
  /// `chain` and `draw`, numbered.
  std::vector<Axis> axes() const {
    return {numbered_axis("chain", chains_), numbered_axis("draw", length_)};
  }
  std::vector<std::string> variables() const {
    return group_.dataset("variable").read<std::string>({0}, {shape_.back()});
  }

  Matrix precision(std::int64_t draw) const;
  /// A parameter, with a column for each draw. Empty if there is none of that name.
  Matrix parameter(const std::string& name) const;
  std::vector<double> weights() const;

 private:
  hdf5::Group group_;
  hdf5::Dataset precision_;
  hdf5::Shape shape_;
  std::int64_t chains_ = 0;
  std::int64_t length_ = 0;
  // A chunk of the file holds many draws, and would be unpacked again for each that is read alone.
  mutable std::int64_t first_read_ = -1;
  mutable std::vector<double> cells_;
};

}  // namespace blockggm
