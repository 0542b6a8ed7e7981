#include "drivers/saved/snapshot.hpp"

#include <cstdlib>
#include <system_error>

#include "drivers/saved/assemble.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {

ResultSnapshot::ResultSnapshot(const std::filesystem::path& path) : path_(path) {
  const WorkFolder folder(path);
  if (!folder.has(kJobEntry)) return;
  std::string pattern = std::filesystem::temp_directory_path() / "blockggm-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot create " + pattern);
  }
  temporary_folder_ = pattern;
  try {
    const SavedRun saved(path);
    if (const auto& work = saved.under_way()) {
      const std::filesystem::path result = temporary_folder_ / path.filename();
      Assembly(result.string() + ".tmp", work->job, saved, false).publish(work->provenance, result);
    }
  } catch (const std::exception&) {
    if (folder.has(kJobEntry)) {
      std::filesystem::remove_all(temporary_folder_);
      throw;
    }
  }
  // Otherwise the job finished meanwhile, and took its checkpoints away.
  if (folder.has(kJobEntry)) path_ = temporary_folder_ / path.filename();
}

ResultSnapshot::~ResultSnapshot() {
  std::error_code ignored;
  if (!temporary_folder_.empty()) std::filesystem::remove_all(temporary_folder_, ignored);
}

}  // namespace blockggm
