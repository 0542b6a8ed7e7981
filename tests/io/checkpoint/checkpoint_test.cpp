#include <gmock/gmock.h>

#include <cmath>

#include "core/base/random.hpp"
#include "io/checkpoint/result_state.hpp"
#include "io/checkpoint/work_folder.hpp"
#include "io/checkpoint/work_lock.hpp"
#include "io/checkpoint/work_store.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

Record record_of_every_type() {
  return {{"a/real", std::vector<double>{-0.0, 1e-310, HUGE_VAL}},
          {"a/whole", std::vector<std::int64_t>{-1, std::int64_t{1} << 62}},
          {"bytes", std::vector<std::uint8_t>{}},
          {"text", std::vector<std::string>{"", "größe"}}};
}

TEST(Codec, RoundTripsEveryType) {
  EXPECT_TRUE(unpack(pack(record_of_every_type())) == record_of_every_type());
}

TEST(Codec, TheEncodingIsThatOfFormatOne) {
  const Bytes expected{1,                            // Little-endian.
                       1, 0, 0, 0, 0, 0, 0, 0,       // One field,
                       1, 0, 0, 0, 0, 0, 0, 0, 'x',  // its name,
                       1, 0, 0, 0,                   // its type,
                       1, 0, 0, 0, 0, 0, 0, 0,       // its length
                       2, 1, 0, 0, 0, 0, 0, 0};      // and its value.
  EXPECT_EQ(encode({{"x", std::vector<std::int64_t>{258}}}), expected);
}

TEST(WorkFolder, NoticesEveryTruncationAndEveryChangedByte) {
  const test::ScratchFolder scratch;
  const WorkFolder folder(scratch.path() / "a.h5");
  const WorkLock lock(folder.path());
  EXPECT_FALSE(folder.read("task"));
  const Entry entry{{7, 0.5, ""}, pack(record_of_every_type())};
  folder.write("task", entry);
  EXPECT_EQ(folder.read("task").value_or(Entry{}).body, entry.body);
  EXPECT_EQ(folder.progress("task").value_or(TaskProgress{}).steps, 7);
  const std::string good = test::file_content(folder.file("task"));
  for (std::size_t at = 0; at < good.size(); ++at) {
    scratch.write("a.h5.work/task.ckpt", good.substr(0, at));
    EXPECT_THROW(folder.progress("task"), Refusal) << at;
    std::string changed = good;
    changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
    scratch.write("a.h5.work/task.ckpt", changed);
    EXPECT_THROW(folder.read("task"), Refusal) << at;
  }
}

std::optional<Entry> read_afresh(const WorkFolder& folder, const std::string& name) {
  WorkStore store(folder);
  store.scan();
  return store.read(name);
}

TEST(WorkStore, GivesEachTasksLatestStateHoweverItWasSaved) {
  const test::ScratchFolder scratch;
  const WorkFolder folder(scratch.path() / "a.h5");
  const WorkLock lock(folder.path());
  Rng rng(4);
  std::map<std::string, Entry> latest;
  for (int start = 0, step = 1; start < 5; ++start) {
    WorkStore store(folder);
    store.scan();
    for (; step % 20 != 0; ++step) {
      const std::string name = "task." + std::to_string(rng.below(6));
      const Entry& entry = latest[name] = {{step, 0, ""}, Bytes(rng.below(50), step)};
      rng.bernoulli(0.2) ? store.write(name, entry) : store.append(name, entry, rng.below(2));
      store.tick();
      for (const auto& [other, expected] : latest)
        ASSERT_EQ(digest_of(store.read(other)), digest_of(std::optional(expected))) << step;
    }
    ++step;
    store.flush();
  }
  for (const auto& [name, entry] : latest)
    EXPECT_EQ(digest_of(read_afresh(folder, name)), digest_of(std::optional(entry)));
}

TEST(WorkStore, HasABatchWholeOrNotAtAll) {
  const test::ScratchFolder scratch;
  const WorkFolder folder(scratch.path() / "a.h5");
  const WorkLock lock(folder.path());
  WorkStore store(folder);
  for (const char* name : {"one", "two"}) store.append(name, {{1, 0, ""}, {1, 2, 3}}, 1000);
  store.tick();
  EXPECT_FALSE(read_afresh(folder, "one"));
  store.flush();
  EXPECT_TRUE(read_afresh(folder, "one"));
  const std::string good = test::file_content(folder.file("batch.1"));
  for (std::size_t at = 0; at < good.size(); ++at) {
    scratch.write("a.h5.work/batch.1.ckpt", good.substr(0, at));
    EXPECT_THROW(read_afresh(folder, "one"), Refusal) << at;
  }
}

TEST(WorkLock, KeepsOthersOutAndTakesItsEmptyFolderWithIt) {
  const test::ScratchFolder scratch;
  const auto folder = scratch.path() / "a.h5.work";
  {
    const WorkLock lock(folder);
    EXPECT_THROW(WorkLock{folder}, Refusal);
    EXPECT_THAT(WorkLock::holder(folder), testing::Optional(testing::StartsWith("process ")));
  }
  EXPECT_FALSE(WorkLock::holder(folder));
  EXPECT_FALSE(exists(folder));
}

TEST(ResultState, KeepsEntriesWithAndWithoutBodies) {
  const test::ScratchFolder scratch;
  const WorkFolder folder(scratch.path() / "a.h5");
  const WorkLock lock(folder.path());
  folder.write("one", {{1, 2, ""}, {1, 2, 3}});
  folder.write("failed", {{4, 5, "overflow"}, {}});
  folder.write("two", {{}, {4, 5}});
  const auto file = hdf5::File::create(scratch.path() / "a.h5");
  file.set_integer("format_version", 1);
  StateWriter writer(file);
  for (const char* name : {"one", "failed", "two"}) writer.add(name, folder.read(name).value());
  writer.finish();
  file.close();
  const ResultState state(scratch.path() / "a.h5");
  for (const char* name : {"one", "failed", "two"}) {
    EXPECT_EQ(digest_of(state.read(name)), digest_of(folder.read(name)));
  }
  EXPECT_FALSE(state.read("three"));
}

}  // namespace
}  // namespace blockggm
