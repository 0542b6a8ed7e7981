// The forms in which instruments, spreadsheets and statistical packages leave their tables.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/table/vocabulary.hpp"
#include "io/hdf5/file.hpp"
#include "io/table/covariates.hpp"
#include "io/table/reader.hpp"
#include "tests/fuzz/workbook_around.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class TableForm : public testing::Test {
 protected:
  static std::string stored(const std::string& name) { return test::fixture("tables/" + name); }
  std::string written(const std::string& content) {
    return folder.write("t.txt", test::with_any_workbook_around(content));
  }
  Table read(const std::string& source) {
    findings = {};
    return read_table(source, options, findings);
  }
  std::string refusal(const std::string& source) {
    return test::refusal_of([&] { read(source); });
  }
  /// The findings of this code, in the program's words.
  std::vector<std::string> told(const std::string& code) const {
    std::vector<std::string> sentences;
    for (const Finding& finding : findings) {
      if (finding.code == code) sentences.push_back(worded(finding, as_flag));
    }
    return sentences;
  }
  /// Six rows of a label and then `columns` numbers.
  static std::string labelled_rows(int columns) {
    std::string text;
    for (int i = 0; i < 6; ++i) {
      text += fmt::format("r{}", i);
      for (int j = 0; j < columns; ++j) text += fmt::format(",{}.5", (7 * i + 3 * j) % 11);
      text += '\n';
    }
    return text;
  }

  test::ScratchFolder folder;
  TableOptions options;
  Findings findings;
};

TEST_F(TableForm, ListsWithinCellsHideNoDelimiter) {
  options.transpose = true;
  const Table counts = read(stored("exon_lists.txt"));
  ASSERT_EQ(counts.values.rows(), 14);
  ASSERT_EQ(counts.values.cols(), 12);
  EXPECT_EQ(counts.values(1, 2), 320);
  for (const char* content :
       {"gene\tStart\tA\tB\nu\t1;2;3;4;5;6;7\t1\t2\nv\t1;2;3;4;5;6;7\t3\t5\n",
        "gene,Start,A,B\nt,1,0,0\nw,2,0,0\nu,1;2;3;4;5;6;7,1,2\nv,1;2;3;4;5;6;7;8;9,3,5\n",
        "gene\tpeptides\tA\tB\nt\t5\t0\t0\nu\t6;4\t1\t2\nv\t5\t3\t5\n",
        "gene\tnote\tA\tB\nu\t5\" end, \"odd\t1\t2\nv\tx\t3\t5\n"}) {
    EXPECT_EQ(read(written(content)).values.rightCols(2), (Matrix{{1, 3}, {2, 5}})) << content;
  }
  options = {};
  EXPECT_EQ(read(written("a;\tb;\tc\n1;\t2;\t3\n4;\t6;\t5\n")).values(1, 1), 6);
  EXPECT_EQ(read(stored("g12.gct")).values(0, 2), 2.192);
}

TEST_F(TableForm, ADecimalCommaIsNoDelimiterAmongColumnsOfText) {
  options.select = {"value"};
  EXPECT_EQ(read(written("day;item;value\nMon;a;0,5\nTue;a;1,25\nMon;b;2,5\nTue;b;0,75\n")).values,
            (Matrix{{0.5}, {1.25}, {2.5}, {0.75}}));
}

TEST_F(TableForm, AHeaderMayBeAComment) {
  for (const char* top :
       {"#SampleID\tph\tsite\n", "#SampleID\tph\tsite\n#q2:types\tnumeric\tcategorical\n",
        "# made today\n#Sample ID\tph\tsite\n#A remark\n", "#a\tb\tc\nsample\tph\tsite\n"}) {
    const auto file = written(top + std::string("s9\t1\tup\ns2\t7.5\tup\ns1\t6\tdown\n"));
    const CovariateColumns columns = read_covariates(file, {}, {"s1", "s2"}, findings);
    ASSERT_EQ(columns.size(), 2) << top;
    EXPECT_EQ(columns[0].name, "ph");
    EXPECT_THAT(columns[0].cells, ElementsAre(6.0, 7.5));
  }
  EXPECT_THAT(read(written("#SampleID,a,b\n#A remark\n" + labelled_rows(2))).columns,
              ElementsAre("a", "b"));
}

