#include "io/table/table.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <zlib.h>

#include <cmath>

#include "core/base/random.hpp"
#include "core/table/limits.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class TableTest : public testing::Test {
 protected:
  Table read(const std::string& content) {
    findings = {};
    return read_table(folder.write("t.csv", content), options, findings);
  }
  std::string refusal(const std::string& content) {
    return test::refusal_of([&] { read(content); });
  }
  void expect_clean(const std::string& content,
                    const std::vector<std::string>& names = {"a", "b"}) {
    SCOPED_TRACE(content);
    Table table;
    ASSERT_EQ(test::refusal_of([&] { table = read(content); }), "accepted");
    ASSERT_EQ(table.columns, names);
    ASSERT_EQ(table.values.rows(), 3);
    EXPECT_EQ(table.values, (Matrix{{1.5, -2}, {0.25, 1300.5}, {7, 0.5}}));
  }

  test::ScratchFolder folder;
  TableOptions options;
  Findings findings;
};

const std::string kCleanTable = "a,b\n1.5,-2\n0.25,1300.5\n7,0.5\n";

TEST_F(TableTest, ReadsEveryDelimiterLineEndAndSpellingOfNumbers) {
  for (const char* content : {
           "a\tb\n1.5\t-2\n0.25\t1300.5\n7\t0.5",
           "a;b\r\n1,5;-2\r\n0,25;1300,5\r\n7;0,5\r\n",
           "a;b\r1.5;-2\r0.25;1300.5\r7;.5\r",
           "   a    b\n 1.5   -2\n0.25 \t1300.5\n   7  0.5  \n",
           "a b\n1,5 -2\n0,25 1300,5\n7 0,5\n",
           "a|b\n1.5|-2\n0.25|1300.5\n7|0.5\n",
           "\"a\", \"b\"\n\"1.5\", \"-2\"\n\" 0.25\", \"1,300.5\"\n+7, 5E-1\n",
           "a,b\n\"1,5\",-2\n\"0,25\",\"1300,5\"\n7,\"0,5\"\n",
           "sep=;\na;b\n1,5;−2\n0,25;1.300,5\n７;5D-1\n",
           "a;b\n1,5;-2\n0,25;1\u00A0300,5\n7;0,5\n",
           "a,b,\n1.5,-2,\n0.25,1300.5,\n7,0.5,\n,,\n",
           "a,b\n1.5,-2,\n0.25,1300.5,\n7,0.5,\n",
           "a,b,\n1.5,-2\n0.25,1300.5\n7,0.5\n",
           ",a,b\n,1.5,-2\n,0.25,1300.5\n,7,0.5\n",
       }) {
    expect_clean(content);
  }
}

TEST_F(TableTest, SkipsTitlesCommentsAndBlankRowsAndSaysSo) {
  for (const char* top : {"My data\n", "My data,\n,\n", "# made, \"today\n", "Rows,3\nBy,me\n\n",
                          "Run 7, by me, today\n", "\n\n", "```csv\n", "G,G\n"}) {
    expect_clean(top + kCleanTable);
    EXPECT_THAT(test::notes_in(findings), Contains(HasSubstr("skipped"))) << top;
  }
  expect_clean("a,b\n1.5,-2\n\n# 0,0\n0.25,1300.5\n  \n7,0.5\n");
  EXPECT_THAT(test::notes_in(findings), Contains(HasSubstr("1 comment line, 2 blank rows")));
  expect_clean("a,b\ncm,cm\n1.5,-2\n0.25,1300.5\n7,0.5\n");
  EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("line 2: skipped 'cm cm'")));
  expect_clean("# a,b\n1.5,-2\n0.25,1300.5\n7,0.5\n");
  expect_clean("1.5,-2\n0.25,1300.5\n7,0.5\n", {"x1", "x2"});
  expect_clean("\"a \"\"1\"\", x\",\"b\nc\"\n1.5,-2\n0.25,1300.5\n7,0.5\n", {"a \"1\", x", "b c"});
}

