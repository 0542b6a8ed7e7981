#pragma once

#include <filesystem>
#include <optional>

#include "drivers/job/tasks.hpp"
#include "experiments/study.hpp"

namespace blockggm {

/// A study's data sets, simulated or read from a folder, each made only when it is needed.
class StudyData {
 public:
  /// With a `folder`, the sets are its NN.scatter.csv and NN.graph.csv, all of them unless
  /// `replicates` is given; each is read and checked now. `study` must outlive this.
  StudyData(const Study& study, std::uint64_t seed, std::filesystem::path folder,
            std::optional<int> replicates);

  /// Replicate by replicate, so that more replicates only add to the end.
  const std::vector<DataSet>& sets() const { return sets_; }
  /// What sets the study's data and priors apart from another's.
  std::vector<Fact> facts() const;

  FitInput input(const DataSet& set, const Method& method);

 private:
  void list_folder(std::optional<int> replicates);
  const Scenario& scenario_of(const DataSet& set) const;
  /// For a set from a folder, `table` is the scatter matrix and there is no `precision`.
  const Simulation& contents(const DataSet& set);

  const Study& study_;
  std::uint64_t seed_;
  std::filesystem::path folder_;
  std::vector<DataSet> sets_;
  std::pair<std::string, Simulation> latest_;
};

}  // namespace blockggm
