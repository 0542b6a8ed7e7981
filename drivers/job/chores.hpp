#pragma once

#include "drivers/job/job.hpp"
#include "drivers/job/running_task.hpp"
#include "experiments/study/study.hpp"
#include "io/checkpoint/entry.hpp"

// The work on a study that is not sampling. It is plain data, so that any rank can do it.

namespace blockggm {

/// Makes the inputs of one data set's fits. One rank makes them all, because processors of
/// different kinds may simulate different data from one seed.
struct InputChore {
  std::string study;  ///< The text of its file.
  std::vector<Fact> overrides;
  int scenario = 0;
  std::string label;
  std::uint64_t seed = 0;
  std::optional<Simulation> given;  ///< Data from files, in place of simulated ones.
  bool has_rows = true;             ///< Otherwise the table is a scatter matrix.
  std::vector<std::string> methods;

  struct Answer {
    std::vector<Bytes> inputs;        ///< By method: a packed FitInput.
    std::vector<std::string> faults;  ///< By method: why `fit` would refuse the data, or "".

    void transfer(Archive& archive) { archive("inputs", inputs)("faults", faults); }
  };
  Answer run() const;
  void transfer(Archive& archive);
};

/// Pools the chains of one fit, which stand at the end of a round.
struct ReviewChore {
  struct Chain {
    Entry entry;
    int index = 0;
    Start start = Start::kDispersed;

    /// Nothing if it failed.
    std::optional<ChainOutput> output() const;
    void transfer(Archive& archive) { archive("entry", entry)("index", index)("start", start); }
  };

  Bytes input;  ///< Packed.
  std::vector<Chain> chains;
  double bfdr = 0.05;
  bool judges = false;  ///< Whether to ask `rule` if the chains should go on.
  StoppingRule rule;

  struct Answer {
    std::optional<double> further_length;  ///< As StoppingRule has it.
    Bytes fit;  ///< Otherwise an encoded StudyFit, unless no chain has left burn-in.

    void transfer(Archive& archive) { archive("further_length", further_length)("fit", fit); }
  };
  Answer run() const;
  void transfer(Archive& archive);
};

using Chore = std::variant<InputChore, ReviewChore>;

/// Its Answer, encoded.
Bytes do_chore(const Chore& chore);

}  // namespace blockggm
