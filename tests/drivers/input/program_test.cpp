#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/api/conversions.hpp"
#include "core/base/random.hpp"
#include "io/table/table.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

/// Runs the program with the output of the shell command `producer` as its standard input.
test::Outcome run_with_piped_input(const test::ScratchFolder& folder, const std::string& producer,
                                   const std::string& arguments, int ranks = 0) {
  test::Words command{"sh", "-c", "(" + producer + ") | \"$@\"", "sh"};
  for (const std::string& word : test::program(test::words(arguments), ranks)) {
    command.push_back(word);
  }
  return test::Process(command, folder.path()).wait();
}

TEST(InputProgram, GzipPipedThroughMpiGivesTheLibrarysNumbers) {
  const test::ScratchFolder folder;
  std::filesystem::copy(test::fixture("enumerated/pairs.csv"), folder.path());
  const test::Outcome outcome =
      run_with_piped_input(folder, "tr ,. ';,' <pairs.csv | gzip",
                           "fit - --group-size 2 --burn-in 50 --iterations 200 -o out.h5", 2);
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.err, testing::HasSubstr("n = 14, p = 6"));

  FitOptions options;
  options.groups = {"g1", "g1", "g2", "g2", "g3", "g3"};
  options.burn_in = 50;
  options.iterations = 200;
  const FitResult expected =
      fit(to_dense(test::read_plain_csv(folder.path() / "pairs.csv")), options);
  Findings findings;
  const Table found =
      read_square_matrix(folder.path() / "out.h5:/summary/block_probability", {}, findings);
  EXPECT_EQ(found.columns, expected.groups);
  EXPECT_EQ(to_dense(found.values).values, expected.block_probability.values);
}

TEST(InputProgram, SimulateLeavesNothingOnAFullDisk) {
  const test::ScratchFolder folder;
  const auto notes = folder.write("notes.txt", "mine");
  for (const std::string output : {"new/sets", "."}) {
    // The groups fit within the limit on a file's size, and the rows do not.
    test::Words command{"sh", "-c", "trap '' XFSZ; ulimit -f 4; exec \"$@\"", "sh"};
    std::ranges::copy(test::program(test::words("simulate --p 4 --n 500 -o " + output)),
                      std::back_inserter(command));
    const test::Outcome outcome = test::Process(command, folder.path()).wait();
    EXPECT_EQ(outcome.status, 1) << outcome;
    EXPECT_THAT(outcome.err, testing::HasSubstr("01.data.csv: File too large"));
    EXPECT_THAT(
        std::vector<std::filesystem::path>(std::filesystem::directory_iterator(folder.path()), {}),
        testing::ElementsAre(notes));
  }
}

TEST(InputProgram, AMillionRowsStream) {
  const test::ScratchFolder folder;
  Rng rng(1);
  std::string rows;
  for (int cell = 1; cell <= 2000 * 50; ++cell) {
    rows += fmt::format("{:.5f}{}", rng.normal(), cell % 50 == 0 ? '\n' : ',');
  }
  folder.write("rows.csv", rows);
  const test::Outcome outcome = run_with_piped_input(
      folder, "for i in $(seq 500); do cat rows.csv; done",
      "fit - --group-size 5 --sampler bdrj --chains 1 --burn-in 5 --iterations 20 -o out.h5");
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.err, testing::HasSubstr("n = 1000000, p = 50"));
  fmt::print("peak resident memory: {} MB\n", outcome.peak_kilobytes / 1024);
  EXPECT_LT(outcome.peak_kilobytes, 100 * 1024);  // The cells alone would take 400 MB.
}

}  // namespace
}  // namespace blockggm
