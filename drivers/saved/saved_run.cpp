#include "drivers/saved/saved_run.hpp"

#include <fmt/core.h>

#include "core/chain/chain.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

Record read_record(const EntrySource& source, const std::string& name) {
  const auto entry = source.read(name);
  if (!entry) throw InputError(fmt::format("the saved state has no entry '{}'", name));
  try {
    return unpack(entry->body);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} in its entry '{}'", error.what(), name));
  }
}

ChainOutput read_chain_output(const EntrySource& source, const Task& task) {
  ChainOutput output = saved_output(read_record(source, task.entry()));
  if (!output.start_density) {  // It was begun in format 1.
    output.start_density =
        starting_density(std::get<ChainSettings>(task.method->settings).sampler.start, task.index,
                         static_cast<int>(output.precision_sum.rows()));
  }
  return output;
}

std::vector<ChainOutput> read_chains_to_judge(const EntrySource& source, const TaskList& list,
                                              const Fit& fit,
                                              std::span<const TaskProgress> progress) {
  std::vector<ChainOutput> chains;
  for (const int task : fit.tasks) {
    if (progress[task].failed()) continue;
    chains.push_back(read_chain_output(source, list.tasks()[task]));
    chains.back().draws = std::vector<Draw>();
  }
  return chains;
}

std::optional<Entry> LayeredSource::read(const std::string& name) const {
  for (const EntrySource* layer : layers_) {
    if (auto entry = layer->read(name)) return entry;
  }
  return std::nullopt;
}

std::optional<TaskProgress> LayeredSource::progress(const std::string& name) const {
  for (const EntrySource* layer : layers_) {
    if (auto found = layer->progress(name)) return found;
  }
  return std::nullopt;
}

SavedRun::SavedRun(const std::filesystem::path& output, bool ignore_existing) : folder_(output) {
  add(folder_);
  if (ignore_existing) return;
  try {
    if (const auto entry = folder_.read(kJobEntry)) {
      under_way_ = loaded<JobUnderWay>(unpack(entry->body));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}. Nothing was changed. The other checkpoints cannot be checked without it; --force "
        "starts the run again",
        error.what()));
  }
  if (!std::filesystem::exists(output) || (under_way_ && under_way_->replaces)) return;
  add(result_.emplace(output));
  finished_ = loaded<Job>(read_record(*result_, kJobEntry));
}

void discard_work(const WorkFolder& folder) {
  folder.remove(kJobEntry);
  folder.clear();
}

}  // namespace blockggm
