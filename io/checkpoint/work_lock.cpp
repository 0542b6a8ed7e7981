#include "io/checkpoint/work_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <thread>

namespace blockggm {
namespace {

// The locks of an open file also hold between the threads of one process. Only Linux has them.
#ifdef F_OFD_SETLK
constexpr int kSetLock = F_OFD_SETLK, kGetLock = F_OFD_GETLK;
#else
constexpr int kSetLock = F_SETLK, kGetLock = F_GETLK;
#endif

struct flock whole_file_lock() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  return lock;
}

std::string this_process_name() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return fmt::format("process {} on {}", getpid(), host.data());
}

}  // namespace

WorkLock::WorkLock(std::filesystem::path folder, const Patience& patience)
    : folder_(std::move(folder)) {
  wait_for_lock(patience);
  // The name only improves a message, so a full disk need not be noticed here.
  const std::string name = this_process_name();
  std::ignore = ftruncate(file_.number(), 0);
  std::ignore = pwrite(file_.number(), name.data(), name.size(), 0);
  heartbeat_ = std::async(std::launch::async, [this, released = released_.get_future()] {
    while (released.wait_for(std::chrono::milliseconds(500)) == std::future_status::timeout)
      futimens(file_.number(), nullptr);
  });
}

// Each attempt opens the file anew, which makes NFS fetch its time.
void WorkLock::wait_for_lock(const Patience& patience) {
  constexpr double kPause = 0.05;
  constexpr double kGrace = 2;  // The ranks of a killed mpirun outlive it by a moment.
  std::filesystem::file_time_type touched_before;
  for (int attempt = 0; !try_to_lock(); ++attempt) {
    const double waited = attempt * kPause;
    const std::string other = holder(folder_).value_or("just ending");
    std::error_code absent;
    const auto touched = std::filesystem::last_write_time(folder_ / "lock", absent);
    if (waited <= kGrace || absent) touched_before = touched;
    if (!patience || touched != touched_before) {
      throw Refusal("locked",
                    fmt::format("another job ({}) is running on this output and has locked {}",
                                other, folder_.string()));
    }
    if (waited > 2 * kGrace && !patience(other, waited)) {
      throw Unreleased("locked",
                       fmt::format("{} is still locked by {}, which shows no sign of life",
                                   folder_.string(), other));
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(kPause));
  }
}

bool WorkLock::try_to_lock() {
  const std::filesystem::path path = folder_ / "lock";
  const bool has_folder = mkdir(folder_.c_str(), 0777) == 0 || errno == EEXIST;
  if (has_folder) file_ = Descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  // The previous holder may have removed the folder just now.
  if (has_folder && !file_ && errno == ENOENT) return false;
  if (!has_folder || !file_) {
    throw Refusal("bad-file",
                  fmt::format("cannot write in {}: {}", folder_.string(), std::strerror(errno)));
  }
  struct flock lock = whole_file_lock();
  if (fcntl(file_.number(), kSetLock, &lock) != 0) {
    if (errno == EAGAIN || errno == EACCES) return false;
    enforced_ = false;
  }
  // The previous holder may have removed the file between the open and the lock.
  struct stat held {
  }, named{};
  return fstat(file_.number(), &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

WorkLock::~WorkLock() {
  released_.set_value();
  heartbeat_.wait();
  unlink((folder_ / "lock").c_str());
  file_ = Descriptor();  // On NFS an open file would keep the folder from being empty.
  rmdir(folder_.c_str());
}

std::optional<std::string> WorkLock::holder(const std::filesystem::path& folder) {
  const Descriptor file(open((folder / "lock").c_str(), O_RDONLY | O_CLOEXEC));
  struct flock lock = whole_file_lock();
  if (!file || fcntl(file.number(), kGetLock, &lock) != 0 || lock.l_type == F_UNLCK) {
    return std::nullopt;
  }
  std::array<char, 320> name{};
  return read(file.number(), name.data(), name.size() - 1) > 0 ? name.data() : "a process";
}

}  // namespace blockggm
