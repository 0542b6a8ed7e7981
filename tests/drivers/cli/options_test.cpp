#include <gmock/gmock.h>

#include "core/base/duration.hpp"
#include "drivers/cli/command_line.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

CommandLine parsed(const std::string& line) {
  return {"fit", use::kFit, test::words(line)};
}

std::string option_refusal(const std::string& line) {
  return test::refusal_of([&] { parsed(line); });
}

TEST(Options, HaveTheirValuesOrElseTheirDefaults) {
  const CommandLine line =
      parsed("- -o out.h5 --theta=0.25 --group-sizes 4,2,1e2 --start full --force");
  EXPECT_EQ(line.get<std::string>("data"), "-");
  EXPECT_EQ(line.get<std::string>("output"), "out.h5");
  EXPECT_EQ(line.get<int>("chains"), 4);
  EXPECT_EQ(line.get<double>("theta"), 0.25);
  EXPECT_THAT(line.get<std::vector<int>>("group-sizes"), testing::ElementsAre(4, 2, 100));
  EXPECT_TRUE(line.has("force"));
  EXPECT_FALSE(line.has("chains"));
  EXPECT_THAT(line.settings(), testing::Contains(testing::Pair("start", "full")));
  EXPECT_FALSE(line.settings().contains("theta-beta"));
}

TEST(Options, RefuseJunkAndNameTheOption) {
  for (const std::string junk : {"-1", "2x", "1.5", "99999999999", "nan", "0x10"})
    EXPECT_THAT(option_refusal("a -o b --chains " + junk), HasSubstr("--chains must be a whole"));
  for (const std::string junk : {"-0.5", "inf", "nan", "0,5"})
    EXPECT_THAT(option_refusal("a -o b --theta " + junk), HasSubstr("--theta must be a number"));
  EXPECT_THAT(option_refusal("a -o b --chain 2"), HasSubstr("'--chain'"));
  EXPECT_THAT(option_refusal("a -o b --start e"), HasSubstr("dispersed, empty"));
  EXPECT_THAT(option_refusal("a -o b --group-sizes 1,,2"), HasSubstr("empty item"));
  EXPECT_THAT(option_refusal("a -o b --chains 1 --chains 2"), HasSubstr("more than once"));
  EXPECT_THAT(option_refusal("a -o --force"), HasSubstr("--output"));
  EXPECT_THAT(option_refusal("a"), HasSubstr("--output is missing"));
  EXPECT_THAT(option_refusal("-o b"), HasSubstr("DATA is missing"));
  EXPECT_THAT(option_refusal("a c -o b"), HasSubstr("unexpected argument 'c'"));
}

TEST(Options, ComeFromAFileUnlessOnTheCommandLine) {
  const test::ScratchFolder folder;
  const std::string path = folder.write(
      "a.ini", "; note\r\ndata = d.csv\r\nchains = 2 # two\nforce = yes\n[fit]\ntheta = 0.5\n");
  const CommandLine line = parsed("-o b --chains 3 --config " + path);
  EXPECT_EQ(line.get<std::string>("data"), "d.csv");
  EXPECT_EQ(line.get<int>("chains"), 3);
  EXPECT_EQ(line.get<double>("theta"), 0.5);
  EXPECT_TRUE(line.has("force"));

  folder.write("a.ini", "chain = 2\n");
  EXPECT_THAT(option_refusal("a -o b --config " + path),
              HasSubstr("a.ini:1: unknown option 'chain'"));
  EXPECT_THAT(option_refusal("a -o b --config absent.ini"), HasSubstr("cannot read"));
}

TEST(Options, InAFileKeepASemicolonOnlyWhereItCanBePartOfTheValue) {
  const test::ScratchFolder folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a;b.csv", "a;b.csv"}, {"a.csv ; mine", "a.csv"}, {";", ";"}, {"; ; a mark", ";"}};
  for (const auto& [written, meant] : cases) {
    const std::string path = folder.write(
        "a.ini",
        "data = " + written +
            "\n  ; note\nfit.chains = 1e3;many\n[fit] ; own\nforce = ; yes\ndelimiter = ;");
    const CommandLine line = parsed("-o b --config " + path);
    EXPECT_EQ(line.get<std::string>("data"), meant);
    EXPECT_EQ(line.get<int>("chains"), 1000);
    EXPECT_EQ(line.get<std::string>("delimiter"), "semicolon");
    EXPECT_TRUE(line.has("force"));
  }
}

TEST(Options, OnTheCommandLineReplaceTheirAlternativesInAFile) {
  const test::ScratchFolder folder;
  const std::string path = folder.write("a.ini", "no-header = true\ntheta = 0.5\nforce = no\n");
  const CommandLine line = parsed("a -o b --header --theta-file t.csv --resume --config " + path);
  EXPECT_EQ(line.either("header"), true);
  EXPECT_FALSE(line.has("theta"));
  EXPECT_EQ(line.get<std::string>("theta-file"), "t.csv");
}

TEST(Options, HelpShowsUsageSectionsAndDefaults) {
  const std::string help = help_text("fit", use::kFit, "Fit it");
  EXPECT_THAT(help, HasSubstr("blockggm fit DATA -o OUT.h5 [options]"));
  EXPECT_THAT(help, HasSubstr("Chains:\n  --chains N"));
  EXPECT_THAT(help, HasSubstr("(default 4)"));
}

TEST(Durations, TakeUnitsOrClockForm) {
  const std::pair<const char*, double> cases[] = {
      {"90", 90},     {"0.5s", 0.5},        {"10m", 600},         {"1.5h", 5400},
      {"02:30", 150}, {"48:00:01", 172801}, {"1-01:00:00", 90000}};
  for (const auto& [text, seconds] : cases) EXPECT_EQ(duration_in(text), seconds) << text;
  for (const char* junk : {"", "h", "-1m", "0", "1:60", "1::2", "1:2:3:4", "1-2:3", "3x"})
    EXPECT_FALSE(duration_in(junk)) << junk;
  EXPECT_EQ(show_duration(7500), "2h 05m");
}

}  // namespace
}  // namespace blockggm
