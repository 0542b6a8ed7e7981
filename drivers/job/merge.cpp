#include "drivers/job/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "drivers/job/compare.hpp"
#include "drivers/job/tasks.hpp"

namespace blockggm {
namespace {

void refuse_differences(const Differences& differences, const std::string& first,
                        const std::string& second, const char* relation) {
  if (differences.empty()) return;
  throw Refusal("other-run", fmt::format("{} and {} are not {}, since these differ:{}", first,
                                         second, relation, difference_lines(differences)));
}

/// Shards of one run have the same seed, number and methods.
bool are_fellow_shards(const Run& one, const Run& other) {
  return one.shard.count > 1 && one.shard.count == other.shard.count && one.seed == other.seed &&
         std::equal(
             one.methods.begin(), one.methods.end(), other.methods.begin(), other.methods.end(),
             [](const Method& first, const Method& second) { return first.name == second.name; });
}

struct GatheredRun {
  const Run* run;
  const MergePart* first;
  std::map<int, std::string> shard_files;
};

void refuse_duplicates(const std::vector<MergePart>& parts) {
  std::map<std::string, const MergePart*> owners;
  for (const MergePart& part : parts) {
    const TaskList list(part.job);
    for (const Task& task : list.tasks()) {
      const auto [owner, is_new] = owners.emplace(task.entry(), &part);
      if (is_new) continue;
      throw Refusal(
          "repeated-work",
          fmt::format(
              "{} duplicates {}: both hold {} of seed {}. Further chains need another --seed",
              part.file, owner->second->file, task.name(), task.run->seed));
    }
  }
}

void refuse_missing_shards(const GatheredRun& gathered) {
  constexpr int kMostNamed = 100;
  const int shards = gathered.run->shard.count;
  const int absent = shards - count(gathered.shard_files);
  if (absent == 0) return;
  std::string names;
  for (int index = 1, named = 0; index <= shards && named < kMostNamed; ++index) {
    if (gathered.shard_files.contains(index)) continue;
    names += (named++ == 0 ? "" : ", ") + Shard{index, shards}.text();
  }
  if (absent > kMostNamed) names += fmt::format(" and {} more", absent - kMostNamed);
  throw Refusal("missing-shard", fmt::format("missing shard{} {} of the run in {}",
                                             absent == 1 ? "" : "s", names, gathered.first->file));
}

}  // namespace

Job merge_jobs(const std::vector<MergePart>& parts) {
  std::vector<GatheredRun> runs;
  for (const MergePart& part : parts) {
    for (const GatheredRun& earlier : runs) {
      refuse_differences(problem_differences(earlier.first->job, part.job), earlier.first->file,
                         part.file, "the same problem");
    }
    for (const Run& run : part.job.runs) {
      auto fellow = std::find_if(runs.begin(), runs.end(), [&](const GatheredRun& earlier) {
        return are_fellow_shards(*earlier.run, run);
      });
      if (fellow == runs.end()) fellow = runs.insert(fellow, {&run, &part, {}});
      refuse_differences(shard_differences(*fellow->run, run), fellow->first->file, part.file,
                         "shards of one run");
      const auto [place, is_new] = fellow->shard_files.emplace(run.shard.index, part.file);
      if (is_new) continue;
      throw Refusal("repeated-work", fmt::format("{} duplicates {}: both are shard {}", part.file,
                                                 place->second, run.shard.text()));
    }
  }
  refuse_duplicates(parts);
  Job job = parts.front().job;
  job.runs.clear();
  for (const GatheredRun& gathered : runs) {
    refuse_missing_shards(gathered);
    job.runs.emplace_back(*gathered.run).shard = {};
  }
  return job;
}

}  // namespace blockggm
