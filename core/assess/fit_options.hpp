#pragma once

#include <set>

#include "core/assess/candidates.hpp"

// How the options of `assess` stand to those of `fit`, by the program's names.

namespace blockggm {

/// Those of the user's options that the command to fit a candidate repeats.
struct RepeatedOptions {
  std::set<std::string> names;
  /// Whether it must list the variables, because the groups that chose them are left out.
  bool must_select = false;
};
RepeatedOptions options_to_repeat(std::set<std::string> given, const Candidate& candidate);

/// Throws the Refusal of `covariates` or `learn-groups`, which says what to do instead.
[[noreturn]] void refuse_unassessed(const std::string& option);

}  // namespace blockggm
