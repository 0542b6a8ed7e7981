#include "drivers/saved/fit_queue.hpp"

#include <cerrno>
#include <system_error>

namespace blockggm {

FitQueue::FitQueue(const WorkFolder& folder, Assembly& assembly)
    : assembly_(assembly),
      path_(folder.path() / "fits.h5.tmp"),
      file_(path_, std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary) {
  check();
  std::filesystem::remove(path_);  // It lasts while it is open.
}

void FitQueue::check() const {
  if (!file_)
    throw std::system_error(errno, std::generic_category(), "cannot use " + path_.string());
}

void FitQueue::add(int fit, const Bytes& bytes) {
  if (waiting_.empty()) end_ = 0;
  file_.seekp(end_).write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  check();
  waiting_[fit] = {end_, std::ssize(bytes)};
  end_ += std::ssize(bytes);
}

bool FitQueue::write_next() {
  const auto next = waiting_.extract(assembly_.next_fit());
  if (!next) return false;
  Bytes bytes(next.mapped().second);
  file_.seekg(next.mapped().first).read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
  check();
  assembly_.add(bytes);
  return true;
}

}  // namespace blockggm
