#include "drivers/run/execute.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "drivers/cli/exit_status.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/signals.hpp"
#include "drivers/job/compare.hpp"
#include "drivers/saved/assemble.hpp"
#include "io/checkpoint/work_lock.hpp"
#include "io/export/summary.hpp"

namespace blockggm {
namespace {

void check_resumable(const SavedRun& saved, const Job& job, const std::string& output) {
  const auto check = [&](const Job& earlier) {
    const Differences differences = resume_differences(earlier, job);
    if (differences.empty()) return;
    throw Refusal("other-run", fmt::format("cannot resume {}, since these differ from its "
                                           "run:{}\nRepeat its settings, choose another "
                                           "output, or discard it with --force",
                                           output, difference_lines(differences)));
  };
  if (saved.under_way()) check(saved.under_way()->job);
  if (saved.finished()) check(*saved.finished());
  if (!saved.under_way() && !saved.finished() && !saved.folder().names().empty()) {
    throw Refusal(
        "damaged-state",
        fmt::format(
            "{} has checkpoints but no {}.ckpt to say what they are; discard them with --force",
            saved.folder().path().string(), kJobEntry));
  }
}

/// --force is no licence to destroy the data.
void refuse_to_replace_input(const std::filesystem::path& output, const CommandLine& line) {
  for (const auto& [name, value] : line.given()) {
    // As in FILE.h5:/path and FILE.xlsx:SHEET.
    const std::array files{value, value.substr(0, value.find(":/")),
                           value.substr(0, value.rfind(':'))};
    const auto is_output = [&](const std::string& file) {
      std::error_code ignored;
      return std::filesystem::equivalent(file, output, ignored);
    };
    if (line.takes(name) == nullptr || !line.takes(name)->takes_file ||
        std::ranges::none_of(files, is_output))
      continue;
    throw Refusal(
        "output-is-input",
        fmt::format("{} is an input of this run; choose another output", output.string()));
  }
}

Provenance provenance_of(const CommandLine& line) {
  Provenance provenance{line.text(), {}};
  for (const auto& [name, value] : line.settings()) provenance.settings.push_back({name, value});
  return provenance;
}

/// A little before the wall time, which leaves room for the checkpoints.
double deadline_of(const RunOptions& run) {
  if (!run.wall_time) return HUGE_VAL;
  return *run.wall_time - std::min(0.02 * *run.wall_time, 60.0);
}

/// A file server keeps the lock of a crashed node until its lease ends: on NFS, for 90 s or more.
WorkLock::Patience patience_for(const RunOptions& run) {
  constexpr double kLongestWait = 900;
  if (!run.resume && !run.force) return {};
  return [&run, has_told = false](const std::string& holder, double waited) mutable {
    if (!std::exchange(has_told, true)) {
      tell(
          fmt::format("The output is locked by {}, which shows no sign of life. Waiting up to {} "
                      "minutes for its lock to lapse.",
                      holder, kLongestWait / 60));
    }
    return waited < kLongestWait && stop_signal().empty() && elapsed_seconds() < deadline_of(run);
  };
}

void announce(const Outlook& outlook, std::span<const Capacity> capacities) {
  int threads = 0;
  for (const Capacity& capacity : capacities) threads += capacity.threads;
  const std::string layout = fmt::format(
      "{} and {} in all", counted(std::ssize(capacities), "rank"), counted(threads, "thread"));
  tell(outlook.cpu_seconds > 0
           ? fmt::format("Resuming at {}, on {}.", outlook.text(), layout)
           : fmt::format("Running {} on {}.", counted(outlook.tasks, "task"), layout));
}

void announce_rounds(const Run& run) {
  std::int64_t cap = 0;
  for (const Method& method : run.methods)
    cap = std::max(cap, method.runs_in_rounds() && !method.target_mcse ? method.limit : 0);
  if (cap == 0) return;
  tell(fmt::format(
      "The chains run until they have converged, or to a cap of {} each (--max-iterations).",
      counted(cap, "iteration")));
}

/// Returns whether the job is complete, and otherwise says how to go on.
bool run_schedule(Schedule& schedule, const Job& job, WorkStore& work,
                  const std::vector<Capacity>& capacities, const RunOptions& run,
                  const CommandLine& line) {
  Network& network = Network::current();
  warn_of_binding(network.resources(), capacities);
  if (!run.quiet) {
    announce(schedule.outlook(), capacities);
    announce_rounds(job.runs.front());
  }
  std::string reason;
  try {
    reason = coordinate(network, capacities, deadline_of(run), schedule);
  } catch (const std::exception&) {
    work.flush();
    throw;
  }
  work.flush();
  work.folder().remove(kLiveEntry);
  sync_folder(work.folder().path());
  schedule.erase_display();
  if (!schedule.has_next()) return true;
  tell(fmt::format("Stopped by {} at {}, with all work saved. To go on:\n  {}{} --resume", reason,
                   schedule.outlook().text(),
                   network.size() > 1 ? fmt::format("mpirun -np {} ", network.size()) : "",
                   line.text({"--force", "--resume"})));
  return false;
}

/// A single fit has this among its own findings.
void report_targets(const TaskList& list, const EntrySource& saved) {
  std::vector<double> errors;
  for (const FitTasks& fit : list.fits()) {
    const StoppingRule rule = list.tasks()[fit.tasks.front()].rule();
    if (!rule.target_mcse) continue;
    if (const auto error = rule.shortfall(read_chains_to_judge(saved, list, fit)))
      errors.push_back(*error);
  }
  if (!errors.empty()) tell(target_missed(counted(count(errors), "fit"), std::ranges::max(errors)));
}

/// A task that breaks down leaves no draws, so extending a run could lose what it had.
void keep_result_if_spoilt(const TaskList& list, std::span<const TaskProgress> progress,
                           const std::filesystem::path& output) {
  const ResultState earlier(output);
  for (int task = 0; task < count(progress); ++task) {
    if (!progress[task].failed()) continue;
    const auto before = earlier.progress(list.tasks()[task].entry());
    if (!before || before->failed()) continue;
    const std::string copy = output.string() + ".before";
    std::filesystem::copy_file(output, copy, std::filesystem::copy_options::overwrite_existing);
    return tell(warning("extension-failed",
                        fmt::format("{} failed when extended, so the earlier result is kept as {}",
                                    list.tasks()[task].name(), copy)));
  }
}

int run_to_result(const JobSetup& setup, const RunOptions& run, const CommandLine& line) {
  const auto capacities = plan_capacity(Network::current().resources(), run.threads, setup.memory);
  const WorkFolder folder(run.output);
  const WorkLock lock(folder.path(), patience_for(run));
  if (!lock.enforced())
    tell(
        warning("no-locks", "this file system has no locks: run one job at a time on each output"));
  check_output(run);
  SavedRun saved(run.output, !run.resume);
  const Job* earlier = saved.under_way()  ? &saved.under_way()->job
                       : saved.finished() ? &*saved.finished()
                                          : nullptr;
  const Job job = earlier != nullptr ? continuing(setup, *earlier) : setup.job;
  if (run.resume) check_resumable(saved, job, run.output);
  if (!saved.under_way()) discard_work(folder);

  Schedule schedule(job, saved, setup.inputs, run);
  if (saved.finished() && digest_of(*saved.finished()) == digest_of(job)) {
    discard_work(folder);
    tell(fmt::format("{} is finished already.", run.output.string()));
    return kExitDone;
  }
  const bool replaces = saved.under_way() ? saved.under_way()->replaces
                                          : run.force && std::filesystem::exists(run.output);
  const JobUnderWay work{job, provenance_of(line), replaces};
  catch_termination_signals();
  try {
    folder.write(kJobEntry, entry_of(work));
    sync_folder(folder.path());
    add_findings(saved, schedule.list(), setup.findings);
    std::optional<Assembly> assembly;
    std::optional<FitQueue> fits;
    if (job.kind == JobKind::kStudy)
      schedule.send_fits_to(
          fits.emplace(folder, assembly.emplace(assembly_file(folder), job, saved)));
    if (!run_schedule(schedule, job, saved.work(), capacities, run, line)) return kExitStopped;
    while (fits && fits->write_next()) continue;
    if (saved.finished()) keep_result_if_spoilt(schedule.list(), schedule.progress(), run.output);
    if (!assembly) assembly.emplace(assembly_file(folder), job, saved);
    assembly->publish(work.provenance, run.output);
  } catch (const Refusal&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format(
        "{}\nThe checkpoints in {} are intact: put the cause right, and run again with --resume",
        error.what(), folder.path().string()));
  }
  discard_work(folder);
  return kExitDone;
}

}  // namespace

