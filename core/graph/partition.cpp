#include "core/graph/partition.hpp"

#include <unordered_map>

#include "core/base/finding.hpp"

namespace blockggm {

Partition Partition::from_labels(const std::vector<std::string>& labels, bool is_directed) {
  Partition partition;
  partition.is_directed_ = is_directed;
  std::unordered_map<std::string, int> numbers;
  for (const std::string& label : labels) {
    const auto [entry, is_new] = numbers.emplace(label, partition.groups());
    if (is_new) {
      partition.names_.push_back(label);
      partition.members_.emplace_back();
    }
    partition.members_[entry->second].push_back(partition.variables());
    partition.group_of_.push_back(entry->second);
  }
  for (int first = 0; first < partition.groups(); ++first) {
    const bool has_loop = partition.members_[first].size() > 1;
    const int least = is_directed ? 0 : has_loop ? first : first + 1;
    for (int second = least; second < partition.groups(); ++second) {
      partition.blocks_.push_back({first, second});
    }
    partition.last_block_.push_back(count(partition.blocks_) - 1);
  }
  return partition;
}

Partition Partition::from_sizes(const std::vector<int>& sizes) {
  std::vector<std::string> labels;
  for (int group = 0; group < count(sizes); ++group) {
    const std::string number = std::to_string(group + 1);
    if (sizes[group] < 1)
      throw Refusal("bad-groups", "group " + number + " must have at least one variable");
    labels.insert(labels.end(), sizes[group], "g" + number);
  }
  return from_labels(labels);
}

Partition Partition::from_numbers(std::span<const int> numbers) {
  std::unordered_map<int, std::string> names;
  std::vector<std::string> labels;
  labels.reserve(numbers.size());
  for (const int number : numbers) {
    std::string& name = names[number];
    if (name.empty()) name = 'g' + std::to_string(names.size());
    labels.push_back(name);
  }
  return from_labels(labels);
}

Partition Partition::singletons(std::vector<std::string> names, bool is_directed) {
  std::vector<std::string> labels(names.size());
  for (int j = 0; j < count(labels); ++j) labels[j] = std::to_string(j);
  Partition partition = from_labels(labels, is_directed);
  partition.names_ = std::move(names);
  return partition;
}

int Partition::edges_in(int block) const {
  const Block& ends = blocks_[block];
  const int size = count(members_[ends.first]);
  return ends.is_loop() && !is_directed_ ? size * (size - 1) / 2
                                         : size * count(members_[ends.second]);
}

Matrix Partition::group_matrix(std::span<const double> by_block) const {
  Matrix result = Matrix::Zero(groups(), groups());
  for (int block = 0; block < count(blocks_); ++block) {
    const auto [first, second] = blocks_[block];
    result(first, second) = by_block[block];
    if (!is_directed_) result(second, first) = by_block[block];
  }
  return result;
}

Matrix Partition::variable_matrix(std::span<const double> by_block) const {
  Matrix result = Matrix::Zero(variables(), variables());
  for (int block = 0; block < count(blocks_); ++block) {
    for_each_edge(block, [&](int i, int j) {
      result(i, j) = by_block[block];
      if (!is_directed_) result(j, i) = by_block[block];
    });
  }
  return result;
}

std::vector<std::string> Partition::labels() const {
  std::vector<std::string> labels;
  labels.reserve(group_of_.size());
  for (const int group : group_of_) labels.push_back(names_[group]);
  return labels;
}

void Partition::transfer(Archive& archive) {
  std::vector<std::string> labels = this->labels();
  auto directed = is_directed_ ? std::optional(true) : std::nullopt;
  archive("labels", labels).if_set("directed", directed);
  if (archive.loading()) *this = from_labels(labels, directed.has_value());
}

}  // namespace blockggm
