#include "tests/program/jobs/job_case.hpp"

#include <unistd.h>

#include "io/checkpoint/codec.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm::test {
namespace {

void collect_array_digests(const hdf5::Group& group, const std::string& prefix,
                           std::map<std::string, std::string>& digests) {
  for (const std::string& name : group.names()) {
    if (group.has_group(name)) {
      collect_array_digests(group.group(name), prefix + name + "/", digests);
    } else if (name != "cpu_seconds") {
      const hdf5::Dataset array = group.dataset(name);
      const hdf5::Type type = array.type();
      digests[prefix + name] = type == hdf5::Type::kText   ? digest_of(array.read<std::string>())
                               : type == hdf5::Type::kByte ? digest_of(array.read<std::uint8_t>())
                                                           : digest_of(array.read<double>());
    }
  }
}

}  // namespace

JobCase::JobCase() {
  std::filesystem::copy(fixture("enumerated/cycles.csv"), folder.path());
  folder.write("study.ini",
               "[study]\nreplicates = 3\n[data]\np = 6\nn = 40\ngroup-size = 2\ntheta = 0.5\n"
               "[method collapsed]\n[method bdrj]\n");
  constexpr int kNodes = 30;
  std::string ring;
  for (int i = 0; i < kNodes; ++i) {
    for (int j = 0; j < kNodes; ++j) {
      ring += (i + 1) % kNodes == j || (j + 1) % kNodes == i ? '1' : '0';
      ring += j + 1 < kNodes ? ',' : '\n';
    }
  }
  folder.write("ring.csv", ring);
}

Outcome JobCase::run(const std::string& arguments, int status, int ranks) const {
  Outcome outcome = run_program(folder, arguments, ranks);
  EXPECT_EQ(outcome.status, status) << arguments << "\n" << outcome;
  return outcome;
}

void JobCase::expect_refusal(const std::string& arguments, const std::string& cause,
                             int ranks) const {
  EXPECT_THAT(run(arguments, 2, ranks).err, testing::HasSubstr(cause)) << arguments;
}

void JobCase::expect_same_result(const std::string& first, const std::string& second) const {
  std::map<std::string, std::string> one, other;
  collect_array_digests(hdf5::File::open(path(first)), "/", one);
  collect_array_digests(hdf5::File::open(path(second)), "/", other);
  EXPECT_GT(one.size(), 8U);
  EXPECT_EQ(one.size(), other.size());
  std::string differing;
  for (const auto& [name, digest] : one) {
    if (other[name] != digest) differing += " " + name;
  }
  EXPECT_EQ(differing, "") << first << " and " << second;
}

std::vector<double> JobCase::numbers(const std::string& result, const std::string& array) const {
  return hdf5::File::open(path(result)).dataset(array).read<double>();
}

std::map<std::string, std::string> JobCase::files_at(const std::string& name) const {
  if (!is_directory(path(name))) return {{name, file_content(path(name))}};
  std::map<std::string, std::string> files;
  for (const auto& file : std::filesystem::directory_iterator(path(name))) {
    files[file.path().filename()] = file_content(file);
  }
  return files;
}

void JobCase::await_file(const Process& process, const std::string& name) const {
  while (!exists(path(name))) {
    ASSERT_TRUE(process.running()) << process.err();
    usleep(2000);
  }
}

}  // namespace blockggm::test
