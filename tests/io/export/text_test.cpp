#include "io/export/text.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/base/random.hpp"

namespace blockggm {
namespace {

TEST(ExportText, KeepsNamesAsTextInSpreadsheets) {
  EXPECT_EQ(csv_text("a-b"), "a-b");
  EXPECT_EQ(csv_text("=1+1"), "'=1+1");
  EXPECT_EQ(csv_text(" -x"), "' -x");
  EXPECT_EQ(csv_text("@a,\"b\""), "\"'@a,\"\"b\"\"\"");
  EXPECT_EQ(csv_text(""), "");
}

TEST(ExportText, KeepsNamesAsTextInMarkup) {
  EXPECT_EQ(escape_markup("<b>é&\"</b>"), "&#60;b&#62;é&#38;&#34;&#60;/b&#62;");
  EXPECT_EQ(escape_markup("a\x01\xE9z"), "a\uFFFD\uFFFDz");
}

TEST(ExportText, AlignsWideCharacters) {
  EXPECT_EQ(terminal_table({{"name", "n"}, 1, {{"温度", "10"}, {"é", "2"}}}),
            "  name   n\n  温度  10\n  é      2\n");
}

TEST(ExportText, ShortensWithinTheWidthAndBetweenCharacters) {
  const std::vector<std::string> letters = {"a", "é", "温", "😀", "\n"};
  Rng rng(4);
  for (int trial = 0; trial < 500; ++trial) {
    std::string text;
    for (int i = rng.below(30); i > 0; --i) text += letters[rng.below(5)];
    const int width = 4 + rng.below(20);
    const std::string shortened = shorten(text, width);
    EXPECT_LE(display_width(shortened), width);
    EXPECT_EQ(escape_markup(shortened), shortened);
  }
  EXPECT_EQ(shorten("coefficient_17", 10), "coeffi…_17");
  EXPECT_EQ(shorten_pair("coefficient_17 – x", 14), "coeffi…_17 – x");
}

TEST(ExportText, WritesNumbersPlainly) {
  EXPECT_EQ(fixed_number(-1e-9), "0.000");
  EXPECT_EQ(short_number(1726.4), "1726");
  EXPECT_EQ(csv_number(std::nan("")), "NA");
  EXPECT_EQ(counted(1234567, "draw"), "1,234,567 draws");
}

}  // namespace
}  // namespace blockggm
