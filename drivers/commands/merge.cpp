#include "drivers/job/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/run/execute.hpp"
#include "drivers/saved/assemble.hpp"
#include "drivers/saved/attributes.hpp"
#include "io/checkpoint/work_lock.hpp"

namespace blockggm {
namespace {

/// The entries of many results. Few are open at once, as an array may have thousands of shards.
class MergeSource final : public EntrySource {
 public:
  MergePart add(const std::filesystem::path& path) {
    if (WorkFolder(path).has(kJobEntry)) {
      throw Refusal("unfinished-run",
                    fmt::format("{} is unfinished: resume it before merging", path.string()));
    }
    MergePart part{path, loaded<Job>(read_record(open(path), kJobEntry))};
    const TaskList list(part.job);
    for (const FitTasks& fit : list.fits()) files_.emplace(fit.entry(), path);
    for (const Task& task : list.tasks()) files_.emplace(task.entry(), path);
    return part;
  }

  std::optional<Entry> read(const std::string& name) const override {
    return files_.contains(name) ? open(files_.at(name)).read(name) : std::nullopt;
  }
  std::optional<TaskProgress> progress(const std::string& name) const override {
    return files_.contains(name) ? open(files_.at(name)).progress(name) : std::nullopt;
  }

  const ResultState& open(const std::string& path) const {
    constexpr std::size_t kMostOpen = 64;
    if (open_.size() >= kMostOpen && !open_.contains(path)) open_.erase(std::prev(open_.end()));
    return open_.try_emplace(path, path).first->second;
  }

 private:
  std::map<std::string, std::string> files_;
  mutable std::map<std::string, ResultState> open_;
};

/// The first part's settings, but for those that told only of how that part was run.
Provenance merged_provenance(const hdf5::Group& first, const CommandLine& line) {
  Provenance provenance = read_provenance(first);
  provenance.command_line = line.text();
  for (const auto& [name, value] : line.settings()) {
    provenance.settings.insert(provenance.settings.begin(), {name, value});
  }
  return provenance;
}

}  // namespace

int merge_command(CommandLine& line) {
  const std::vector<std::string> inputs = line["results"].labels();
  const RunOptions run(line);
  const WorkFolder folder(run.output);
  if (!run.force && (std::filesystem::exists(run.output) || folder.has(kJobEntry))) {
    throw Refusal("output-exists", run.output.string() + " exists", "add `force` to replace it");
  }
  check_output(run);
  {
    MergeSource source;
    std::vector<MergePart> parts;
    parts.reserve(inputs.size());
    for (const auto& input : inputs) parts.push_back(source.add(input));
    const Job job = merge_jobs(parts);
    const auto has_other_level = [&](const MergePart& part) { return part.job.bfdr != job.bfdr; };
    if (std::any_of(parts.begin(), parts.end(), has_other_level)) {
      tell(warning(
          "other-bfdr",
          fmt::format("the results differ in --bfdr, so all graphs are selected at {}, as in {}",
                      job.bfdr, parts.front().file)));
    }
    const WorkLock lock(folder.path());
    const Provenance provenance = merged_provenance(source.open(inputs.front()).file(), line);
    discard_work(folder);
    Assembly(assembly_file(folder), job, source).publish(provenance, run.output);
  }
  return present_result(run.output);
}

}  // namespace blockggm
