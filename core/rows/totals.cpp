#include "core/rows/totals.hpp"

namespace blockggm {

void RunningMean::add(const Matrix& value, double weight) {
  if (weight == 0) return;
  if (weight_ == 0) mean_ = value;
  weight_ += weight;
  mean_ += weight / weight_ * (value - mean_);
}

ModelTotals::ModelTotals(std::span<const Record> chains) {
  constexpr std::string_view kWeight = "weight";
  for (const Record& chain : chains) {
    for (const auto& [path, field] : chain) {
      if (!path.ends_with(kWeight)) continue;
      const std::string name = path == kWeight ? "" : path.substr(0, path.rfind('/'));
      RunningMean own;
      name.empty() ? load(chain, own) : void(Archive::reading(chain)(name, own));
      means_[name].merge(own);
    }
  }
}

Matrix ModelTotals::mean(const std::string& name) const {
  const auto found = means_.find(name);
  return found == means_.end() ? Matrix() : found->second.mean();
}

Record ModelTotals::saved() const {
  Record record;
  for (const auto& [name, mean] : means_) {
    const std::string prefix = name.empty() ? "" : name + "/";
    for (auto& [path, field] : save(mean)) record[prefix + path] = std::move(field);
  }
  return record;
}

}  // namespace blockggm