TEST_F(TableForm, CovariatesHaveTheNamesOfTheLowerOfTwoHeaderRows) {
  const auto names = [&](const std::string& header) {
    std::string all;
    for (const auto& column :
         read_covariates(written(header + "u,3,north\nv,4,south\n"), {}, {"u", "v"}, findings))
      all += column.name + ' ';
    return all;
  };
  EXPECT_EQ(names("Details,Values,\nid,age,site\n"), "age site ");
  EXPECT_EQ(names(",Values,Values\n,age,site\n"), "age site ");
  EXPECT_EQ(names("id,age,\n"), "age ");
  EXPECT_THAT(told("skipped-column"), ElementsAre(HasSubstr("column 3 has no name")));
}

TEST_F(TableForm, RowsOfAHeaderNameTheColumnsTogether) {
  for (const char* header :
       {"Price,T1,T1,T2,T2\nTicker,x,y,x,y\nDate,,,,\n", ",T1,,T2,\nid,x,y,x,y\n",
        "My study,,,,\nid,T1,T1,T2,T2\nid,x,y,x,y\n,cm,cm,cm,cm\n",
        "Unnamed: 0_level_0,T1,T1,T2,T2\nid,x,y,x,y\n"}) {
    const Table table = read(written(header + labelled_rows(4)));
    EXPECT_THAT(table.columns, ElementsAre("T1 x", "T1 y", "T2 x", "T2 y")) << header;
    EXPECT_EQ(table.rows.size(), 6) << header;
  }
  EXPECT_EQ(
      read(written("Price,Low,High\nTicker,AAX,AAX\nDate,,\n" + labelled_rows(2))).rows.size(), 6);
  EXPECT_THAT(read(written("k,T,T\nk,x,y\nday,,\n7,1.5,2\n3,2.5,1\n")).rows, ElementsAre("7", "3"));
  EXPECT_THAT(read(written("id,age,Blood,,,\n,,b,c,d,e\n" + labelled_rows(5))).columns,
              ElementsAre("age", "b", "c", "d", "e"));
  EXPECT_THAT(refusal(written("id,a,a\n,cm,cm\n" + labelled_rows(2))), HasSubstr("repeated: 'a'"));
  EXPECT_EQ(read(stored("stacked_header.csv")).values.rows(), 120);
}

TEST_F(TableForm, OnlyOneOfSeveralTablesIsRead) {
  EXPECT_EQ(read(stored("factors_two_tables.csv")).values.rows(), 120);
  EXPECT_THAT(told("other-tables"), ElementsAre(HasSubstr("--skip 124 reads the next")));
  options.skip = 124;
  const Table second = read(stored("factors_two_tables.csv"));
  EXPECT_EQ(second.values.rows(), 10);
  EXPECT_EQ(second.values(0, 0), 2.09);
  EXPECT_THAT(told("other-tables"), IsEmpty());

  options = {};
  const std::string table = "id,a,b\n" + labelled_rows(2);
  for (const std::string& rest :
       {"\n" + table, ",,\nNext,,\n" + table, "\nid,u,v,w\n" + labelled_rows(3)}) {
    EXPECT_EQ(read(written(table + rest)).values.rows(), 6) << rest;
    EXPECT_EQ(told("other-tables").size(), 1) << rest;
  }
  EXPECT_EQ(read(written(table + "\nq1,,\nq2,1,2\n\nq3,NA,NA\n")).values.rows(), 9);
  EXPECT_EQ(read(written("Range,1,5\nGain,2,2\n\nid,a,b,c\n" + labelled_rows(3))).values.rows(), 6);
  EXPECT_THAT(refusal(written(table + "\nq1,n.d.,n.d.\nq2,1,2\n")), HasSubstr("'n.d.' is not"));
}

