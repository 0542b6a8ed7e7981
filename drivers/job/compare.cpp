#include "drivers/job/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "drivers/cli/values.hpp"
#include "drivers/job/facts.hpp"

namespace blockggm {
namespace {

class Comparison {
 public:
  void value(const std::string& name, const std::string& first, const std::string& second,
             const std::string& note = "") {
    if (first == second) return;
    if (first.starts_with('#')) return add(name);
    const auto shown = [](const std::string& text) { return text.empty() ? "none" : text; };
    add(fmt::format("{} ({}, then {}{})", name, shown(first), shown(second), note));
  }

  void facts(const std::vector<Fact>& first, const std::vector<Fact>& second,
             const std::string& suffix = "") {
    const std::vector<Fact>& longer = first.size() < second.size() ? second : first;
    for (std::size_t i = 0; i < longer.size(); ++i) {
      value(longer[i].name + suffix, i < first.size() ? first[i].value : "",
            i < second.size() ? second[i].value : "");
    }
  }

  /// Returns false if the jobs are too unlike to compare further.
  bool definitions(const Job& first, const Job& second) {
    value("the command", first.command, second.command);
    if (first.command != second.command) return false;
    facts(first.facts, second.facts);
    return true;
  }

  void data_sets(const Run& first, const Run& second) {
    std::map<std::string, std::string> digests;
    for (const DataSet& set : first.data_sets) digests[set.label] = set.digest;
    for (const DataSet& set : second.data_sets) {
      const auto found = digests.find(set.label);
      if (found != digests.end() && found->second != set.digest)
        add("the data of set " + set.label);
    }
  }

  void add(const std::string& text) {
    if (std::count(found_.begin(), found_.end(), text) == 0) found_.push_back(text);
  }
  const Differences& found() const { return found_; }

 private:
  Differences found_;
};

std::string of_method(const Arm& arm) {
  return arm.method.empty() ? "" : " of " + arm.method;
}

void compare_arm_settings(Comparison& comparison, const Arm& first, const Arm& second) {
  if (first.treatment != second.treatment) comparison.add("the definition" + of_method(first));
  comparison.facts(arm_facts(first), arm_facts(second), of_method(first));
}

void compare_arm_growth(Comparison& comparison, const Arm& saved, const Arm& wanted,
                        bool had_target) {
  const std::vector<Fact> before = arm_size_facts(saved);
  const std::vector<Fact> after = arm_size_facts(wanted);
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].value.empty() || after[i].value.empty()) continue;
    // Other chains or another first round would have changed the decisions already taken.
    const bool is_fixed = had_target && before[i].name != "--max-iterations";
    if (!is_fixed && std::stoll(after[i].value) >= std::stoll(before[i].value)) continue;
    comparison.value(
        before[i].name + of_method(saved), before[i].value, after[i].value,
        is_fixed ? "; with --target-mcse raise --max-iterations" : "; it may only grow");
  }
}

}  // namespace

const Arm* matching_arm(const Run& run, const Arm& like) {
  for (const Arm& arm : run.arms) {
    if (arm.method == like.method && arm.scenario == like.scenario) return &arm;
  }
  return nullptr;
}

Differences resume_differences(const Job& saved, const Job& wanted) {
  Comparison comparison;
  if (!comparison.definitions(saved, wanted)) return comparison.found();
  if (saved.runs.size() != 1) return {"it joins several runs: extend each, and merge them again"};
  const Run& before = saved.runs.front();
  const Run& after = wanted.runs.front();
  comparison.value("--seed", show_value(before.seed), show_value(after.seed));
  comparison.value("--shard", before.shard.text(), after.shard.text());
  comparison.value("--bfdr", show_value(saved.bfdr), show_value(wanted.bfdr));
  if (before.target_mcse && !(after.target_mcse && *after.target_mcse <= *before.target_mcse)) {
    comparison.value("--target-mcse", show_value(before.target_mcse), show_value(after.target_mcse),
                     "; it may only shrink");
  }
  comparison.data_sets(before, after);
  if (after.data_sets.size() < before.data_sets.size()) {
    comparison.value("--replicates", std::to_string(before.data_sets.size()),
                     std::to_string(after.data_sets.size()), " data sets; it may only grow");
  } else if (!std::equal(before.data_sets.begin(), before.data_sets.end(), after.data_sets.begin(),
                         [](auto& one, auto& other) { return one.label == other.label; })) {
    comparison.add("the list of data sets");
  }
  for (std::size_t i = 0; i < before.arms.size(); ++i) {
    const Arm& arm = before.arms[i];
    const Arm* match = matching_arm(after, arm);
    if (match == nullptr) {
      // Otherwise it is the scenario that has gone, which the facts have shown.
      if (std::ranges::count(after.arms, arm.method, &Arm::method) == 0)
        comparison.add(fmt::format("--methods ({} is left out)", arm.method));
      continue;
    }
    const bool moved = before.arms.size() != after.arms.size() || match != &after.arms[i];
    if (moved && before.shard.count > 1) comparison.add("--methods (it decides the shards)");
    compare_arm_settings(comparison, arm, *match);
    compare_arm_growth(comparison, arm, *match, before.target_mcse && after.target_mcse);
  }
  return comparison.found();
}

Differences problem_differences(const Job& first, const Job& second) {
  Comparison comparison;
  if (!comparison.definitions(first, second)) return comparison.found();
  const auto target_facts = [&](const Arm& arm) {
    std::vector<Fact> facts = arm_facts(arm);
    std::erase_if(facts, [&](const Fact& fact) {
      return first.kind != JobKind::kDraws && fact.name != "--sampler" && fact.name != "--gwishart";
    });
    facts.push_back({"the definition", "#" + arm.treatment});
    return facts;
  };
  for (const Run& one : first.runs) {
    for (const Run& other : second.runs) {
      comparison.data_sets(one, other);
      for (const Arm& arm : one.arms) {
        const Arm* match = matching_arm(other, arm);
        if (match != nullptr)
          comparison.facts(target_facts(arm), target_facts(*match), of_method(arm));
      }
    }
  }
  return comparison.found();
}

Differences shard_differences(const Run& first, const Run& second) {
  Comparison comparison;
  comparison.value("--target-mcse", show_value(first.target_mcse), show_value(second.target_mcse));
  if (first.data_sets != second.data_sets) comparison.add("the data sets (--replicates)");
  if (first.arms.size() != second.arms.size()) return {"--methods"};
  for (std::size_t i = 0; i < first.arms.size(); ++i) {
    const Arm& one = first.arms[i];
    const Arm& other = second.arms[i];
    if (one.method != other.method) return {"--methods"};
    compare_arm_settings(comparison, one, other);
    // A study begun with fixed default lengths may be finished with shards that run in rounds.
    if (one.runs_in_rounds() != other.runs_in_rounds() && one.tasks == other.tasks) continue;
    comparison.facts(arm_size_facts(one), arm_size_facts(other), of_method(one));
  }
  return comparison.found();
}

std::string difference_lines(const Differences& differences) {
  constexpr int kMostShown = 10;
  std::string text;
  for (int i = 0; i < std::min(count(differences), kMostShown); ++i)
    text += "\n  " + differences[i];
  if (count(differences) <= kMostShown) return text;
  return text + fmt::format("\n  and {} more", count(differences) - kMostShown);
}

}  // namespace blockggm
