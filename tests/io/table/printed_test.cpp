#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/base/random.hpp"
#include "io/table/table.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

class PrintedMatrixTest : public testing::Test {
 protected:
  Table read(const std::string& content, Diagonal diagonal = Diagonal::kOnes) {
    return read_square_matrix(folder.write("m.txt", content), {}, findings, diagonal);
  }
  std::string refusal(const std::string& content, Diagonal diagonal = Diagonal::kOnes) {
    return test::refusal_of([&] { read(content, diagonal); });
  }
  void expect_moods(const std::string& content, const std::vector<std::string>& names) {
    SCOPED_TRACE(content);
    Table table;
    ASSERT_EQ(test::refusal_of([&] { table = read(content); }), "accepted");
    ASSERT_EQ(table.columns, names);
    EXPECT_EQ(
        table.values,
        (Matrix{{1, .52, -.31, .12}, {.52, 1, .48, .22}, {-.31, .48, 1, .41}, {.12, .22, .41, 1}}));
  }

  test::ScratchFolder folder;
  Findings findings;
};

TEST_F(PrintedMatrixTest, TrianglesWithoutNames) {
  for (const char* content :
       {"1\n.52 1\n-.31 .48 1\n.12 .22 .41 1\n", "1 .52 -.31 .12\n1 .48 .22\n1 .41\n1\n",
        "1,.52,-.31,.12\n,1,.48,.22\n,,1,.41\n,,,1\n", ".52\n-.31 .48\n.12 .22 .41\n",
        "1;;;\n0,52;1;;\n-0,31;0,48;1;\n0,12;0,22;0,41;1\n",
        "1,NA,NA,NA\n.52,1,NA,NA\n-.31,.48,1,NA\n.12,.22,.41,1\n",
        "1,0,0,0\n.52,1,0,0\n-.31,.48,1,0\n.12,.22,.41,1\n",
        ",1,2,3,4\n1,-\n2,.52,-\n3,-.31,.48,-\n4,.12,.22,.41,-\n"}) {
    expect_moods(content, {"x1", "x2", "x3", "x4"});
  }
}

TEST_F(PrintedMatrixTest, TablesAsJournalsSetThem) {
  for (const char* content :
       {"Table 2\nCorrelations\nVariable\tM\tSD\t1\t2\t3\t4\n1. calm\t3.1\t0.9\t—\n2. deep "
        "rest\t2.8\t1.1\t.52**\t—\n"
        "3. focus\t3\t1\t−.31*\t.48***\t—\n4. energy\t4.2\t.8\t.12\t.22†\t.41**\t—\nNote. N = 200. "
        "*p < .05.\n",
        "Variable,1,2,3,4\n1. calm,–,.52**,-.31*,.12\n2. deep rest,,–,.48**,.22\n3. "
        "focus,,,–,.41**\n4. energy,,,,–\n"
        "M,3.1,2.8,3,4.2\nSD,.9,1.1,1,.8\n",
        "1 2 3\n1. calm\n2. deep rest .52 **\n3. focus -.31 * .48 **\n4. energy .12 .22 .41 **\n",
        ",,(1),(2),(3),(4)\n(1),calm,(.85)\n(2),deep "
        "rest,.52,(.9)\n(3),focus,-.31,.48,(.77)\n(4),energy,.12,.22,.41,(.8)\n",
        ",calm,deep rest,focus\ndeep rest,.52,,\nfocus,-.31,.48,\nenergy,.12,.22,.41\n",
        ",deep rest,focus,energy\ncalm,.52,-.31,.12\ndeep rest,,.48,.22\nfocus,,,.41\n",
        "calm,deep rest,focus,energy\n1\n.52,1\n-.31,.48,1\n.12,.22,.41,1\n",
        ",calm,deep rest,focus,energy\ncalm,-,.52,-.31,.12\ndeep "
        "rest,.52,-,.48,.22\nfocus,-.31,.48,-,.41\nenergy,.12,.22,.41,-\n",
        "Measure,1,2,3,4\n1 calm,1,.52,-.31,.12\n2 deep rest,.52,1,.48,.22\n3 "
        "focus,-.31,.48,1,.41\n4 energy,.12,.22,.41,1\n",
        "calm,1,.52**,-.31,.12\ndeep "
        "rest,.52**,1,.48,.22\nfocus,-.31,.48,1,.41\nenergy,.12,.22,.41,1\n"}) {
    expect_moods(content, {"calm", "deep rest", "focus", "energy"});
  }
}

