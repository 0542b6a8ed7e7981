// Rows that are not data, and tables with their variables in rows.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/base/random.hpp"
#include "io/table/transposed.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class FieldTable : public testing::Test {
 protected:
  Table read(const std::string& content) {
    findings = {};
    return read_table(folder.write("t.txt", content), options, findings);
  }
  std::string refusal(const std::string& content) {
    return test::refusal_of([&] { read(content); });
  }
  /// Twelve rows of `columns` numbers about 8, each after `label` and its number if that is given.
  static std::string body(int columns, const char* label = nullptr, int decimals = 2) {
    Rng rng(3);
    std::string text;
    for (int i = 1; i <= 12; ++i) {
      if (label != nullptr) text += fmt::format("{}{},", label, i);
      for (int j = 1; j <= columns; ++j)
        text += fmt::format("{:.{}f}{}", 8 + rng.normal(), decimals, j < columns ? ',' : '\n');
    }
    return text;
  }
  void expect_genes(const std::string& content) {
    SCOPED_TRACE(content);
    Table table;
    ASSERT_EQ(test::refusal_of([&] { table = read(content); }), "accepted");
    ASSERT_THAT(table.columns, ElementsAre("7", "12"));
    ASSERT_THAT(table.rows, ElementsAre("101", "B", "C"));
    EXPECT_EQ(Matrix(table.values.array().isNaN().select(0, table.values)),
              (Matrix{{1.5, 4}, {2, 0}, {3, 6}}));
  }

  test::ScratchFolder folder;
  TableOptions options;
  Findings findings;
};

TEST_F(FieldTable, AHeaderOfIdentifiersIsReadOrAskedAbout) {
  EXPECT_THAT(read("7311,2045,561\n" + body(3)).columns, ElementsAre("7311", "2045", "561"));
  EXPECT_THAT(read("7311.0,2045.0,561.0\n" + body(3)).columns, Contains("561.0"));
  EXPECT_THAT(read("gene,31,20\n" + body(2, "s")).columns, ElementsAre("31", "20"));
  EXPECT_THAT(refusal("7,9,8,6,10\n" + body(5)), HasSubstr("--header or --no-header"));
  EXPECT_THAT(refusal("7311,2045,561,900\n" + body(4, nullptr, 0)),
              HasSubstr("--header or --no-header"));
  EXPECT_FALSE(read("7,9,8,6\n" + body(4, nullptr, 0)).has_header);
  EXPECT_FALSE(read("8,7\n" + body(2)).has_header);
}

TEST_F(FieldTable, RowsThatSumUpAreSkippedButNotTheirNamesakes) {
  const std::string table = "id,a,b\n" + body(2, "p");
  for (const char* rows :
       {"Mean,8,8\nSD,1,1\nN,12,12\n", "N,12,12\nMin,6,6\nMax,9,9\n", "SD,1,1\n",
        "\ncount,12,12\nmean,8,8\nstd,1,1\n25%,7,7\n", "Std. Dev.,1,1\n", "M,8,8\nSD,1,1\n"}) {
    EXPECT_EQ(read(table + rows).values.rows(), 12) << rows;
    EXPECT_THAT(test::warnings_in(findings), Contains(HasSubstr("as no observation")));
  }
  EXPECT_EQ(read(table + "Mean,8,8\nSD,1,1\n" + body(2, "q")).values.rows(), 24);
  EXPECT_THAT(read("k,a,b\n" + body(2, "") + "Mean,8,8\nSD,1,1\n").columns, ElementsAre("a", "b"));
  EXPECT_EQ(read(table + "Max,8,8\nMean,8,8\n").values.rows(), 13);
  EXPECT_EQ(read(table + "SD,8,8\nSE,7,7\nTN,8,9\n").values.rows(), 15);
  EXPECT_EQ(read(table + "SC,8,8\nSD,7,7\n").values.rows(), 14);
  options.drop = {"mark"};
  EXPECT_EQ(read("mark,a,b\ngood,1,2\npoor,2,1\naverage,4,4\ngood,3,1\n").values.rows(), 4);
}

