#include "io/result/stored_draws.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"

namespace blockggm {

StoredDraws::StoredDraws(const hdf5::Group& root, std::optional<int> variables,
                         const std::string& name)
    : group_(root.has(name + "/precision")
                 ? root.group(name)
                 : throw Refusal("no-draws", root.file_name() + " has no stored draws")),
      precision_(group_.dataset("precision")),
      shape_(precision_.shape()) {
  const int axes = count(shape_);
  if ((axes == 3 || axes == 4) && shape_[axes - 2] == shape_.back()) {
    chains_ = axes == 4 ? shape_.front() : 1;
    length_ = shape_[axes - 3];
  }
  if (size() == 0 || shape_.back() == 0 || (variables && *variables != shape_.back()))
    throw Refusal("damaged-file",
                  fmt::format("{}: /{}/precision is damaged", root.file_name(), name));
}

Matrix StoredDraws::precision(std::int64_t draw) const {
  const std::int64_t p = shape_.back();
  const std::int64_t batch = std::max<std::int64_t>(1, (1 << 19) / (p * p));
  const std::int64_t first = draw - draw % length_ % batch;
  if (first != first_read_) {
    const hdf5::Shape start{first / length_, first % length_, 0, 0};
    const hdf5::Shape size{1, std::min(batch, length_ - start[1]), p, p};
    cells_ = precision_.read<double>({start.end() - count(shape_), start.end()},
                                     {size.end() - count(shape_), size.end()});
    first_read_ = first;
  }
  return Eigen::Map<const Matrix>(&cells_[(draw - first) * p * p], p, p);
}

Matrix StoredDraws::parameter(const std::string& name) const {
  if (!group_.has(name)) return {};
  const std::vector<double> cells = group_.dataset(name).read<double>();
  return Eigen::Map<const Matrix>(cells.data(), std::ssize(cells) / size(), size());
}

std::vector<double> StoredDraws::weights() const {
  return group_.has("weight") ? group_.dataset("weight").read<double>({0, 0}, {chains_, length_})
                              : std::vector<double>(size(), 1);
}

}  // namespace blockggm