TEST_F(TableForm, LabelsMayBeginWithADigit) {
  TableReader curves(stored("labels-with-digits.csv"), {}, TableKind::kCurves, findings);
  const Table table = read_all_rows(curves);
  EXPECT_EQ(table.rows.size(), 18);
  EXPECT_EQ(table.columns.size(), 12);
  EXPECT_THAT(read(written("k,a\n5 mg dose,1\n9 mg dose,2\n")).rows,
              ElementsAre("5 mg dose", "9 mg dose"));
  EXPECT_THAT(refusal(written("k,a\n5 mg,1\n9 mg,2\n")), HasSubstr("--row-names"));
  options.row_names = true;
  EXPECT_THAT(read(written("k,a\n5 mg,1\n9 mg,2\n")).columns, ElementsAre("a"));
}

TEST_F(TableForm, NumbersAfterTheSamplesAndTheirAnnotationsAreNoSamples) {
  EXPECT_EQ(read(stored("gds-full.soft")).rows.back(), "GSM129");
  EXPECT_EQ(read(stored("biom-numeric.tsv")).rows.back(), "S29");
  options.transpose = true;
  const std::string rows = "u,1,2,3,x,5\nv,3,1,2,y,9\n";
  EXPECT_THAT(read(written("gene,s1,s2,s3,kind,GI\n" + rows)).rows, ElementsAre("s1", "s2", "s3"));
  EXPECT_EQ(read(written("gene,s1,s2,s3,kind,s4\n" + rows)).rows.back(), "s4");
}

TEST(Measures, AreToldFromTheConditionsOfOneMeasure) {
  const auto among = [](const std::string& one, const std::string& other) {
    return measures_among({one + "1", one + "2", one + "3", other + "1", other + "2", other + "3"});
  };
  EXPECT_THAT(among("LFQ intensity s", "Intensity s"),
              ElementsAre("Intensity *", "LFQ intensity *"));
  EXPECT_THAT(among("counts_treated_", "counts_control_"), IsEmpty());
  EXPECT_THAT(among("country_", "operation_"), IsEmpty());
}

TEST_F(TableForm, NetcdfHasItsLabelsAndRanges) {
  const Matrix kelvin = read(stored("valid-range-unpacked.nc:/t")).values;
  EXPECT_FALSE(kelvin.hasNaN());
  EXPECT_NEAR(kelvin(0, 3), 277.4, 1e-5);
  EXPECT_THAT(read(stored("char-labels.nc:/t")).columns,
              ElementsAre("oslo", "rome", "lima", "bern"));
  EXPECT_THAT(read(stored("float-labels.nc:/t")).columns, ElementsAre("0.1", "0.2", "0.3", "0.4"));
  EXPECT_THAT(refusal(stored("classic.nc:/t")), HasSubstr("nccopy -k nc4"));

  const std::string path = folder.path() / "stations.nc";
  const auto file = hdf5::File::create(path);
  const hdf5::Dataset station = file.write("station", std::vector<double>{0, 0});
  station.make_scale("station");
  const hdf5::Dataset time = file.write("time", std::vector<double>{1, 2});
  time.make_scale("time");
  const hdf5::Dataset names = file.write("name", std::vector<std::string>{"up", "down"});
  const hdf5::Dataset cells = file.create<std::int64_t>("t", {2, 2});
  cells.write(std::vector<std::int64_t>{10, 20, 30, 40});
  hdf5::Dataset::attach_scales({names, cells}, {{1}, {0, 1}}, {time, station});
  cells.set_text("coordinates", "lat name");
  cells.set_real("scale_factor", 0.5);
  cells.set_real("valid_max", 15);
  file.close();
  const Table table = read(path + ":/t");
  EXPECT_THAT(table.columns, ElementsAre("up", "down"));
  EXPECT_EQ(Matrix(table.values.array().isNaN().select(0, table.values)),
            (Matrix{{5, 10}, {15, 0}}));
}

TEST_F(TableForm, LongNamesStayDistinctInMessages) {
  const std::string stem(200, 'q');
  const std::string header = fmt::format("{0}one,{0}two,{0}left{0},{0}right{0}\n", stem);
  options.drop = {"z"};
  EXPECT_THAT(refusal(written(header + "1,2,3,4\n")),
              AllOf(HasSubstr("qone'"), HasSubstr("qtwo'"), HasSubstr("qleftq"),
                    HasSubstr("qrightq"), Not(HasSubstr(stem + "one"))));
}

