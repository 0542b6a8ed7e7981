#include "drivers/cli/options.hpp"

#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

struct ParsedExample {
  std::string data;
  std::filesystem::path output;
  int chains = 4;
  std::optional<double> theta;
  std::vector<int> sizes;
  bool force = false;
  std::optional<int> colour;
  Options options;

  explicit ParsedExample(const std::string& line) : options("try", "Try it", test::words(line)) {
    options.argument("DATA", data, "The table").required("output,o", output, "FILE", "The result");
    options.section("More").add("chains", chains, "N", "Chains").add("theta", theta, "X", "Prior");
    options.add("sizes", sizes, "A,B", "Sizes").flag("force", force, "Replace");
    options.choice<int>("colour", colour, {{"red", 1}, {"blue", 2}}, "Colour");
    options.parse();
  }
};

std::string option_refusal(const std::string& line) {
  try {
    ParsedExample example(line);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Options, FillVariablesAndKeepDefaults) {
  const ParsedExample parsed("- -o out.h5 --theta=0.25 --sizes 4,2,1e2 --colour blue --force");
  EXPECT_EQ(parsed.data, "-");
  EXPECT_EQ(parsed.output, "out.h5");
  EXPECT_EQ(parsed.chains, 4);
  EXPECT_EQ(parsed.theta, 0.25);
  EXPECT_THAT(parsed.sizes, testing::ElementsAre(4, 2, 100));
  EXPECT_EQ(parsed.colour, 2);
  EXPECT_TRUE(parsed.force);
  EXPECT_TRUE(parsed.options.given("theta"));
  EXPECT_FALSE(parsed.options.given("chains"));
  EXPECT_THAT(parsed.options.settings(), testing::Contains(testing::Pair("colour", "blue")));
}

TEST(Options, RefuseJunkAndNameTheOption) {
  for (const char* junk : {"-1", "2x", "1.5", "99999999999", "nan", "0x10"}) {
    EXPECT_THAT(option_refusal(std::string("a -o b --chains ") + junk), HasSubstr("--chains: '"));
  }
  for (const char* junk : {"-0.5", "inf", "nan", "0,5"}) {
    EXPECT_THAT(option_refusal(std::string("a -o b --theta ") + junk), HasSubstr("--theta: '"));
  }
  EXPECT_THAT(option_refusal("a -o b --chain 2"), HasSubstr("'--chain'"));
  EXPECT_THAT(option_refusal("a -o b --colour r"), HasSubstr("red, blue"));
  EXPECT_THAT(option_refusal("a -o b --sizes 1,,2"), HasSubstr("empty item"));
  EXPECT_THAT(option_refusal("a -o b --chains 1 --chains 2"), HasSubstr("more than once"));
  EXPECT_THAT(option_refusal("a -o --force"), HasSubstr("--output"));
  EXPECT_THAT(option_refusal("a"), HasSubstr("--output is missing"));
  EXPECT_THAT(option_refusal("-o b"), HasSubstr("DATA is missing"));
  EXPECT_THAT(option_refusal("a c -o b"), HasSubstr("unexpected argument 'c'"));
}

TEST(Options, ComeFromAFileUnlessOnTheCommandLine) {
  const test::ScratchFolder folder;
  const std::string path = folder.write(
      "a.ini", "; note\r\ndata = d.csv\r\nchains = 2 # two\nforce = yes\n[try]\ntheta = 0.5\n");
  const ParsedExample parsed("-o b --chains 3 --config " + path);
  EXPECT_EQ(parsed.data, "d.csv");
  EXPECT_EQ(parsed.chains, 3);
  EXPECT_EQ(parsed.theta, 0.5);
  EXPECT_TRUE(parsed.force);
  folder.write("a.ini", "chain = 2\n");
  EXPECT_THAT(option_refusal("a -o b --config " + path), HasSubstr("unknown option 'chain'"));
  EXPECT_THAT(option_refusal("a -o b --config absent.ini"), HasSubstr("cannot read"));
}

TEST(Options, InAFileKeepASemicolonOnlyWhereItCanBePartOfTheValue) {
  const test::ScratchFolder folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a;b.csv", "a;b.csv"}, {"a.csv ; mine", "a.csv"}, {";", ";"}, {"; ; a mark", ";"}};
  for (const auto& [written, meant] : cases) {
    const ParsedExample parsed(
        "-o b --config " +
        folder
            .write("a.ini", "data = " + written +
                                "\n  ; note\ntry.chains = 1e3;many\n[try] ; own\nforce = ; yes\n")
            .string());
    EXPECT_EQ(parsed.data, meant);
    EXPECT_EQ(parsed.chains, 1000);
    EXPECT_TRUE(parsed.force);
  }
}

TEST(Options, OnTheCommandLineReplaceTheirAlternativesInAFile) {
  const test::ScratchFolder folder;
  const std::string path = folder.write("a.ini", "no-header = true\ntheta = 0.5\n");
  std::optional<bool> header;
  std::optional<double> theta;
  std::string theta_file;
  Options options("try", "", {"--header", "--theta-file", "t.csv", "--config", path});
  options.flag("header", header, true, "")
      .flag("no-header", header, false, "")
      .add("theta", theta, "X", "")
      .add("theta-file", theta_file, "FILE", "")
      .parse();
  EXPECT_EQ(header, true);
  EXPECT_FALSE(theta.has_value());
  EXPECT_EQ(theta_file, "t.csv");
}

TEST(Options, HelpShowsUsageSectionsAndDefaults) {
  try {
    ParsedExample example("--chains junk --help");
    FAIL();
  } catch (const HelpRequest& help) {
    EXPECT_THAT(help.text, HasSubstr("blockggm try DATA -o FILE [options]"));
    EXPECT_THAT(help.text, HasSubstr("More:\n  --chains N"));
    EXPECT_THAT(help.text, HasSubstr("(default 4)"));
  }
}

TEST(Durations, TakeUnitsOrClockForm) {
  const std::pair<const char*, double> cases[] = {
      {"90", 90},     {"0.5s", 0.5},        {"10m", 600},         {"1.5h", 5400},
      {"02:30", 150}, {"48:00:01", 172801}, {"1-01:00:00", 90000}};
  Duration duration;
  for (const auto& [text, seconds] : cases) {
    parse_value(text, duration);
    EXPECT_EQ(duration.seconds, seconds) << text;
  }
  for (const char* junk : {"", "h", "-1m", "0", "1:60", "1::2", "1:2:3:4", "1-2:3", "3x"}) {
    EXPECT_THROW(parse_value(junk, duration), std::invalid_argument) << junk;
  }
  EXPECT_EQ(show_value(Duration{7500}), "2h 05m");
}

}  // namespace
}  // namespace blockggm
