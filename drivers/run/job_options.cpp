#include "drivers/run/job_options.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "drivers/saved/saved_run.hpp"
#include "io/checkpoint/work_lock.hpp"

namespace blockggm {

void add_run_options(Options& options, RunOptions& run) {
  options.section("Running")
      .required("output,o", run.output, "OUT.h5", "The result; working files go in OUT.h5.work")
      .add("seed", run.seed, "N", "Decides every random number (default 1)")
      .add("threads", run.threads, "N",
           "Threads on each rank (default OMP_NUM_THREADS, or the rank's share of the cores)")
      .flag("resume", run.resume, "Go on with, or extend, the run at the output, if there is one")
      .flag("force", run.force, "Replace an existing result or unfinished run")
      .add("wall-time", run.wall_time, "TIME",
           "Checkpoint and exit with status 75 after this long, such as 90s, 10m, 2h or HH:MM:SS")
      .add("checkpoint-every", run.checkpoint_every, "TIME", "The time between checkpoints")
      .add("shard", run.shard, "K/N", "Run only share K of N, to be joined by 'blockggm merge'")
      .flag("quiet,q", run.quiet, "Show no progress");
}

void add_job_options(Options& options, JobOptions& job) {
  SamplingSpec& sampling = job.sampling;
  options.section("Sampler")
      .choice("sampler", sampling.sampler, sampler_choices(),
              "The sampler (default collapsed); bdrj with groups of one is DRJ")
      .choice("start", sampling.start, start_choices(), "The first graphs (default dispersed)")
      .choice("gwishart", sampling.gwishart, draw_method_choices(),
              "The source of G-Wishart draws (default gibbs); direct is not exact")
      .add("tolerance", sampling.tolerance, "X", "When direct draws stop iterating (default 1e-8)")
      .add("refresh", sampling.refresh, "N", "Gibbs passes before each use of an auxiliary draw")
      .add("alpha-g", sampling.alpha_g, "X", "bdrj's chance of proposing an addition (default 0.5)")
      .add("sigma-g", sampling.sigma_g, "X",
           "bdrj's proposal standard deviation (default: tuned in burn-in)");
  options.section("Chains")
      .add("chains", sampling.chains, "N", fmt::format("Chains (default {})", kDefaultChains))
      .add("iterations", sampling.iterations, "N",
           "Iterations after burn-in (default: until the chains have converged)")
      .add("burn-in", sampling.burn_in, "N",
           "Iterations to discard first (default: to suit the problem)")
      .add("thin", sampling.thin, "N", "Store a draw every N iterations; summaries use them all")
      .add("max-draws", sampling.max_draws, "N",
           "The most draws that a chain stores; it thins further to keep within this")
      .add("target-mcse", sampling.target_mcse, "X",
           "Go on past --iterations until no block's Monte Carlo error exceeds X")
      .add("max-iterations", sampling.max_iterations, "N",
           "Where to give up on converging (default: to suit the problem) or on --target-mcse "
           "(default 100 times --iterations)")
      .add("bfdr", sampling.bfdr, "X", "The selected graph's false discovery rate (default 0.05)");
  add_run_options(options, job.run);
}

void check_output(const RunOptions& run) {
  if (run.resume && run.force) {
    throw InputError("--resume keeps earlier work and --force discards it; give one of them");
  }
  const std::string name = run.output;
  std::error_code ignored;
  const auto status = std::filesystem::status(run.output, ignored);
  if (!run.output.has_filename() || (exists(status) && !is_regular_file(status))) {
    throw InputError(fmt::format("cannot write the result to {}: it is not a regular file", name));
  }
  const auto parent = std::filesystem::absolute(run.output).parent_path() / ".";
  if (access(parent.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("cannot write {}: {}", name, std::strerror(errno)));
  }
  if (run.resume || run.force) return;
  const WorkFolder folder(run.output);
  if (folder.has(kJobEntry)) {
    if (const auto holder = WorkLock::holder(folder.path())) {
      if (!holder->starts_with(fmt::format("process {} ", getpid()))) {
        throw InputError(fmt::format("another job ({}) is running on {}", *holder, name));
      }
    }
    throw InputError(fmt::format(
        "{} has an unfinished run: add --resume to go on with it, or --force to discard it", name));
  }
  if (exists(status)) {
    throw InputError(
        fmt::format("{} exists: add --force to replace it, or --resume to extend its run", name));
  }
}

}  // namespace blockggm
