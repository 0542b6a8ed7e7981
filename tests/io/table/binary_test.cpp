// scripts/make_binary_fixtures.py writes the files.

#include <gmock/gmock.h>

#include "io/hdf5/file.hpp"
#include "tests/fuzz/read_every_way.hpp"
#include "tests/io/table/companions.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class BinaryTable : public testing::Test {
 protected:
  Table read(const std::string& name) {
    findings = {};
    return read_table(test::fixture("binary/" + name), options, findings);
  }
  std::string refusal(const std::string& name) {
    return test::refusal_of([&] { read(name); });
  }
  void expect_scores(const std::string& name, const std::vector<std::string>& columns) {
    SCOPED_TRACE(name);
    Table table;
    ASSERT_EQ(test::refusal_of([&] { table = read(name); }), "accepted");
    ASSERT_EQ(table.columns, columns);
    EXPECT_THAT(table.rows,
                ElementsAre("2020-02-25", "2020-02-26", "2020-02-27", "2020-02-28", "2020-02-29"));
    const Matrix expected{{1.5, -2, 1}, {0.1, 1300.5, 0}, {-1, 4, 1}, {7, -1, 1}, {1.0 / 3, 5, 0}};
    const Matrix found = table.values.array().isNaN().select(-1, table.values);
    EXPECT_TRUE(found.rows() == 5 && found.isApprox(expected, 1e-14)) << found;
  }
  /// Each shorter start of the file is refused, or gives a sound table.
  void expect_cuts_handled(const std::string& name) {
    const std::string bytes = test::file_content(test::fixture("binary/" + name));
    for (std::size_t size = 1; size < bytes.size(); size += 1 + bytes.size() / 40) {
      EXPECT_NO_THROW(test::read_every_way(folder.write("cut", bytes.substr(0, size)), {}))
          << name << size;
    }
  }

  test::ScratchFolder folder;
  TableOptions options;
  Findings findings;
};

#ifdef BLOCKGGM_READS_WORKBOOKS

TEST_F(BinaryTable, WorkbooksOfEachWriterGiveTheSameTable) {
  for (const char* name : {"openpyxl.xlsx", "libreoffice.xlsx", "inline.xlsx"}) {
    expect_scores(name, {"a", "größe & <b>", "flag"});
    EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("the sheet 'Scores', of")));
    expect_cuts_handled(name);
  }
  options.decimal = ',';
  expect_scores("openpyxl.xlsx", {"a", "größe & <b>", "flag"});
}

TEST_F(BinaryTable, ASheetIsChosenByNameOrNumber) {
  for (const char* sheet : {"Scores", "scores", "2"}) {
    options.sheet = sheet;
    expect_scores("inline.xlsx", {"a", "größe & <b>", "flag"});
    EXPECT_THAT(test::warnings_in(findings), testing::IsEmpty());
  }
  options.sheet = "3";
  EXPECT_THAT(refusal("inline.xlsx"), HasSubstr("no sheet '3'; its sheets are 'Old', 'Scores'"));
  EXPECT_THAT(refusal("../tables/sets.data.csv"), HasSubstr("not an .xlsx workbook"));
  EXPECT_THAT(test::read_groups(test::fixture("binary/openpyxl.xlsx:My groups"), {"flag", "a"},
                                {"größe & <b>"}, findings),
              ElementsAre("v", "u"));
}

TEST_F(BinaryTable, AFormulaWithoutItsValueIsNotAMissingCell) {
  EXPECT_THAT(refusal("uncalculated.xlsx"),
              AllOf(HasSubstr("row 4, column 'a'"), HasSubstr("no saved value")));
}

TEST_F(BinaryTable, AWorkbookThatUnpacksBeyondTheLimitsIsRefused) {
  EXPECT_THAT(refusal("oversized.xlsx"), HasSubstr("to 20 MiB, and the limit is 200 times"));
  EXPECT_THAT(refusal("understated.xlsx"),
              testing::AnyOf(HasSubstr("more than the archive declares"), HasSubstr("damaged")));
  EXPECT_THAT(refusal("entities.xlsx"), HasSubstr("document type"));
}

#else

TEST_F(BinaryTable, AWorkbookNamesTheLibrariesThatItNeeds) {
  EXPECT_THAT(refusal("openpyxl.xlsx"), HasSubstr("built without libzip and Expat"));
}

#endif
#ifdef BLOCKGGM_READS_PACKAGES

TEST_F(BinaryTable, StatisticalPackagesKeepTheirMissingValues) {
  for (const char* name : {"plain.sav", "packed.zsav", "stata10.dta", "stata15.dta",
                           "table.sas7bdat", "transport.xpt"}) {
    expect_scores(name, {"a", "b", "flag"});
    expect_cuts_handled(name);
  }
  expect_scores("portable.por", {"A", "B", "FLAG"});
  EXPECT_THAT(test::notes_in(findings),
              Contains(HasSubstr("2 cells have a code that the file declares")));
}

TEST_F(BinaryTable, APackagesFileThatIsCutShortIsRefused) {
  for (const char* name : {"plain.sav", "packed.zsav", "stata10.dta"}) {
    const std::string bytes = test::file_content(test::fixture(std::string("binary/") + name));
    const auto path = folder.write("cut", bytes.substr(0, bytes.size() - 50));
    EXPECT_THAT(test::refusal_of([&] { read_table(path, {}, findings); }), HasSubstr("cut short"))
        << name;
  }
}

#else

TEST_F(BinaryTable, APackagesFileNamesTheLibraryThatItNeeds) {
  EXPECT_THAT(refusal("plain.sav"), HasSubstr("built without ReadStat"));
}

#endif

TEST_F(BinaryTable, NetcdfCellsAreMaskedAndUnpacked) {
  const Matrix filled = read("../tables/masked.nc:/default_fill").values;
  const Matrix marked = read("../tables/masked.nc:/missing_value").values;
  const Matrix packed = read("../tables/masked.nc:/packed").values;
  EXPECT_EQ(filled.array().isNaN().count(), 2);
  EXPECT_EQ(marked.array().isNaN().count(), 2);
  EXPECT_EQ(packed.array().isNaN().count(), 0);
  EXPECT_EQ(((packed - filled).array().abs() < 0.00051).count(), 498);

  const auto file = hdf5::File::create(folder.path() / "range.h5");
  const hdf5::Dataset cells = file.write("x", std::vector<double>{-3, 0.5, 2, 11});
  cells.set_real("valid_min", 0);
  cells.set_real("valid_max", 10);
  cells.set_real("scale_factor", 2);
  file.close();
  const Matrix ranged = read_table(folder.path() / "range.h5:/x", {}, findings).values;
  EXPECT_EQ(Matrix(ranged.array().isNaN().select(0, ranged)), (Matrix{{0}, {1}, {4}, {0}}));
}

}  // namespace
}  // namespace blockggm
