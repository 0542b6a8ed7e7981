#include <fmt/format.h>

#include <algorithm>

#include "core/gwishart/constant.hpp"
#include "core/request/pose.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/file_table.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

DrawInput read_distribution(CommandLine& line) {
  ToldFindings findings;
  FileTable table(line.get<std::string>("graph"), line, findings);
  auto [distribution, variables] = pose_gwishart(line, table, findings);
  return {std::move(distribution), std::move(variables)};
}

void check_room_for_draws(const std::filesystem::path& output, double bytes) {
  std::error_code unknown;
  const auto space =
      std::filesystem::space(std::filesystem::absolute(output).parent_path(), unknown);
  if (unknown || space.capacity == 0 || bytes <= static_cast<double>(space.available)) return;
  throw Refusal("disk-full",
                fmt::format("the draws take {}, and the disk of {} has {} free", show_bytes(bytes),
                            output.string(), show_bytes(static_cast<double>(space.available))));
}

void set_up_draws(JobSetup& setup, const DrawInput& input, const Request& request) {
  const auto draws = request.get<std::int64_t>("draws");
  const GWishart& distribution = input.distribution;
  const std::int64_t cells = distribution.inverse_scale.size();
  // A chunk is about 2 MB, whatever the number of draws, so that a run can be extended.
  const std::int64_t chunk = std::clamp<std::int64_t>((1 << 18) / cells, 1, 1 << 14);
  const std::int64_t tasks = (draws - 1) / chunk + 1;
  check_task_count(static_cast<double>(tasks));

  if (!request.has("resume")) {
    check_room_for_draws(request.get<std::string>("output"),
                         8 * static_cast<double>(draws * cells) / setup.run().shard.count);
  }
  setup.job.facts = {digest_fact("the graph", distribution.graph),
                     digest_fact("the variables' names", input.variables),
                     {"--shape", fmt::format("{}", distribution.shape)},
                     digest_fact("--inverse-scale", distribution.inverse_scale)};
  setup.run().data_sets.emplace_back();
  setup.run().methods.push_back(
      {"", "", "", request.filled<DrawSettings>(), static_cast<int>(tasks), draws, chunk});
  setup.inputs.make = [&input] { return save(input); };
  setup.memory = {8 * cells * (4 * chunk + 12), 8 * (cells * (3 * chunk + 4) + 3 * draws)};
}

void print_log_constant(const GWishart& distribution, int samples, std::uint64_t seed) {
  Rng rng = constant_stream(seed);
  const LogConstant constant = log_normalising_constant(distribution, samples, rng);
  fmt::print("\nlog normalising constant: {:.10g} (standard error {:.2g})\n", constant.value,
             constant.standard_error);
  if (const auto finding = review(constant)) tell(*finding);
}

}  // namespace

int gwishart_command(CommandLine& line) {
  JobSetup setup = begin_job(JobKind::kDraws, line);
  const DrawInput input = read_distribution(line);
  set_up_draws(setup, input, line);
  const int status = execute(setup, line);
  if (status == kExitDone && line.has("log-constant"))
    print_log_constant(input.distribution, line.get<int>("constant-samples"), setup.run().seed);
  return status;
}

}  // namespace blockggm
