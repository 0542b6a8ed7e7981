#include "io/checkpoint/work_store.hpp"

#include <algorithm>

#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kBatchPrefix = "batch.";

}  // namespace

std::filesystem::path WorkStore::batch_file(int batch) const {
  return folder_.file(std::string(kBatchPrefix) + std::to_string(batch));
}

void WorkStore::scan() {
  for (const std::string& name : folder_.names()) {
    const auto batch = name.starts_with(kBatchPrefix)
                           ? unsigned_number<int>(name.substr(kBatchPrefix.size()))
                           : std::nullopt;
    batch ? scan_batch(*batch) : void(own_files_.insert(name));
  }
}

void WorkStore::scan_batch(int batch) {
  last_batch_ = std::max(last_batch_, batch);
  const auto reader = CheckpointReader::open(batch_file(batch));
  for (std::uint64_t offset = 0; reader;) {
    EntryHeader header = reader->header(offset);
    if (!header.name) return;
    const auto [found, is_new] = places_.try_emplace(*std::exchange(header.name, std::nullopt));
    if (is_new || header.progress.steps > found->second.header.progress.steps)
      found->second = {header, batch, offset};
    offset += header.size;
  }
}

const WorkStore::Place* WorkStore::place_of(const std::string& name) const {
  const auto found = places_.find(name);
  if (found == places_.end()) return nullptr;
  const auto own = own_files_.contains(name) ? folder_.progress(name) : std::nullopt;
  return own && own->steps > found->second.header.progress.steps ? nullptr : &found->second;
}

std::optional<Entry> WorkStore::read(const std::string& name) const {
  const Place* place = place_of(name);
  if (place == nullptr) return own_files_.contains(name) ? folder_.read(name) : std::nullopt;
  if (const auto open = uncommitted_.find(place->batch); open != uncommitted_.end())
    return open->second.entry(place->header, place->offset);
  const auto reader = CheckpointReader::open(batch_file(place->batch));
  return reader ? std::optional(reader->entry(place->header, place->offset)) : std::nullopt;
}

std::optional<TaskProgress> WorkStore::progress(const std::string& name) const {
  if (const Place* place = place_of(name)) return place->header.progress;
  return own_files_.contains(name) ? folder_.progress(name) : std::nullopt;
}

void WorkStore::write(const std::string& name, const Entry& entry) {
  flush();
  folder_.write(name, entry);
  own_files_.insert(name);
  places_.erase(name);
}

void WorkStore::append(const std::string& name, const Entry& entry, double patience) {
  const auto due = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                      std::chrono::duration<double>(patience));
  due_ = open_ ? std::min(due_, due) : due;
  if (!open_) {
    open_ = std::make_unique<NewFile>(batch_file(++last_batch_));
    uncommitted_.emplace(last_batch_, CheckpointReader::open(open_->temporary()).value());
  }
  EntryHeader header = EntryHeader::of(entry, name);
  try {
    open_->append(header.framed());
    open_->append(entry.body);
  } catch (const std::exception&) {
    open_.reset();  // It ends in part of an entry.
    throw;
  }
  header.name.reset();
  places_[name] = {std::move(header), last_batch_, open_->size() - entry.body.size()};
  own_files_.erase(name);
}

// Another thread waits for the disk.
void WorkStore::close_batch() {
  std::unique_ptr<NewFile> batch = std::move(open_);
  batch->append(EntryHeader().framed());
  commit_ = std::async(std::launch::async, [batch = std::move(batch), folder = folder_.path()] {
    batch->commit(Durability::kOnDisk);
    sync_folder(folder);
  });
}

void WorkStore::await_commit() {
  if (!commit_.valid()) return;
  std::exchange(commit_, {}).get();
  uncommitted_.erase(uncommitted_.begin());
}

void WorkStore::tick() {
  if (commit_.valid() && commit_.wait_for(Clock::duration()) != std::future_status::ready) return;
  await_commit();
  if (open_ && Clock::now() >= due_) close_batch();
}

void WorkStore::flush() {
  await_commit();
  if (open_) close_batch();
  await_commit();
}

}  // namespace blockggm
