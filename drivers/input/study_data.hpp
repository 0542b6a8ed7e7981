#pragma once

#include <filesystem>
#include <optional>

#include "drivers/input/data_folder.hpp"
#include "drivers/job/chores.hpp"
#include "drivers/job/tasks.hpp"

namespace blockggm {

/// Prints the file's warnings. Throws Refusal if it cannot be read or is not a study.
Study read_study(const std::filesystem::path& name, const Settings& overrides = {});

/// The name of a simulated data set, which also names its random stream. `replicate` counts from 1.
std::string data_set_label(const Scenario& scenario, int replicate);

/// A study's data sets, simulated or read from a folder, each made only when it is needed.
class StudyData {
 public:
  /// With a `folder`, the sets are those in it, or for a sweep in each scenario's subfolder: all
  /// of them unless `replicates` is given. Each is read and checked now. `study` must outlive this.
  StudyData(const Study& study, std::uint64_t seed, const std::filesystem::path& folder,
            std::optional<int> replicates);

  /// Replicate by replicate, so that more replicates only add to the end.
  const std::vector<DataSet>& sets() const { return sets_; }
  /// What sets the study's data and priors apart from another's.
  std::vector<Fact> facts() const;

  /// Reads the set's files, if it has any.
  InputChore input_chore(const DataSet& set, std::vector<std::string> methods);

 private:
  void list_folders(const std::filesystem::path& folder, std::optional<int> replicates);
  bool needs_rows(const Scenario& scenario) const;
  int scenario_of(const DataSet& set) const;
  /// Of a set from a folder.
  Simulation read(const DataSet& set);

  const Study& study_;
  std::uint64_t seed_;
  std::vector<DataFolder> folders_;  // By scenario. None if the data are simulated.
  std::vector<DataSet> sets_;
};

}  // namespace blockggm