TEST_F(FieldTable, ASecondAxisIsSkipped) {
  const std::string header = ",400,420,440,460,480,500\n";
  for (const char* axis : {"cm-1,25000,23810,22727,21739,20833,20000\n",
                           "E,3.1,2.952,2.818,2.695,2.583,2.48\n", "k,1,2,3,4,5,6\n"}) {
    EXPECT_EQ(read(header + axis + body(6, "s")).values.rows(), 12) << axis;
    EXPECT_THAT(test::warnings_in(findings), Contains(HasSubstr("line 2")));
  }
  EXPECT_EQ(read(header + "s0,7,7.1,7.9,8,8.2,9.5\n" + body(6, "s")).values.rows(), 13);
}

TEST_F(FieldTable, NumberedLabelsAndTrailingDelimitersHideNoHeader) {
  EXPECT_THAT(read("k\ta\tb\njar 1\t1.5\t2\njar 2\t3\t1\njar 3\t2\t7\n").rows, Contains("jar 2"));
  EXPECT_THAT(read("nm;10;20;30;40;50;\nu;.1;.5;.2;.4;.3;\nv;.3;.1;.7;.2;.9;\n").columns,
              Contains("50"));
}

TEST_F(FieldTable, LinesAndOneColumnsMarksAreLeftOutOnRequest) {
  options.skip_lines = {3, 5};
  options.missing = {"b=9"};
  const Table table = read("a,b\n9,9\n0,0\n1,2\nx\n3,4\n");
  EXPECT_EQ(Matrix(table.values.array().isNaN().select(0, table.values)),
            (Matrix{{9, 0}, {1, 2}, {3, 4}}));
}

TEST_F(FieldTable, GenomicFormatsAreTransposedByThemselves) {
  for (const char* content :
       {"!Series_title\t\"A "
        "\"quote\"\n\n!Sample_x\t\"1\"\t\"2\"\t\"3\"\n!series_matrix_table_begin\n"
        "\"ID_REF\"\t\"101\"\t\"B\"\t\"C\"\n7\t1.5\t2\t3\n12\t4\tnull\t6\n!series_matrix_table_"
        "end\n",
        "^DATABASE = Geo\n#ID_REF = x\n!dataset_table_begin\nID_REF\tIDENTIFIER\t101\tB\tC\n"
        "7\tTP53\t1.5\t2\t3\n12\tTP53\t4\t\t6\n!dataset_table_end\n",
        "#1.2\n2\t3\nName\tDescription\t101\tB\tC\n7\t55\t1.5\t2\t3\n12\t8\t4\tna\t6\n",
        "#1.2\t\t\t\t\r\n2\t3\t\t\t\r\nNAME\tDescription\t101\tB\tC\r\n7\ta, b "
        "c\t1.5\t2\t3\r\n12\t\t4\t\t6\r\n",
        "#1.3\n2\t3\t2\t2\nid\tsymbol\tscore\t101\tB\tC\ndose\tna\tna\t1\t2\t3\nsex\t-666\t-"
        "666\tF\tM\tF\n"
        "7\tA\t0.3\t1.5\t2\t3\n12\tB\t0.1\t4\tNaN\t6\n",
        "#1.3\n2\t3\t0\t0\nid\t101\tB\tC\n7\t1.5\t2\t3\n12\t4\tNA\t6\n",
        "Title\n#OTU ID\t101\tB\tC\n7\t1.5\t2\t3\n12\t4\t\t6\n",
        "# Constructed from biom file\n#OTU "
        "ID\t101\tB\tC\ttaxonomy\n7\t1.5\t2.0\t3.0\tk__Bacteria; p__\n"
        "12\t4.0\t\t6.0\tk__Bacteria; p__\n"}) {
    options = {};
    expect_genes(content);
    options.transpose = true;
    expect_genes(content);
    options.transpose = false;
    options.select = {"101", "B", "C"};
    EXPECT_THAT(read(content).rows, ElementsAre("7", "12")) << content;
  }
}

