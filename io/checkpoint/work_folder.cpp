#include "io/checkpoint/work_folder.hpp"

#include "io/checkpoint/framing.hpp"

namespace blockggm {
namespace {

std::vector<std::filesystem::path> files_ending_in(const std::filesystem::path& folder,
                                                   std::string_view suffix) {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const auto& file : std::filesystem::directory_iterator(folder, absent)) {
    if (file.path().string().ends_with(suffix)) files.push_back(file.path());
  }
  return files;
}

}  // namespace

bool WorkFolder::has(const std::string& name) const {
  std::error_code absent;
  return std::filesystem::exists(file(name), absent);
}

std::vector<std::string> WorkFolder::names() const {
  std::vector<std::string> names;
  for (const auto& path : files_ending_in(path_, ".ckpt")) names.push_back(path.stem().string());
  return names;
}

std::optional<Entry> WorkFolder::read(const std::string& name) const {
  const auto reader = CheckpointReader::open(file(name));
  if (!reader) return std::nullopt;
  std::uint64_t offset = 0;
  const EntryHeader header = reader->header(offset);
  return reader->entry(header, offset);
}

std::optional<TaskProgress> WorkFolder::progress(const std::string& name) const {
  const auto reader = CheckpointReader::open(file(name));
  std::uint64_t offset = 0;
  return reader ? std::optional(reader->header(offset).progress) : std::nullopt;
}

void WorkFolder::write(const std::string& name, const Entry& entry, Durability durability) const {
  NewFile written(file(name));
  written.append(EntryHeader::of(entry).framed());
  written.append(entry.body);
  written.commit(durability);
}

void WorkFolder::remove(const std::string& name) const {
  std::filesystem::remove(file(name));
}

void WorkFolder::clear() const {
  for (const char* suffix : {".ckpt", ".ckpt.tmp", ".h5.tmp"}) {
    for (const auto& path : files_ending_in(path_, suffix)) std::filesystem::remove(path);
  }
}

}  // namespace blockggm
