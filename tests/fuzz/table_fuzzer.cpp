// The libFuzzer target of the table readers, which scripts/fuzz-tables builds and runs.

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/read_every_way.hpp"
#include "tests/fuzz/workbook_around.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("table", 0);
  const std::string bytes =
      blockggm::test::with_any_workbook_around(std::string(data, data + size));
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    std::abort();
  }
  // The length picks the options, so that a finding is nothing but a table.
  blockggm::test::read_every_way("/proc/self/fd/" + std::to_string(file),
                                 blockggm::test::fuzzed_options(size));
  return 0;
}