#ifdef BLOCKGGM_READS_WORKBOOKS

using test::sheet_row;

TEST_F(TableForm, EachMergedCellHasTheValueOfItsRange) {
  const Matrix doses = read(stored("merged-values.xlsx")).values;
  EXPECT_FALSE(doses.hasNaN());
  EXPECT_THAT(std::vector<double>(doses.col(4).begin(), doses.col(4).begin() + 3),
              Each(0.09573071096425678));
  EXPECT_THAT(read(stored("merged-header-vertical.xlsx")).columns, ElementsAre("a", "b", "c", "d"));

  const std::string sheet =
      sheet_row({"Title"}) + sheet_row({"id", "kind", "dose"}) + sheet_row({"u", "up", "2"}) +
      sheet_row({"v", "", "7"}) +
      "<mergeCell ref='A1:C1'/><mergeCell ref='B3:B4'/><mergeCell ref='C3:C9'/>";
  const CovariateColumns columns = read_covariates(written(sheet), {}, {"u", "v"}, findings);
  ASSERT_EQ(columns.size(), 2);
  EXPECT_THAT(columns[0].cells, ElementsAre("up", "up"));
  EXPECT_THAT(columns[1].cells, ElementsAre(2.0, 2.0));
}

TEST_F(TableForm, HiddenCellsAreDoubtedUntilTheyAreLeftOut) {
  EXPECT_EQ(read(stored("filtered.xlsx")).values.size(), 240);
  EXPECT_THAT(told("hidden-cells"), ElementsAre(HasSubstr("33 rows"), HasSubstr("column 'd' is")));
  options.drop = {"d"};
  read(stored("filtered.xlsx"));
  EXPECT_EQ(told("hidden-cells").size(), 1);

  options = {};
  const auto file =
      written(sheet_row({"a", "b"}) + sheet_row({"1", "2"}, " hidden='1'") + sheet_row({"4", "3"}));
  read(file);
  EXPECT_THAT(told("hidden-cells"), ElementsAre(HasSubstr("--skip-lines 2 ")));
  options.skip_lines = {2};
  EXPECT_EQ(read(file).values, (Matrix{{4, 3}}));
  EXPECT_THAT(told("hidden-cells"), IsEmpty());
}

TEST_F(TableForm, PlaceholdersEscapesAndMonthsAreNotWhatTheySpell) {
  EXPECT_THAT(refusal(stored("xlsxwriter-centred-formulas.xlsx")), HasSubstr("no saved value"));
  EXPECT_EQ(read(written("<row><c><f>1-1</f><v>0</v></c></row>")).values(0, 0), 0);
  EXPECT_THAT(read(stored("escape.xlsx")).columns,
              ElementsAre("a_x0041_b", "ROI_x1000_left", "c", "d"));
  EXPECT_THAT(refusal(stored("month-format.xlsx")), HasSubstr("'2021-05-31'"));
  for (const auto& [format, is_date] : {std::pair{"mmm", true},
                                        {"[$-409]mm", true},
                                        {"mm:ss", false},
                                        {"[h]:mm", false},
                                        {"[mm]", false},
                                        {"0.0 \\m", false}}) {
    const Table table = read(written(
        fmt::format("<row><c s='0'><v>44347</v></c><c s='1'><v>2</v></c></row><numFmt "
                    "numFmtId='164' formatCode='{}'/><cellXfs><xf numFmtId='164'/></cellXfs>",
                    format)));
    EXPECT_EQ(table.rows.size(), is_date ? 1 : 0) << format;
  }
}

#endif
#ifdef BLOCKGGM_READS_PACKAGES

