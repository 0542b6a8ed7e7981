#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/analysis/sampling.hpp"
#include "core/gwishart/draws.hpp"

// A job as plain data: all that decides a result, and nothing of ranks, threads or checkpoints.
// docs/development.md defines job, run, method, fit and task.

namespace blockggm {

/// Something that must be equal wherever work is resumed or joined, named as a user knows it. A
/// value that starts with '#' is a digest.
struct Fact {
  std::string name;
  std::string value;

  bool operator==(const Fact&) const = default;
  void transfer(Archive& archive) { archive("name", name)("value", value); }
};

struct Shard {
  int index = 1;
  int count = 1;

  bool operator==(const Shard&) const = default;
  bool holds(std::int64_t number) const { return number % count == index - 1; }
  std::string text() const { return std::to_string(index) + "/" + std::to_string(count); }
  void transfer(Archive& archive) { archive("index", index)("count", count); }
};

/// One replicate of a study. Other jobs have one data set, with no label.
struct DataSet {
  std::string label;
  std::string scenario;
  std::string digest;  ///< Of its files, unless it is simulated.

  bool operator==(const DataSet&) const = default;
  void transfer(Archive& archive) {
    archive("label", label)("scenario", scenario)("digest", digest);
  }
};

/// How one method is run on each data set of one scenario.
struct Method {
  std::string scenario;
  std::string name;       ///< Empty outside a study.
  std::string treatment;  ///< A digest of how the method turns data into a problem.
  std::variant<ChainSettings, DrawSettings> settings;
  int tasks = 1;            ///< Chains, or chunks of draws.
  std::int64_t length = 0;  ///< Iterations after burn-in, or the draws of all chunks together.
  /// A chunk's draws or, for chains, StoppingRule::cap.
  std::int64_t limit = 0;
  std::optional<double> target_mcse{};

  bool runs_in_rounds() const {
    return limit > 0 && std::holds_alternative<ChainSettings>(settings);
  }

  void transfer(Archive& archive) {
    archive("scenario", scenario)("method", name)("treatment", treatment);
    archive("settings", settings)("tasks", tasks)("length", length)("limit", limit);
    archive.if_set("target_mcse", target_mcse);
  }
};

/// The work of one command line.
struct Run {
  std::uint64_t seed = 0;
  Shard shard;
  std::vector<DataSet> data_sets;
  std::vector<Method> methods;

  void transfer(Archive& archive) {
    archive("seed", seed)("shard", shard)("data_sets", data_sets)("arms", methods);
    std::optional<double> of_all;  // Formats 1 to 3 have one target for the run.
    archive.if_set("target_mcse", of_all);
    if (!of_all) return;
    for (Method& method : methods) method.target_mcse = of_all;
  }
};

enum class JobKind { kFit, kStudy, kDraws, kAssessment };

struct Job {
  JobKind kind = JobKind::kFit;
  std::string command;
  std::vector<Fact> facts;  ///< The data and priors.
  double bfdr = 0.05;
  std::vector<Run> runs;  ///< More than one only after a merge.

  void transfer(Archive& archive) {
    archive("kind", kind)("command", command)("facts", facts)("bfdr", bfdr)("runs", runs);
  }
};

/// How a job was asked for. It is recorded in the result, and has no bearing on the numbers.
struct Provenance {
  std::string command_line;
  std::vector<Fact> settings;

  void transfer(Archive& archive) { archive("command_line", command_line)("settings", settings); }
};

}  // namespace blockggm