TEST_F(TableTest, TwoRowsOfNamesNeedAnOption) {
  const std::string content = "a,b\ncm,kg\n1.5,-2\n0.25,1300.5\n7,0.5\n";
  EXPECT_THAT(refusal(content), AllOf(HasSubstr("--header"), HasSubstr("--skip 1")));
  options.header = true;
  expect_clean(content);
  options = {};
  options.skip = 1;
  expect_clean(content, {"cm", "kg"});
}

TEST_F(TableTest, SetsAsideRowNamesAsRAndPandasWriteThem) {
  for (const char* content : {
           "\"\",\"a\",\"b\"\n\"65\",1.5,-2\n\"9\",0.25,1300.5\n\"3\",7,0.5\n",
           "\"a\" \"b\"\n\"65\" 1.5 -2\n\"9\" 0.25 1300.5\n\"3\" 7 0.5\n",
           "a\tb\n1\t1.5\t-2\n2\t0.25\t1300.5\n3\t7\t0.5\n",
           ",a,b\n0,1.5,-2\n1,0.25,1300.5\n2,7,0.5\n",
           "Unnamed: 0,a,b\n0,1.5,-2\n1,0.25,1300.5\n2,7,0.5\n",
           "mouse,a,b\nm 1,1.5,-2\nm 2,0.25,1300.5\nm 3,7,0.5\n",
           "patient_id,a,b\n88,1.5,-2\n17,0.25,1300.5\n88,7,0.5\n",
           "day,a,b\n2020-01-01,1.5,-2\n2020-01-02,0.25,1300.5\n2020-01-03,7,0.5\n",
           "#,a,b\n#1,1.5,-2\n#2,0.25,1300.5\n#3,7,0.5\n",
       }) {
    expect_clean(content);
    EXPECT_THAT(test::notes_in(findings), Contains(HasSubstr("row names"))) << content;
  }
  expect_clean("r1,1.5,-2\nr2,0.25,1300.5\nr3,7,0.5\n", {"x1", "x2"});
  EXPECT_THAT(read(",a\nu,1\nv,2\n").rows, ElementsAre("u", "v"));
}

TEST_F(TableTest, AnIdentifierNeverSilentlyBecomesAVariable) {
  expect_clean("a,SampleID,b\n1.5,31,-2\n0.25,7,1300.5\n7,12,0.5\n");
  EXPECT_THAT(test::warnings_in(findings),
              ElementsAre(HasSubstr("'SampleID' looks like an identifier")));
  std::string counting = "k,a\n";
  std::string rising = "k,a\n";
  for (int i = 1; i < 10; ++i) {
    counting += fmt::format("{},{}\n", i, std::sin(i));
    rising += fmt::format("{},{}\n", i * i, std::sin(i));
  }
  EXPECT_THAT(read(counting).columns, ElementsAre("a"));
  EXPECT_THAT(read(rising).columns, ElementsAre("k", "a"));
  EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("'k' may be an identifier")));
  options.row_names = false;
  EXPECT_THAT(read(counting).columns, ElementsAre("k", "a"));
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());
}

TEST_F(TableTest, SkipsASpreadsheetsNotesAndTotalsWithAWarning) {
  expect_clean("a,b,Remarks\n1.5,-2,redo\n0.25,1300.5,\n7,0.5,ok\n");
  EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("'Remarks' holds text")));
  expect_clean(",a,b\nu,1.5,-2\nv,0.25,1300.5\nw,7,0.5\nTotal,8.75,1299\n");
  EXPECT_THAT(test::warnings_in(findings),
              ElementsAre(HasSubstr("line 5: skipped the row 'Total'")));
}

