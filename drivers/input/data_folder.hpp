#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "core/simulation/scenario.hpp"

namespace blockggm {

/// The data sets of one scenario, in the files that `simulate` writes.
class DataFolder {
 public:
  /// The data are NN.data.csv if `has_rows`, and otherwise NN.scatter.csv. Throws Refusal if
  /// there are none, and warns where the other files contradict `scenario`, which must outlive
  /// this.
  DataFolder(std::filesystem::path path, const Scenario& scenario, bool has_rows);

  const std::filesystem::path& path() const { return path_; }
  /// Each set's NN, in numerical order.
  const std::vector<std::string>& labels() const { return labels_; }

  /// `table` is the rows or the scatter matrix, and `precision` is empty without a usable
  /// NN.precision.csv. Throws Refusal if the data or the graph do not suit the scenario.
  Simulation read(const std::string& label);

 private:
  std::string file(const std::string& label, std::string_view suffix) const;
  void check_graphs_have_data(std::string_view suffix) const;
  void check_sample_size() const;
  void check_groups() const;
  Matrix read_true_precision(const std::string& source);

  std::filesystem::path path_;
  const Scenario* scenario_;
  bool has_rows_;
  std::vector<std::string> labels_;
  std::set<std::string> unusable_;  // The precision files that have had their warning.
};

}  // namespace blockggm
