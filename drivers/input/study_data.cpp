#include "drivers/input/study_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "core/request/pose.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/shipped_study.hpp"
#include "drivers/job/facts.hpp"

namespace blockggm {
namespace {

std::string label_prefix(const Scenario& scenario) {
  return scenario.name.empty() ? "" : scenario.slug() + "_";
}

}  // namespace

Study read_study(const std::filesystem::path& name, const Settings& overrides) {
  const std::filesystem::path path = locate_study(name);
  std::ifstream file(path);
  if (!file || std::filesystem::is_directory(path)) {
    throw Refusal("bad-file", fmt::format("cannot read the study file {}", path.string()));
  }
  std::ostringstream text;
  text << file.rdbuf();
  Study study = parse_study(text.str(), path, overrides);
  for (const Finding& finding : study.findings) tell(finding);
  return study;
}

std::string data_set_label(const Scenario& scenario, int replicate) {
  return fmt::format("{}{:02}", label_prefix(scenario), replicate);
}

StudyData::StudyData(const Study& study, std::uint64_t seed, const std::filesystem::path& folder,
                     std::optional<int> replicates)
    : study_(study), seed_(seed) {
  if (!folder.empty()) {
    list_folders(folder, replicates);
    return;
  }
  const int last = replicates.value_or(study.replicates());
  check_task_count(static_cast<double>(last) * count(study.scenarios));
  for (int replicate = 1; replicate <= last; ++replicate) {
    for (const Scenario& scenario : study.scenarios) {
      sets_.push_back({data_set_label(scenario, replicate), scenario.name, ""});
    }
  }
}

void StudyData::list_folders(const std::filesystem::path& folder, std::optional<int> replicates) {
  int most = 0;
  for (const Scenario& scenario : study_.scenarios) {
    folders_.emplace_back(scenario.name.empty() ? folder : folder / scenario.slug(), scenario,
                          needs_rows(scenario));
    most = std::max(most, count(folders_.back().labels()));
  }
  int last = replicates.value_or(most);
  for (const DataFolder& each : folders_) {
    if (count(each.labels()) >= last) continue;
    last = count(each.labels());
    tell(warning("few-sets",
                 fmt::format("{} holds only {}{}", each.path().string(), counted(last, "data set"),
                             folders_.size() > 1 ? ", so no scenario gets more" : "")));
  }
  for (int replicate = 0; replicate < last; ++replicate) {
    for (int index = 0; index < count(folders_); ++index) {
      const Scenario& scenario = study_.scenarios[index];
      DataSet& set = sets_.emplace_back(
          DataSet{label_prefix(scenario) + folders_[index].labels()[replicate], scenario.name, ""});
      const Simulation data = read(set);
      set.digest = digest_of(data.table) + digest_of(data.graph);
      for (const auto* truth : {&data.between, &data.temporal}) {
        if (*truth) set.digest += digest_of(**truth);
      }
    }
  }
}

std::vector<Fact> StudyData::facts() const {
  return {{"the data", folders_.empty() ? fmt::format("simulated with seed {}", seed_) : "files"},
          digest_fact("the study's scenarios", study_.scenarios),
          digest_fact("the study's graph prior (theta)", common_theta(study_.request)),
          fact("the study's shape", study_.request.get<double>("shape")),
          fact("the study's inverse-scale", study_.request.get<double>("inverse-scale"))};
}

bool StudyData::needs_rows(const Scenario& scenario) const {
  return !scenario.is_gaussian() ||
         std::ranges::any_of(study_.methods, [](const StudyMethod& method) {
           return method.model().needs_all_rows || method.request.get<int>("lags") > 0 ||
                  method.request.has("band");
         });
}

int StudyData::scenario_of(const DataSet& set) const {
  const auto& all = study_.scenarios;
  return static_cast<int>(std::ranges::find(all, set.scenario, &Scenario::name) - all.begin());
}

Simulation StudyData::read(const DataSet& set) {
  const int index = scenario_of(set);
  return folders_[index].read(set.label.substr(label_prefix(study_.scenarios[index]).size()));
}

InputChore StudyData::input_chore(const DataSet& set, std::vector<std::string> methods) {
  const int scenario = scenario_of(set);
  std::vector<Fact> overrides;
  for (const auto& [name, value] : study_.overrides) overrides.push_back({name, value});
  return {.study = study_.text,
          .overrides = std::move(overrides),
          .scenario = scenario,
          .label = set.label,
          .seed = seed_,
          .given = folders_.empty() ? std::nullopt : std::optional(read(set)),
          .has_rows = folders_.empty() || needs_rows(study_.scenarios[scenario]),
          .methods = std::move(methods)};
}

}  // namespace blockggm