TEST_F(TableTest, TellsAHeaderOfNumbersFromData) {
  expect_clean("\"10\",\"30\"\n1.5,-2\n0.25,1300.5\n7,0.5\n", {"10", "30"});
  expect_clean(",0,1\n0,1.5,-2\n1,0.25,1300.5\n2,7,0.5\n", {"0", "1"});
  EXPECT_TRUE(read("0,1,2\n.1,.5,.2\n.3,.1,.7\n").has_header);
  EXPECT_TRUE(read("9.5,9,8.5,8,7.5\n.1,.5,.2,.4,.1\n.3,.1,.7,.2,.9\n").has_header);
  EXPECT_FALSE(read("1,2,3\n2,2,1\n3,1,5\n").has_header);
  EXPECT_THAT(refusal("0,1,2\n2,2,1\n3,1,5\n"), HasSubstr("--header or --no-header"));
}

TEST_F(TableTest, SelectsAndDropsColumnsByName) {
  const std::string content = "b,kind,a,c\n-2,u,1.5,1\n1300.5,u,0.25,2\n0.5,v,7,1\n";
  options.select = {"a", "b"};
  expect_clean(content);
  EXPECT_THAT(test::notes_in(findings), Contains(HasSubstr("left out 'kind', 'c'")));
  options = {};
  options.drop = {"kind", "c"};
  EXPECT_THAT(read(content).columns, ElementsAre("b", "a"));
  options.drop = {"z"};
  EXPECT_THAT(refusal(content), HasSubstr("has no column 'z'; its columns are 'b', 'kind'"));
}

TEST_F(TableTest, DecodesUnicodeAndWindowsText) {
  const std::string body = kCleanTable.substr(1);
  std::string little = "\xFF\xFE\xE9\0"s;
  std::string big = "\0\xE9"s;
  for (const char letter : body) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& content :
       {"\xEF\xBB\xBFé" + body, "e\u0301" + body, little, big, "\xE9" + body}) {
    expect_clean(content, {"é", "b"});
  }
  EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("Windows-1252")));
  EXPECT_THAT(refusal(little + "1"), HasSubstr("is not UTF-16LE"));
  EXPECT_THAT(refusal("\xE2\xE5\xF1\xFB" + body), HasSubstr("--encoding"));
  options.encoding = "cp1251";
  expect_clean("\xE2\xE5\xF1\xFB" + body, {"весы", "b"});
}

TEST_F(TableTest, UnpacksGzipAndNoticesWhenItIsCutShort) {
  const auto path = folder.path() / "packed";
  gzFile file = gzopen(path.c_str(), "wb");
  gzputs(file, kCleanTable.c_str());
  gzclose(file);
  const std::string packed = test::file_content(path);
  expect_clean(packed);
  EXPECT_THAT(refusal(packed.substr(0, packed.size() - 10)), HasSubstr("cut short"));
}

TEST_F(TableTest, ReadsMissingCellsAsNaN) {
  options.missing = {"-999", "?"};
  const Table table = read("a,b,c\n#N/A,1,NA\n2,,NaN\n-999.0,?,3\n");
  EXPECT_EQ(table.values.rows(), 3);
  EXPECT_EQ(table.values.array().isNaN().count(), 6);
  EXPECT_THAT(test::refusal_of(
                  [&] { read_vector(folder.write("m.csv", "a,b\n1,2\n3,\n"), options, findings); }),
              HasSubstr("line 3, column 'b': a value is missing"));
}

