#include "io/hdf5/file.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <fstream>
#include <iostream>

#include "core/base/random.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/hdf5/turn.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace blockggm::hdf5 {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Hdf5File : public testing::Test {
 protected:
  void write_noise(int arrays, int size) const {
    Rng rng(1);
    std::vector<double> values(size);
    const File file = File::create(path_);
    for (int i = 0; i < arrays; ++i) {
      rng.fill_normal(values.data(), size);
      file.write("noise" + std::to_string(i), values, Storage::kChecked);
    }
    file.close();
  }

  test::ScratchFolder folder_;
  std::filesystem::path path_ = folder_.path() / "file.h5";
};

TEST_F(Hdf5File, KeepsValuesTypesAndOrder) {
  const File written = File::create(path_);
  written.set_text("note", "first");
  written.set_text("note", "größe");
  written.set_integer("seed", -7);
  written.write<std::string>("z/names", {"α", ""});
  written.write<std::uint8_t>("z/bytes", {255}, Storage::kCompressed);
  written.write<double>("a", {}, Storage::kChecked);
  written.create<double>("scalar", {}).write<double>({2.5});
  const Dataset still_open = written.create<double>("box", {2, 2}, Storage::kCompressed);
  still_open.write<double>({1, 0}, {1, 2}, {3, 4});
  written.close();

  const File file = File::open(path_);
  EXPECT_THAT(file.names(), ElementsAre("z", "a", "scalar", "box"));
  EXPECT_EQ(file.text("note"), "größe");
  EXPECT_EQ(file.integer("seed"), -7);
  EXPECT_THAT(file.dataset("z/names").read<std::string>(), ElementsAre("α", ""));
  EXPECT_EQ(file.dataset("z/bytes").type(), Type::kByte);
  EXPECT_TRUE(file.dataset("a").read<double>().empty());
  EXPECT_THAT(file.dataset("scalar").read<double>(), ElementsAre(2.5));
  EXPECT_THAT(file.dataset("box").read<double>(), ElementsAre(0, 0, 3, 4));
  EXPECT_FALSE(file.has("no/such/thing"));
  EXPECT_FALSE(file.has("a/b"));
}

TEST_F(Hdf5File, KeepsTheAxesOfLabelledArrays) {
  const File file = File::create(path_);
  ArrayBundle()
      .add("x", {{"curve", {"a", "b"}, {}}, {"grid", {}, {0.5}}}, std::vector{1.0, 2.0})
      .write_to(file.make_group("g"));
  const LabelledArray array = read_labelled(file.group("g"), "x");
  EXPECT_THAT(array.values, ElementsAre(1, 2));
  EXPECT_THAT(array.axes.at(0).labels, ElementsAre("a", "b"));
  EXPECT_EQ(array.axes.at(1).name, "grid");
  EXPECT_THAT(array.axes.at(1).values, ElementsAre(0.5));
}

TEST_F(Hdf5File, NamesTheFileAndCauseWhenReadingFails) {
  const auto read = [&] { File::open(path_).dataset("noise0").read<double>(); };
  EXPECT_THAT(read, ThrowsMessage<Refusal>(HasSubstr("file.h5: No such file")));
  write_noise(1, 10000);
  EXPECT_TRUE(File::recognises(path_));
  EXPECT_FALSE(File::recognises(folder_.write("table.csv", "a,b\n1,2\n3,4\n")));
  std::fstream(path_, std::ios::in | std::ios::out).seekp(40000).write("damage", 6);
  EXPECT_THAT(read, ThrowsMessage<Refusal>(HasSubstr("checksum")));
  std::filesystem::resize_file(path_, 30000);
  EXPECT_THAT(read, ThrowsMessage<Refusal>(HasSubstr("truncated")));
}

// In R and Python it is a turn that starts HDF5, which then closes itself at exit.
TEST_F(Hdf5File, ADamagedFileLeavesNothingToComplainOfAtExit) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // A new process, where HDF5 has not started.
  const auto read_damaged = [&] {
    int refused = 0;
    {
      const Turn turn;
      write_noise(3, 5);
      const std::string whole = test::file_content(path_);
      for (std::size_t place = 0; place < whole.size(); place += 61) {
        std::string damaged = whole;
        damaged[place] ^= 1;
        try {
          const File file = File::open_image(damaged, "image");
          for (const std::string& name : file.names()) file.dataset(name).read<double>();
        } catch (const Refusal&) {
          ++refused;
        }
      }
    }
    std::filesystem::remove_all(folder_.path());
    std::exit(refused > 0 ? 0 : 1);
  };
  EXPECT_EXIT(read_damaged(), testing::ExitedWithCode(0), testing::Eq(""));
}

TEST_F(Hdf5File, ReportsAFullDiskAndCanWriteAgain) {
  const auto run_out_of_room = [&](rlim_t limit, int arrays, int size) {
    std::signal(SIGXFSZ, SIG_IGN);
    rlimit room{limit, RLIM_INFINITY};
    setrlimit(RLIMIT_FSIZE, &room);
    try {
      write_noise(arrays, size);
    } catch (const std::runtime_error& error) {
      room.rlim_cur = RLIM_INFINITY;
      setrlimit(RLIMIT_FSIZE, &room);
      std::cerr << error.what();
      path_ += ".next";
      write_noise(arrays, size);
      std::exit(3);
    }
  };
  for (const rlim_t limit : {10, 3000, 50000}) {
    for (const auto& sizes : {std::pair{1, 10000}, {1000, 3}, {1, 2500000}}) {
      EXPECT_EXIT(run_out_of_room(limit, sizes.first, sizes.second), testing::ExitedWithCode(3),
                  "cannot write .*file.h5.*: File too large");
    }
  }
}

}  // namespace
}  // namespace blockggm::hdf5
