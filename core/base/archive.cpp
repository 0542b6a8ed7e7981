#include "core/base/archive.hpp"

#include "core/base/finding.hpp"

namespace blockggm {

void Archive::fail(const std::string& path) {
  throw Refusal("damaged-state", "the saved state has no valid field '" + path + "'");
}

template <class T>
void Archive::array(const std::string& path, std::vector<T>& values) {
  if (!loading()) {
    (*target_)[path] = values;
    return;
  }
  const auto found = source_->find(path);
  if (found == source_->end() || !std::holds_alternative<std::vector<T>>(found->second)) fail(path);
  values = std::get<std::vector<T>>(found->second);
}

template void Archive::array(const std::string&, std::vector<double>&);
template void Archive::array(const std::string&, std::vector<std::int64_t>&);
template void Archive::array(const std::string&, std::vector<std::uint8_t>&);
template void Archive::array(const std::string&, std::vector<std::string>&);

void Archive::member(const std::string& path, Matrix& value) {
  std::vector<std::int64_t> shape{value.rows(), value.cols()};
  std::vector<double> cells(value.data(), value.data() + value.size());
  array(path + "/shape", shape);
  array(path + "/cells", cells);
  if (!loading()) return;
  if (shape.size() != 2 || shape[0] < 0 || shape[0] * shape[1] != std::ssize(cells)) fail(path);
  value = Eigen::Map<Matrix>(cells.data(), shape[0], shape[1]);
}

void Archive::member(const std::string& path, Vector& value) {
  std::vector<double> cells(value.data(), value.data() + value.size());
  array(path, cells);
  if (loading()) value = Eigen::Map<Vector>(cells.data(), std::ssize(cells));
}

void Archive::member(const std::string& path, Record& value) {
  const std::string prefix = path + "/";
  if (!loading()) {
    for (const auto& [name, field] : value) (*target_)[prefix + name] = field;
    return;
  }
  value.clear();
  for (auto entry = source_->lower_bound(prefix);
       entry != source_->end() && entry->first.starts_with(prefix); ++entry) {
    value[entry->first.substr(prefix.size())] = entry->second;
  }
}

}  // namespace blockggm