TEST_F(TableTest, RefusesWithThePlaceAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "is empty"},
      {"a,b\n", "no rows"},
      {"a,b\n1,2\n3\n4,5\n", "line 3: it has 1 field, but the other rows have 2"},
      {"a,b\n1,2\n3,4,5\n4,5\n", "line 3: it has 3 fields"},
      {"1,2\n3,4,5\n4,5,6\n", "line 1: it has 2 fields"},
      {"a,b\n.1,2,3\n.5,4,5\n", "--row-names"},
      {"a,b\n1,2\n3,x\n", "line 3, column 'b': 'x' is not a number"},
      {"a,b\n1,x\n3,4\n5,6\n", "line 2, column 'b': 'x' is not a number"},
      {"a,b\n#DIV/0!,2\n3,4\n", "line 2, column 'a'"},
      {"x,2,3\n3,4,1\n1,1,2\n", "--header"},
      {"a,b\n1,2\n-Inf,4\n", "column 'a': '-Inf' is infinite"},
      {"a,b\n1,2\n1e999,4\n", "is infinite"},
      {"a,b\n1,2\n\"1\"2,4\n", "is not a number"},
      {"a,b\n1,2\n\"3,4\n", "line 3: a quote is opened and never closed"},
      {"a,b\n(0.5),(1.5)\n1.5,2.5\n3.5,1.5\n", "plain numbers"},
      {"a,b\n12%,2\n15%,4\n", "plain numbers"},
      {"a,b\n1,low\n2,high\n3,low\n", "--levels A,B,C"},
      {"a,b\nyes,no\nno,no\nyes,yes\n", "columns 'a', 'b' hold text"},
      {"a,a\n1,2\n3,4\n", "repeated: 'a'"},
      {"a\tb\n1,234\t2\n5\t4\n", "--decimal"},
      {"a;b\n1,5;2,5\n1.234;4\n", "--decimal"},
      {"PK\x03\x04rest", "export the sheet"},
      {"\x89HDF\r\n", "FILE.h5:/path"},
      {"a,b\n1,2\n3,4\0\n"s, "NUL"},
      {std::string(kMaxColumns, ','), "limit"},
      {std::string(kMaxLineBytes + 1, '1'), "limit"},
  };
  for (const auto& [content, cause] : cases) {
    EXPECT_THAT(refusal(content), AllOf(HasSubstr("t.csv"), HasSubstr(cause)))
        << content.substr(0, 80);
  }
}

TEST_F(TableTest, TheDecimalOptionSettlesThousands) {
  options.decimal = '.';
  EXPECT_EQ(read("a\tb\n1,234\t2\n5\t4\n").values(0, 0), 1234);
  options.decimal = ',';
  EXPECT_EQ(read("a\tb\n1,234\t2\n5\t4\n").values(0, 0), 1.234);
}

TEST_F(TableTest, RandomTablesSurviveAnyDialect) {
  Rng rng(4);
  for (int trial = 0; trial < 200; ++trial) {
    Matrix values(trial == 0 ? 3000 : 2 + rng.below(20), 2 + rng.below(8));
    rng.fill_normal(values.data(), values.size());
    const std::string delimiter(1, ",;\t "[rng.below(4)]);
    const std::string end = std::array{"\n", "\r\n", "\r"}.at(rng.below(3));
    const bool has_commas = delimiter != "," && rng.bernoulli(0.5);
    const bool has_labels = rng.bernoulli(0.5);
    std::string text = rng.bernoulli(0.5) ? fmt::format("Results{0}{0}", end) : "";
    for (int i = rng.bernoulli(0.5) ? -1 : 0; i < values.rows(); ++i) {
      if (has_labels) text += (i < 0 ? "\"\"" : fmt::format("s{}", i)) + delimiter;
      for (int j = 0; j < values.cols(); ++j) {
        text += i < 0 ? fmt::format("v{}", j) : fmt::format("{}", values(i, j));
        text += j + 1 < values.cols() ? delimiter : end;
      }
    }
    if (has_commas) std::replace(text.begin(), text.end(), '.', ',');
    const Matrix found = read(text).values;
    ASSERT_TRUE(found.size() == values.size() && found == values) << text;
  }
}

TEST_F(TableTest, ReadsTheAuthorsFiles) {
  const auto purees = test::external_data("purees");
  if (!purees) GTEST_SKIP() << "the authors' data are absent";
  const Table spectra = read_table(*purees / "spectra.csv", {}, findings);
  EXPECT_EQ(spectra.values.rows(), 351);
  EXPECT_EQ(spectra.values(0, 0), 0.2401529);
  EXPECT_EQ(spectra.columns.size(), read_vector(*purees / "wavelengths.csv", {}, findings).size());
  for (const char* name : {"../experiment1/12.graph.csv", "../experiment1/12.scatter.csv"}) {
    EXPECT_EQ(read_square_matrix(*purees / name, {}, findings).values,
              test::read_plain_csv(*purees / name));
  }
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());
}

}  // namespace
}  // namespace blockggm
