#include "drivers/job/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "drivers/job/facts.hpp"

namespace blockggm {
namespace {

class JobComparison {
 public:
  void value(const std::string& name, const std::string& first, const std::string& second,
             const std::string& note = "") {
    if (first == second) return;
    if (first.starts_with('#')) return add(name);
    const auto shown = [](const std::string& text) { return text.empty() ? "none" : text; };
    add(fmt::format("{} ({}, then {}{})", name, shown(first), shown(second), note));
  }

  template <class T>
  void number(const std::string& name, const T& first, const T& second,
              const std::string& note = "") {
    value(name, fact(name, first).value, fact(name, second).value, note);
  }

  void facts(const std::vector<Fact>& first, const std::vector<Fact>& second,
             const std::string& suffix = "") {
    const auto value_in = [](const std::vector<Fact>& facts, const std::string& name) {
      const auto found = std::ranges::find(facts, name, &Fact::name);
      return found == facts.end() ? "" : found->value;
    };
    for (const Fact& fact : first)
      value(fact.name + suffix, fact.value, value_in(second, fact.name));
    for (const Fact& fact : second)
      value(fact.name + suffix, value_in(first, fact.name), fact.value);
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

std::string of_method(const Method& method) {
  return method.name.empty() ? "" : " of " + method.name;
}

void compare_method_settings(JobComparison& comparison, const Method& first, const Method& second) {
  if (first.treatment != second.treatment) comparison.add("the definition" + of_method(first));
  comparison.facts(method_facts(first), method_facts(second), of_method(first));
}

void compare_method_growth(JobComparison& comparison, const Method& saved, const Method& wanted) {
  const bool had_target = saved.target_mcse && wanted.target_mcse;
  if (saved.target_mcse && !(had_target && wanted.target_mcse <= saved.target_mcse))
    comparison.number("--target-mcse", saved.target_mcse, wanted.target_mcse,
                      "; it may only shrink");
  const std::vector<Fact> before = method_size_facts(saved);
  const std::vector<Fact> after = method_size_facts(wanted);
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

const Method* matching_method(const Run& run, const Method& like) {
  for (const Method& method : run.methods) {
    if (method.name == like.name && method.scenario == like.scenario) return &method;
  }
  return nullptr;
}

Differences resume_differences(const Job& saved, const Job& wanted) {
  JobComparison comparison;
  if (!comparison.definitions(saved, wanted)) return comparison.found();
  if (saved.runs.size() != 1) return {"it joins several runs: extend each, and merge them again"};
  const Run& before = saved.runs.front();
  const Run& after = wanted.runs.front();
  comparison.number("--seed", before.seed, after.seed);
  comparison.value("--shard", before.shard.text(), after.shard.text());
  comparison.number("--bfdr", saved.bfdr, wanted.bfdr);
  comparison.data_sets(before, after);
  if (after.data_sets.size() < before.data_sets.size()) {
    comparison.value("--replicates", std::to_string(before.data_sets.size()),
                     std::to_string(after.data_sets.size()), " data sets; it may only grow");
  } else if (!std::equal(before.data_sets.begin(), before.data_sets.end(), after.data_sets.begin(),
                         [](auto& one, auto& other) { return one.label == other.label; })) {
    comparison.add("the list of data sets");
  }
  for (std::size_t i = 0; i < before.methods.size(); ++i) {
    const Method& method = before.methods[i];
    const Method* match = matching_method(after, method);
    if (match == nullptr) {
      // Otherwise it is the scenario that has gone, which the facts have shown.
      if (std::ranges::count(after.methods, method.name, &Method::name) == 0)
        comparison.add(fmt::format("--methods ({} is left out)", method.name));
      continue;
    }
    const bool moved = before.methods.size() != after.methods.size() || match != &after.methods[i];
    if (moved && before.shard.count > 1) comparison.add("--methods (it decides the shards)");
    compare_method_settings(comparison, method, *match);
    compare_method_growth(comparison, method, *match);
  }
  return comparison.found();
}

Differences problem_differences(const Job& first, const Job& second) {
  JobComparison comparison;
  if (!comparison.definitions(first, second)) return comparison.found();
  const auto target_facts = [&](const Method& method) {
    std::vector<Fact> facts = method_facts(method);
    std::erase_if(facts, [&](const Fact& fact) {
      return first.kind != JobKind::kDraws && fact.name != "--sampler" && fact.name != "--gwishart";
    });
    facts.push_back({"the definition", "#" + method.treatment});
    return facts;
  };
  for (const Run& one : first.runs) {
    for (const Run& other : second.runs) {
      comparison.data_sets(one, other);
      for (const Method& method : one.methods) {
        const Method* match = matching_method(other, method);
        if (match != nullptr)
          comparison.facts(target_facts(method), target_facts(*match), of_method(method));
      }
    }
  }
  return comparison.found();
}

Differences shard_differences(const Run& first, const Run& second) {
  JobComparison comparison;
  if (first.data_sets != second.data_sets) comparison.add("the data sets (--replicates)");
  if (first.methods.size() != second.methods.size()) return {"--methods"};
  for (std::size_t i = 0; i < first.methods.size(); ++i) {
    const Method& one = first.methods[i];
    const Method& other = second.methods[i];
    if (one.name != other.name) return {"--methods"};
    compare_method_settings(comparison, one, other);
    comparison.number("--target-mcse", one.target_mcse, other.target_mcse);
    // A study begun with fixed default lengths may be finished with shards that run in rounds.
    if (one.runs_in_rounds() != other.runs_in_rounds() && one.tasks == other.tasks) continue;
    comparison.facts(method_size_facts(one), method_size_facts(other), of_method(one));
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