int execute(const JobSetup& setup, const CommandLine& line) {
  const RunOptions run(line);
  refuse_to_replace_input(run.output, line);
  try {
    const int status = run_to_result(setup, run, line);
    return status == kExitDone ? present_result(run.output) : status;
  } catch (const WorkLock::Unreleased& error) {
    tell(fmt::format("{}. Nothing was changed: try again later.", error.what()));
    return kExitStopped;
  }
}

int present_result(const std::filesystem::path& output) {
  const ResultState state(output);
  const auto job = loaded<Job>(read_record(state, kJobEntry));
  const TaskList list(job);
  std::vector<TaskProgress> progress;
  Differences failures;
  for (const Task& task : list.tasks()) {
    progress.push_back(state.progress(task.entry()).value_or(TaskProgress{}));
    if (progress.back().failed()) failures.push_back(task.name() + ": " + progress.back().failure);
  }
  if (failures.size() < progress.size()) std::fputs(summary_text(output).c_str(), stdout);
  std::fflush(stdout);
  if (const Shard& shard = job.runs.front().shard; shard.count > 1) {
    tell(fmt::format("This is shard {}, with {}. Join all {} with 'blockggm merge'.", shard.text(),
                     counted(count(progress), "task"), shard.count));
  }
  if (job.kind == JobKind::kStudy) report_targets(list, state);
  if (failures.empty()) return kExitDone;
  tell(fmt::format("blockggm: error: {} of {} failed numerically, and {} holds the rest:{}",
                   failures.size(), counted(count(progress), "task"), output.string(),
                   difference_lines(failures)));
  return kExitFailure;
}

}  // namespace blockggm
