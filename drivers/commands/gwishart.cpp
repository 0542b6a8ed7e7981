#include <fmt/format.h>

#include <algorithm>

#include "core/gwishart/constant.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/graph_file.hpp"
#include "drivers/input/options.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

DrawInput read_distribution(const std::string& source, const TableOptions& table,
                            const PriorOptions& prior) {
  PrintedRemarks remarks;
  NamedGraph named = read_graph_file(source, table, remarks);
  Matrix inverse_scale = make_inverse_scale(prior, named.variables, table, remarks);
  return {{std::move(named.graph), prior.shape, std::move(inverse_scale)},
          std::move(named.variables)};
}

void check_room_for_draws(const std::filesystem::path& output, double bytes) {
  std::error_code unknown;
  const auto space =
      std::filesystem::space(std::filesystem::absolute(output).parent_path(), unknown);
  if (unknown || space.capacity == 0 || bytes <= static_cast<double>(space.available)) return;
  throw InputError(fmt::format("the draws take {}, and the disk of {} has {} free",
                               show_bytes(bytes), output.string(),
                               show_bytes(static_cast<double>(space.available))));
}

JobSetup set_up_draws(const DrawInput& input, const DrawSettings& settings, std::int64_t draws,
                      const RunOptions& run, const std::string& command) {
  if (draws < 1) throw InputError("--draws must be at least 1");
  if (settings.sweeps < 1) throw InputError("--sweeps must be at least 1");
  if (settings.tolerance <= 0) throw InputError("--tolerance must be above 0");
  const GWishart& distribution = input.distribution;
  const std::int64_t cells = distribution.inverse_scale.size();
  // A chunk is about 2 MB, whatever the number of draws, so that a run can be extended.
  const std::int64_t chunk = std::clamp<std::int64_t>((1 << 18) / cells, 1, 1 << 14);
  const std::int64_t tasks = (draws - 1) / chunk + 1;
  check_task_count(static_cast<double>(tasks));

  JobSetup setup = begin_job(JobKind::kDraws, command, run);
  if (!run.resume) {
    check_room_for_draws(run.output,
                         8 * static_cast<double>(draws * cells) / setup.run().shard.count);
  }
  setup.job.facts = {digest_fact("the graph", distribution.graph),
                     digest_fact("the variables' names", input.variables),
                     {"--shape", show_value(distribution.shape)},
                     digest_fact("--inverse-scale", distribution.inverse_scale)};
  setup.run().data_sets.emplace_back();
  setup.run().methods.push_back({"", "", "", settings, static_cast<int>(tasks), draws, chunk});
  setup.inputs.make = [&input] { return save(input); };
  setup.memory = {8 * cells * (4 * chunk + 12), 8 * (cells * (3 * chunk + 4) + 3 * draws)};
  return setup;
}

void print_log_constant(const GWishart& distribution, int samples, std::uint64_t seed) {
  Rng rng = constant_stream(seed);
  const LogConstant constant = log_normalising_constant(distribution, samples, rng);
  fmt::print("\nlog normalising constant: {:.10g} (standard error {:.2g})\n", constant.value,
             constant.standard_error);
  if (const auto finding = review(constant)) warn(finding->text);
}

}  // namespace

int gwishart_command(Options& options) {
  std::string graph;
  std::int64_t draws = 0;
  DrawSettings settings;
  bool log_constant = false;
  int constant_samples = 10000;
  PriorOptions prior;
  TableOptions table;
  RunOptions run;
  options.section("Draws")
      .required("graph", graph, "ADJ.csv", "An adjacency matrix of zeros and ones")
      .required("draws", draws, "N", "The number of independent draws")
      .choice("gwishart", settings.method, draw_method_choices(),
              "The sampler; direct is not exact")
      .add("sweeps", settings.sweeps, "N", "Gibbs sweeps behind each draw")
      .add("tolerance", settings.tolerance, "X", "When direct draws stop iterating")
      .flag("log-constant", log_constant, "Also print the log normalising constant")
      .add("constant-samples", constant_samples, "N",
           "Monte Carlo samples for that constant, unless the graph is decomposable");
  add_gwishart_options(options, prior);
  add_format_options(options, table);
  add_run_options(options, run);
  options.epilogue("The draws are in /draws/precision, with the axes (draw, p, p).");
  options.parse();
  if (constant_samples < 2) throw InputError("--constant-samples must be at least 2");
  check_output(run);

  const DrawInput input = read_distribution(graph, table, prior);
  const int status =
      execute(set_up_draws(input, settings, draws, run, options.command()), run, options);
  if (status == kExitDone && log_constant) {
    print_log_constant(input.distribution, constant_samples, run.seed.value_or(kDefaultSeed));
  }
  return status;
}

}  // namespace blockggm
