#pragma once

#include <map>
#include <optional>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"

namespace blockggm {

/// How to make a partition of groups that are not one.
struct GroupRules {
  /// For a variable in no group: it is left out, or is a group of its own.
  enum class Unlisted { kDrop, kAlone };
  /// For a variable in several: it goes to the first that is listed, or to the one with the fewest
  /// variables of the data; or those with the same groups form a new one; or it is left out.
  enum class Overlap { kFirst, kSmallest, kSeparate, kDrop };

  std::optional<Unlisted> unlisted;
  std::optional<Overlap> overlap;
};

Choices<GroupRules::Unlisted> unlisted_choices();
Choices<GroupRules::Overlap> overlap_choices();

/// The groups that a user gives each variable, in the order in which they are listed.
struct GroupClaims {
  std::vector<std::vector<std::string>> groups;
  std::map<std::string, int> sizes{};  ///< Of every group, in variables of the data.
  std::vector<std::string> unmeasured{};

  /// A repeated claim counts once.
  void add(int variable, const std::string& group);
};

/// The group of each of `variables`, or "" for one that a rule leaves out. Throws Refusal, naming
/// `source`, the variables and the setting, where a rule is needed and not given.
std::vector<std::string> apply_rules(const GroupClaims& claims, const GroupRules& rules,
                                     const std::vector<std::string>& variables,
                                     const std::string& source, Wording wording,
                                     Findings& findings);

}  // namespace blockggm