TEST_F(FieldTable, AGenomicFileThatIsCutShortOrEmptyIsRefused) {
  const std::string geo = "!Series_title\tx\n!series_matrix_table_begin\nID_REF\tA\tB\n";
  EXPECT_THAT(refusal(geo + "p\t1\t2\n"), HasSubstr("cut short"));
  EXPECT_THAT(refusal(geo + "!series_matrix_table_end\n"), HasSubstr("supplementary files"));
  EXPECT_THAT(refusal("#1.2\n2\t2\nName\tDescription\tA\tB\np\tna\t1\t2\n"),
              HasSubstr("declares 2 rows"));
  EXPECT_THAT(refusal("#1.2\n1\t3\nName\tDescription\tA\tB\np\tna\t1\t2\n"),
              HasSubstr("declares 3 samples"));
  EXPECT_THAT(refusal("#1.2\nName\tDescription\tA\tB\n"), HasSubstr("line 2"));
}

TEST_F(FieldTable, TransposingSetsAnnotationsAsideAndChoosesOnBothAxes) {
  options.transpose = true;
  expect_genes(
      "Geneid,Chr,Start,Length,101,B,C,Mean,SD\n7,1,500,80,1.5,2,3,2,1\n12,X,900,70,4,,6,5,1\n");
  expect_genes(",entrez,101,B,C\n0,7,1.5,2,3\n1,12,4,,6\n");
  options.label_column = "code";
  options.drop = {"D", "13"};
  expect_genes("gene,code,101,B,C,D\nu,7,1.5,2,3,0\nv,13,0,0,0,0\nw,12,4,,6,1\n");
  options.drop = {"E"};
  EXPECT_THAT(refusal("gene,code,A,B\nu,7,1,2\nv,8,2,1\n"), HasSubstr("no row or column 'E'"));
}

TEST_F(FieldTable, RepeatedLabelsPointToRowNames) {
  const std::string content = "symbol,A,B\n" + body(2, "G") + "G3,1,2\n";
  EXPECT_THAT(refusal(content), AllOf(HasSubstr("'G3' (line 14)"), HasSubstr("--row-names")));
  options.transpose = true;
  EXPECT_THAT(refusal(content), AllOf(HasSubstr("'G3' (lines 4, 14)"), HasSubstr("--row-names")));
  options.row_names = true;
  EXPECT_EQ(read(content).columns.back(), "G3.1");
}

TEST_F(FieldTable, TheMostVariableRowsAreThoseThatSortingFinds) {
  Rng rng(5);
  options.transpose = true;
  for (int trial = 0; trial < 30; ++trial) {
    Matrix values(3 + rng.below(30), 2 + rng.below(6));
    rng.fill_normal(values.data(), values.size());
    std::string text;
    std::vector<std::pair<double, int>> ranked;
    for (int i = 0; i < values.rows(); ++i) {
      text += fmt::format("v{}", i);
      for (const double value : values.row(i)) text += fmt::format("\t{}", value);
      text += '\n';
      ranked.emplace_back(-(values.row(i).array() - values.row(i).mean()).square().sum(), i);
    }
    const int wanted = 2 + rng.below(5);
    std::ranges::sort(ranked);
    ranked.resize(std::min(wanted, count(ranked)));
    std::ranges::sort(ranked, {}, &std::pair<double, int>::second);
    TableReader reader(folder.write("t.tsv", text), options, TableKind::kObservations, findings);
    const Table table = read_transposed(reader, {{}, wanted}, wanted, findings);
    ASSERT_EQ(table.columns.size(), ranked.size());
    for (int j = 0; j < count(ranked); ++j) {
      EXPECT_EQ(table.columns[j], fmt::format("v{}", ranked[j].second));
      EXPECT_EQ(table.values.col(j), values.row(ranked[j].second).transpose());
    }
  }
}

}  // namespace
}  // namespace blockggm
