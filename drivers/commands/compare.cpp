#include <iostream>

#include "drivers/cli/version.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/run/job_options.hpp"
#include "drivers/saved/saved_run.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/checkpoint/durable.hpp"
#include "io/export/summary.hpp"
#include "io/result/comparison.hpp"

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

void save_comparison(const Comparison& comparison, const Options& options,
                     const std::filesystem::path& output) {
  const hdf5::File file = hdf5::File::create_in_memory(output.string());
  file.set_integer("format_version", kFormatVersion);
  file.set_text("program_version", program_version());
  file.set_text("command", options.command());
  file.set_text("command_line", options.command_line());
  file.set_integer("complete", 1);
  write_comparison(file, comparison);
  const std::string image = file.image();
  NewFile saved(output);
  saved.append({reinterpret_cast<const std::uint8_t*>(image.data()), image.size()});
  saved.commit(Durability::kOnDisk);
}

}  // namespace

int compare_command(Options& options) {
  std::array<std::filesystem::path, 2> inputs;
  double rate = kDefaultFalseDiscoveryRate;
  RunOptions run;
  options.argument("A", inputs[0], "The fit of one population")
      .argument("B", inputs[1], "That of another, with the same variables in any order");
  options.required("output,o", run.output, "OUT.h5", "The comparison; differences are B less A")
      .add("fdr", rate, "X", "The false discovery rate among the differences that are marked")
      .flag("force", run.force, "Replace an existing result");
  options.epilogue("Example:\n  blockggm compare men.h5 women.h5 -o sexes.h5");
  options.parse();
  check_comparison_output(run, inputs);
  const OpenPopulation first(inputs[0]);
  const OpenPopulation second(inputs[1]);
  save_comparison(compare_populations(first.fit(), second.fit(), rate), options, run.output);
  std::cout << summary_text(run.output);
  return kExitDone;
}

}  // namespace blockggm
