#include <iostream>

#include "drivers/commands/commands.hpp"
#include "drivers/run/run_options.hpp"
#include "drivers/saved/saved_run.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/export/summary.hpp"
#include "io/result/comparison.hpp"
#include "io/result/destination.hpp"

namespace blockggm {
namespace {

/// A fit on disk, finished or not.
class OpenPopulation {
 public:
  explicit OpenPopulation(const std::filesystem::path& path)
      : snapshot_(path), file_(snapshot_.path()), fit_(read_population(file_, path.string())) {
    if (fit_.data || !file_.root().has("state")) return;
    // Results of formats 1 and 2 have their data only in their saved state.
    const ResultState state(snapshot_.path());
    const auto job = loaded<Job>(read_record(state, kJobEntry));
    const std::string input = TaskList(job).fits().at(0).entry();
    fit_.data = data_correlation(loaded<FitInput>(read_record(state, input)).problem);
  }

  const Population& fit() const { return fit_; }

 private:
  ResultSnapshot snapshot_;
  ResultFile file_;
  Population fit_;
};

void check_comparison_output(const RunOptions& run, std::span<const std::filesystem::path> inputs) {
  const std::string name = run.output.string();
  for (const std::filesystem::path& input : inputs) {
    std::error_code ignored;
    if (equivalent(input, run.output, ignored) || equivalent(input, name + ".tmp", ignored)) {
      throw Refusal("bad-file", input.string() + " is an input of this comparison",
                    "choose another output");
    }
  }
  if (WorkFolder(run.output).has(kJobEntry))
    throw Refusal("bad-file", name + " has an unfinished run", "choose another output");
  if (!run.force && is_regular_file(run.output))
    throw Refusal("bad-file", name + " exists", "add `force` to replace it");
  check_output(run);
}

}  // namespace

int compare_command(CommandLine& line) {
  const std::array<std::filesystem::path, 2> inputs{line.get<std::string>("a"),
                                                    line.get<std::string>("b")};
  const RunOptions run(line);
  check_comparison_output(run, inputs);
  const OpenPopulation first(inputs[0]);
  const OpenPopulation second(inputs[1]);
  const hdf5::File file = hdf5::File::create_in_memory(run.output);
  write_heading(file, line.command(), line.text(), {});
  write_comparison(file, compare_populations(first.fit(), second.fit(), line.get<double>("fdr")));
  write_whole_file(run.output, file.image());
  std::cout << summary_text(run.output);
  return kExitDone;
}

}  // namespace blockggm
