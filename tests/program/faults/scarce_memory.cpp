// For LD_PRELOAD: the main thread of rank 1 runs out of memory once the file "starve" exists.

#include <unistd.h>

#include <cstdlib>
#include <new>
#include <string_view>

namespace {

bool is_starved() {
  const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
  if (rank == nullptr) rank = std::getenv("PMI_RANK");
  return rank != nullptr && std::string_view(rank) == "1" && gettid() == getpid() &&
         access("starve", F_OK) == 0;
}

}  // namespace

void* operator new(std::size_t bytes) {
  void* memory = is_starved() ? nullptr : std::malloc(bytes == 0 ? 1 : bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
