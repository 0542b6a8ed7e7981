#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/chain/settings.hpp"
#include "core/gwishart/draws.hpp"
#include "io/checkpoint/codec.hpp"

namespace blockggm {

/// The input of a fit. That of a study's fit has the truth too.
struct FitInput {
  Problem problem;
  std::optional<Graph> true_graph;
  std::optional<Matrix> true_precision;
  std::optional<Partition> true_groups{};  ///< Only where they are learnt.
  // As in Simulation.
  std::optional<Matrix> true_between{};
  std::optional<Matrix> true_temporal{};

  void transfer(Archive& archive) {
    archive("problem", problem)("true_graph", true_graph)("true_precision", true_precision);
    archive.if_set("true_groups", true_groups);
    archive.if_set("true_between", true_between).if_set("true_temporal", true_temporal);
  }
};

/// The input of G-Wishart draws.
struct DrawInput {
  GWishart distribution;
  std::vector<std::string> variables;

  void transfer(Archive& archive) { archive("distribution", distribution)("variables", variables); }
};

/// The state of a task of draws: for each draw, K's diagonal and then its entry on each edge.
struct DrawChunk {
  std::vector<double> entries;

  void append(const Matrix& precision, const Graph& graph);
  /// Whole p×p matrices, one after another.
  std::vector<double> matrices(const Graph& graph) const;
  void transfer(Archive& archive) { archive("entries", entries); }
};

/// With its input, all that decides a task's numbers.
struct TaskSettings {
  std::variant<ChainSettings, DrawSettings> kind;
  Rng streams{0};
  std::int64_t index = 0;  ///< The number of the chain, or of the first draw.

  void transfer(Archive& archive) { archive("settings", kind)("streams", streams)("index", index); }
};

/// A running task: a chain, whose steps are iterations, or a chunk of draws.
class RunningTask {
 public:
  virtual ~RunningTask() = default;

  virtual std::int64_t steps() const = 0;
  /// Takes about `batch` more steps, at least one, without passing `goal`.
  virtual void advance(std::int64_t batch, std::int64_t goal, int threads) = 0;
  /// Packed.
  virtual Bytes state() const = 0;
  virtual void restore(const Record& state) = 0;
};

/// `input` is a saved FitInput, DrawInput or AssessInput, to suit the settings.
std::unique_ptr<RunningTask> start_task(const TaskSettings& settings, const Record& input);

}  // namespace blockggm