TEST_F(PrintedMatrixTest, AFaultIsNamedAndNotFilledIn) {
  EXPECT_THAT(refusal("a,1\nb,.5,1\nc,,.4,1\nd,.1,.2,.4,1\n"),
              HasSubstr("line 3: it has 2 numbers"));
  EXPECT_THAT(refusal("a,1\nb,.5,1\nc,.3,ns,1\nd,.1,.2,.4,1\n"),
              HasSubstr("line 3: 'ns' is not a number"));
  EXPECT_THAT(refusal("a,.85\nb,.5,.9\nc,.3,.4,.7\n"), HasSubstr("reliabilities"));
  EXPECT_THAT(refusal("Title\n1. a,.85\n2. b,.5,.9\n3. c,.3,.4,.7\n"), HasSubstr("reliabilities"));
  EXPECT_THAT(refusal("a,1\nb,(.5),1\nc,.3,.4,1\n"), HasSubstr("brackets"));
  EXPECT_THAT(refusal(",b,a,c\na,1\nb,.5,1\nc,.3,.4,1\n"), HasSubstr("different orders"));
  EXPECT_THAT(refusal("a,-\nb,5,-\nc,3,4,-\n", Diagonal::kAny), HasSubstr("diagonal is missing"));
}

TEST_F(PrintedMatrixTest, AnyTriangleOfAnyMatrixGivesItBack) {
  Rng rng(2);
  for (int trial = 0; trial < 150; ++trial) {
    const int p = trial == 0 ? 1000 : 3 + rng.below(9);
    const bool is_correlation = rng.bernoulli(0.5);
    Matrix matrix(p, p);
    for (int i = 0; i < p; ++i) {
      for (int j = 0; j < i; ++j) matrix(i, j) = matrix(j, i) = (rng.below(199) - 99) / 100.0;
      matrix(i, i) = is_correlation ? 1 : 2.5 + i;
    }
    const bool is_lower = rng.bernoulli(0.5);
    const bool has_labels = rng.bernoulli(0.5);
    const bool has_dashes = is_correlation && rng.bernoulli(0.5);
    const char delimiter = ",;\t "[rng.below(4)];
    const bool is_padded = delimiter != ' ' && rng.bernoulli(0.5);
    std::string text;
    for (int i = 0; i < p; ++i) {
      if (has_labels) text += fmt::format("{}. v{}{}", i + 1, i, delimiter);
      for (int j = 0; j < p; ++j) {
        const bool is_printed = is_lower ? j <= i : j >= i;
        if (is_printed)
          text += i == j && has_dashes
                      ? "—"
                      : fmt::format("{}{}", matrix(i, j), std::string(rng.below(3), '*'));
        if (is_printed || is_padded) text += delimiter;
      }
      text.back() = '\n';
    }
    Table table;
    ASSERT_EQ(test::refusal_of(
                  [&] { table = read(text, is_correlation ? Diagonal::kOnes : Diagonal::kAny); }),
              "accepted")
        << text.substr(0, 999);
    ASSERT_TRUE(table.values.rows() == p && table.values == matrix) << text.substr(0, 999);
    EXPECT_EQ(table.columns[1], has_labels ? "v1" : "x2") << text.substr(0, 999);
  }
}

}  // namespace
}  // namespace blockggm