TEST_F(TableForm, DeletedObservationsAreLeftOut) {
  // Its first page has the sizes at 3288, and its second has five rows of 32 bytes after 40.
  std::string bytes = test::file_content(test::fixture("binary/table.sas7bdat"));
  const std::size_t rows_page = bytes.size() - 4096;
  bytes[rows_page - 4096 + 3288 + 56] = 2;
  EXPECT_THAT(refusal(written(bytes)), HasSubstr("deleted observations"));
  bytes[rows_page + 32] = '\x80';
  bytes[rows_page + 40 + 160] = '\x48';
  EXPECT_THAT(read(written(bytes)).rows, ElementsAre("2020-02-25", "2020-02-27", "2020-02-28"));

  const auto data = test::external_data("public");
  if (!data) GTEST_SKIP() << "the files that SAS wrote are absent";
  for (const std::string name : {"all_rand_normal_with_deleted2", "comp_deleted"}) {
    const Matrix right = read(*data / (name + ".csv")).values;
    const Matrix found = read(*data / (name + ".sas7bdat")).values;
    EXPECT_TRUE(found.size() == right.size() && found.isApprox(right, 1e-12)) << name;
  }
}

TEST_F(TableForm, ATransportFileGivesOneWholeMember) {
  const Table first = read(stored("two-members.xpt"));
  EXPECT_EQ(first.values.rows(), 60);
  EXPECT_THAT(told("other-sheets"), ElementsAre(HasSubstr("'ONE', 'TWO'")));
  const Table second = read(stored("two-members.xpt:two"));
  EXPECT_THAT(second.columns, ElementsAre("x", "y", "z"));
  EXPECT_EQ(second.values.rows(), 40);
  const std::string bytes = test::file_content(stored("two-members.xpt"));
  EXPECT_EQ(read(written(bytes.substr(0, 3200))).values, first.values);
  for (const int size : {2197, 3168, 3120, 1200, 300})
    EXPECT_THAT(refusal(written(bytes.substr(0, size))), HasSubstr("cut short")) << size;
}

TEST_F(TableForm, NumbersThatAPackageHoldsAsTextMayHaveDecimalCommas) {
  EXPECT_THAT(refusal(stored("commas.sav")), HasSubstr("--decimal"));
  options.decimal = ',';
  EXPECT_EQ(read(stored("commas.sav")).values, (Matrix{{0.5, 1.125}, {2.25, -3}, {7, 0.75}}));
}

TEST_F(TableForm, AFileThatDoesNotCountItsCasesIsReadToItsEnd) {
  EXPECT_EQ(read(stored("nocount-plain.sav")).values.rows(), 60);
  const std::string bytes = test::file_content(stored("nocount-plain.sav"));
  EXPECT_THAT(refusal(written(bytes.substr(0, bytes.size() - 8))), HasSubstr("cut short"));
}

TEST_F(TableForm, MonthsAndOtherDatesOfPackagesAreText) {
  options.label_column = "month";
  EXPECT_THAT(read(stored("monthly.dta")).rows, Each(EndsWith("-01")));
  options.label_column = "seen";
  EXPECT_EQ(read(stored("nldate.xpt")).rows.front(), "2015-06-22");
  options = {};
  std::string bytes = test::file_content(stored("nldate.xpt"));
  const std::size_t format = bytes.find("YYMMN   ");
  for (const char* name : {"NLDATE  ", "yyq     ", "YEAR    ", "NLDATM  "})
    EXPECT_THAT(refusal(written(bytes.replace(format, 8, name))), HasSubstr("'seen' holds"))
        << name;
  EXPECT_EQ(read(written(bytes.replace(format, 8, "YEARGRP "))).columns.back(), "seen");
}

TEST_F(TableForm, ACodeThatIsLabelledAsNoAnswerIsDoubted) {
  read(stored("dont_know.sav"));
  EXPECT_THAT(told("labelled-code"),
              ElementsAre(AllOf(HasSubstr("6 is 'Don't know'"), HasSubstr("--na 6"))));
  options.missing = {"calm=6"};
  options.drop = {"bored"};
  read(stored("dont_know.sav"));
  EXPECT_THAT(findings.back().variables, ElementsAre("rested", "tense", "worried", "lonely"));
  options = {};
  options.missing = {"6"};
  EXPECT_EQ(read(stored("dont_know.sav")).values.array().isNaN().count(), 207);
  EXPECT_THAT(told("labelled-code"), IsEmpty());
}

#endif

}  // namespace
}  // namespace blockggm
