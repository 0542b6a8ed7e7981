#include "drivers/input/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/analysis/given_forms.hpp"
#include "drivers/input/exclusive.hpp"

namespace blockggm {

std::string describe_groups(const Partition& partition) {
  constexpr int kMostNamed = 10;
  const int named = std::min(partition.groups(), kMostNamed);
  std::vector<std::string> groups;
  groups.reserve(named);
  for (int group = 0; group < named; ++group) {
    groups.push_back(fmt::format("{} ({})", in_quotes(partition.group_names()[group]),
                                 partition.members(group).size()));
  }
  const int others = partition.groups() - named;
  return fmt::format("{}, {}: {}{}", counted(partition.groups(), "group"),
                     counted(count(partition.blocks()), "possible block"), listed(groups),
                     others == 0 ? "" : fmt::format(" and {} more", others));
}

Grouping::Grouping(GroupOptions options, const TableOptions& table, Remarks& remarks)
    : options_(std::move(options)) {
  require_at_most_one({{"--groups", !options_.file.empty()},
                       {"--group-sizes", !options_.sizes.empty()},
                       {"--group-size", options_.size.has_value()}});
  if (!options_.file.empty()) {
    file_.emplace(options_.file, table.companion(), options_.sets, remarks);
  } else if (!options_.sets.empty() || options_.rules.unlisted || options_.rules.overlap) {
    throw InputError("--sets, --unlisted and --overlap go with --groups");
  }
}

bool Grouping::may_keep(const std::string& variable) const {
  return options_.rules.unlisted != GroupRules::Unlisted::kDrop || may_list(variable);
}

void Grouping::check_sets(const std::vector<std::string>& variables) const {
  Remarks unheard;
  if (file_) file_->memberships(NameIndex(variables), unheard);
}

Grouping::Outcome Grouping::apply(const std::vector<std::string>& variables,
                                  const std::vector<std::string>& unused, Remarks& remarks) const {
  Outcome outcome{std::vector<int>(variables.size()), {}};
  std::iota(outcome.kept.begin(), outcome.kept.end(), 0);
  if (file_) {
    std::vector<std::string> labels =
        assign_groups(*file_, options_.rules, variables, unused, remarks);
    std::erase_if(outcome.kept, [&](int j) { return labels[j].empty(); });
    std::erase(labels, "");
    if (labels.empty()) throw InputError(file_->name() + ": its rules leave no variable");
    outcome.partition = Partition::from_labels(labels);
  } else if (!options_.sizes.empty() || options_.size) {
    outcome.partition = consecutive_groups(options_.size, options_.sizes, count(variables));
  } else {
    remarks.notes.emplace_back("no groups are given");
    outcome.partition = Partition::singletons(variables);
    return outcome;
  }
  remarks.notes.push_back(describe_groups(outcome.partition));
  return outcome;
}

}  // namespace blockggm
