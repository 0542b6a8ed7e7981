#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include "core/kernel/products.hpp"
#include "core/model/problem.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/study_data.hpp"
#include "experiments/study/scenario_file.hpp"
#include "io/files/durable.hpp"

namespace blockggm {
namespace {

/// The files and folders that the command makes. Unless it gets to its end, they are removed: a
/// part of a study would be taken for all of it.
class SimulatedOutput {
 public:
  SimulatedOutput() = default;
  SimulatedOutput(const SimulatedOutput&) = delete;
  SimulatedOutput& operator=(const SimulatedOutput&) = delete;
  ~SimulatedOutput() {
    std::error_code ignored;
    for (; !made_.empty(); made_.pop_back()) std::filesystem::remove(made_.back(), ignored);
  }

  void make_folder(const std::filesystem::path& folder) {
    std::filesystem::path path;
    for (const std::filesystem::path& part : folder) {
      std::error_code error;
      if (std::filesystem::is_directory(path /= part, error)) continue;
      if (std::filesystem::create_directory(path, error)) made_.push_back(path);
      if (!error) continue;
      const std::string text = fmt::format("cannot make {}: {}", folder.string(), error.message());
      if (error == std::errc::no_space_on_device) throw std::runtime_error(text);
      throw Refusal("bad-file", text);
    }
  }
  void write(const std::filesystem::path& path, const std::string& text) {
    NewFile file(path);
    file.append({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
    file.commit(Durability::kOnDisk);
    made_.push_back(path);
  }
  void keep() { made_.clear(); }

 private:
  std::vector<std::filesystem::path> made_;
};

// Numbers are written so that they read back exactly.
std::string simulated_csv(const std::vector<std::string>& header, const Matrix& values) {
  std::string text = header.empty() ? "" : fmt::format("{}\n", fmt::join(header, ","));
  for (const auto& row : values.rowwise()) {
    for (const double cell : row) text += std::isnan(cell) ? "NA," : fmt::format("{},", cell);
    text.back() = '\n';
  }
  return text;
}

/// The files of one data set, by the ends of their names.
std::map<std::string, std::string> simulated_files(const Scenario& scenario,
                                                   const std::vector<std::string>& variables,
                                                   const Simulation& data) {
  std::map<std::string, std::string> files;
  files["graph.csv"] = simulated_csv({}, data.graph.adjacency());
  files["precision.csv"] = simulated_csv({}, data.precision);
  if (scenario.is_gaussian()) files["scatter.csv"] = simulated_csv({}, scatter_of(data.table));
  std::vector<std::string> header = variables;
  if (scenario.curves) {
    header.clear();
    for (const double point : curve_grid(*scenario.curves))
      header.push_back(fmt::format("s_{}", point));
    files["signal.csv"] = simulated_csv(header, data.signal);
  }
  if (data.between) files["between.csv"] = simulated_csv({}, *data.between);
  if (data.temporal) files["temporal.csv"] = simulated_csv({}, *data.temporal);
  if (scenario.series) header.insert(header.begin(), kSeriesKeys.begin(), kSeriesKeys.end());
  files["data.csv"] = simulated_csv(header, with_keys(scenario, data.table));
  return files;
}

void write_scenario(const std::filesystem::path& folder, const Study& study, int index,
                    SimulatedOutput& output) {
  const auto seed = study.request.get<std::uint64_t>("seed");
  const Scenario& scenario = study.scenarios[index];
  output.make_folder(folder);

  const Problem names = make_problem({}, Partition::from_sizes(scenario.group_sizes));
  std::string groups = "variable,group\n";
  for (int j = 0; j < scenario.p(); ++j) {
    groups += fmt::format("{},{}\n", names.variables[j],
                          names.partition.group_names()[names.partition.group_of(j)]);
  }
  if (!scenario.curves) output.write(folder / "groups.csv", groups);
  for (int replicate = 1; replicate <= study.replicates(); ++replicate) {
    const Simulation data =
        simulate(scenario, Rng(seed).stream(data_set_label(scenario, replicate)));
    for (const auto& [ending, text] : simulated_files(scenario, names.variables, data)) {
      output.write(folder / fmt::format("{:02}.{}", replicate, ending), text);
    }
  }
  fmt::print("{}: {} data set{} with n = {} and p = {} in {} groups\n", folder.string(),
             study.replicates(), study.replicates() == 1 ? "" : "s", scenario.rows(), scenario.p(),
             scenario.group_sizes.size());
}

bool is_simulated_file(const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  const auto digits = name.find_first_not_of("0123456789");
  if (digits == std::string::npos || digits < 2) return name == "groups.csv";
  const std::string ending = name.substr(digits);
  return ending == ".data.csv" || ending == ".graph.csv" || ending == ".precision.csv" ||
         ending == ".scatter.csv" || ending == ".signal.csv" || ending == ".between.csv" ||
         ending == ".temporal.csv";
}

// Data sets left from an earlier scenario would be taken for part of the new one.
void clear_simulated_files(const std::filesystem::path& folder, bool force) {
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    if (!is_simulated_file(entry.path())) continue;
    if (!force) {
      throw Refusal("output-exists",
                    fmt::format("{} exists; give --force to replace the folder's data sets",
                                entry.path().string()));
    }
    std::filesystem::remove(entry.path());
  }
}

}  // namespace

int simulate_command(CommandLine& line) {
  Settings overrides = line.given();
  std::erase_if(overrides, [](const auto& setting) {
    return setting.first != "seed" && setting.first != "replicates";
  });
  Study study;
  if (line.has("study")) {
    for (const Option* option : Request(use::kScenario).options()) {
      if (line.has(option->name))
        throw Refusal("bad-setting", "",
                      "`study` and `" + option->name + "` cannot be given together");
    }
    study = read_study(line.get<std::string>("study"), overrides);
  } else {
    study.scenarios = read_scenarios(line, false);
    for (const auto& [name, value] : overrides) study.request.write(name, value);
  }
  const std::filesystem::path output = line.get<std::string>("output");
  std::vector<std::filesystem::path> folders;
  for (const Scenario& each : study.scenarios) {
    folders.push_back(each.name.empty() ? output : output / each.slug());
    clear_simulated_files(folders.back(), line.has("force"));
  }
  SimulatedOutput files;
  for (int index = 0; index < count(folders); ++index)
    write_scenario(folders[index], study, index, files);
  files.keep();
  return kExitDone;
}

}  // namespace blockggm
