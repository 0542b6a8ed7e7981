#include "bindings/common/stored_draws.hpp"

namespace blockggm::bindings {
namespace {

hdf5::Group group_of_draws(const OpenResult& result) {
  if (result.file.root().has("posterior/precision")) return result.file.root().group("posterior");
  throw Refusal("no-draws", result.options.name + " has no stored draws");
}

}  // namespace

StoredDraws::StoredDraws(const OpenResult& result)
    : group_(group_of_draws(result)),
      precision_(group_.dataset("precision")),
      shape_(precision_.shape()) {
  if (shape_.size() != 4 || shape_[2] != shape_[3] || size() == 0)
    throw InputError(result.options.name + ": /posterior/precision is damaged");
}

std::vector<Axis> StoredDraws::axes() const {
  return {numbered_axis("chain", shape_[0]), numbered_axis("draw", shape_[1])};
}

std::vector<std::string> StoredDraws::variables() const {
  return group_.dataset("variable").read<std::string>({0}, {shape_[2]});
}

Matrix StoredDraws::precision(std::int64_t draw) const {
  const std::int64_t p = shape_[2];
  const std::vector<double> cells =
      precision_.read<double>({draw / shape_[1], draw % shape_[1], 0, 0}, {1, 1, p, p});
  return Eigen::Map<const Matrix>(cells.data(), p, p);
}

Matrix StoredDraws::parameter(const std::string& name) const {
  if (!group_.has(name)) return {};
  const std::vector<double> cells = group_.dataset(name).read<double>();
  return Eigen::Map<const Matrix>(cells.data(), std::ssize(cells) / size(), size());
}

}  // namespace blockggm::bindings
