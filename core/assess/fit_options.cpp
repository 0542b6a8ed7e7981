#include "core/assess/fit_options.hpp"

namespace blockggm {

RepeatedOptions options_to_repeat(std::set<std::string> given, const Candidate& candidate) {
  const auto drop = [&given](std::initializer_list<const char*> names) {
    std::size_t dropped = 0;
    for (const char* name : names) dropped += given.erase(name);
    return dropped > 0;
  };
  drop({"structures", "shapes", "inverse-scales", "folds", "iterations", "burn-in", "data",
        "config", "output", "threads", "force", "resume", "quiet", "shard", "checkpoint-every",
        "wall-time"});
  if (candidate.uses_groups()) return {given, false};
  drop({"groups", "group-sizes", "group-size"});
  const bool must_select = drop({"sets", "unlisted", "overlap"});
  if (must_select) drop({"select", "drop", "most-variable"});
  return {given, must_select};
}

void refuse_unassessed(const std::string& option) {
  if (option == "learn-groups") {
    throw Refusal("bad-setting", "an assessment has learnt groups as one of its structures",
                  "give `structures=learnt,none`");
  }
  throw Refusal("bad-setting",
                "an assessment does not adjust for covariates; assess the residuals of each column "
                "on them, and then fit with the covariates and the best setting");
}

}  // namespace blockggm
