// As advice_test.cpp, for the findings on the form of a file.

#include <fmt/format.h>
#ifdef BLOCKGGM_READS_PACKAGES
#include <readstat.h>
#endif

#include "tests/drivers/input/planted.hpp"
#include "tests/fuzz/workbook_around.hpp"

namespace blockggm::test {
namespace {

std::string sample_name(int row) {
  return fmt::format("s{}", row);
}

TEST_F(Advice, OnHeaders) {
  const std::string body = plain.without_header().text();
  save("t.csv", "a,b,c,d,e,f\nu,v,w,x,y,z\n" + body);
  follow("unclear-header", "t.csv", "--header");
  follow("unclear-header", "t.csv", "--skip 1");
  const Matrix whole = (10 * rows.array() + 50).round();
  save("t.csv", Sheet(whole, "1,2,3,4,5,6"));
  follow("unclear-header", "t.csv", "--header");
  save("t.csv", Sheet((2 * rows.array() + 3).round(), "0,1,2,3,4,5"));
  follow("unclear-header", "t.csv --model copula", "--no-header");
  save("t.csv", "0,1,2,3,4,5\n" + body);
  follow("numeric-header", "t.csv --model student", "--no-header");
  save("t.csv", "0.5,-0.5,1.5,x,0.25,-1.5\n" + body);
  follow("not-numeric", "t.csv", "--header");
  save("t.csv", Sheet(rows.topRows(200)).text() + Sheet(rows.bottomRows(200)).text());
  follow("not-numeric", "t.csv", "--skip-lines 202");

  save("t.csv", "Trial,second wave\n" + body);
  follow("bad-row", "t.csv", "--skip 1");
  const Sheet labelled = plain.with_column("", wide.col(6), true);
  save("t.csv", labelled.text().substr(1));
  follow("bad-row", "t.csv", "--row-names");
  save("t.csv", Sheet(wide.topRightCorner(9, 3)).text() + "\n" + plain.text());
  follow("other-tables", "t.csv", "--skip 11");
}

TEST_F(Advice, OnLabelsAndIdentifiers) {
  save("t.csv",
       plain.with_column("code", [](int row) { return std::to_string(3 * row + row % 2); }));
  follow("possible-identifier", "t.csv", "--drop code");
  follow("possible-identifier", "t.csv", "--no-row-names");
  const Vector score = (10 * rows.col(0)).array().round();
  const Sheet others(rows.rightCols(5), "b,c,d,e,f");
  save("t.csv", others.with_column("self_id", score, true));
  follow("row-names", "t.csv", "--no-row-names");
  save("t.csv", Sheet(rows.leftCols(5)).with_column("self_id", (10 * rows.col(5)).array().round()));
  follow("skipped-column", "t.csv", "--no-row-names");
  save("t.csv", plain.with_column(
                    "dose", [](int row) { return fmt::format("{} mg", row % 9); }, true));
  follow("not-numeric", "t.csv", "--row-names");
  save("t.csv", plain.with_column("who", sample_name, true).with_cell(9, 0, "s1"));
  follow("repeated-name", "t.csv", "--row-names");
}

TEST_F(Advice, OnVariablesInRows) {
  const Sheet turned = plain.turned("gene");
  save("t.csv", turned);
  follow("variables-in-rows", "t.csv", "--transpose");
  save("t.csv", Sheet(rows, "sample1,sample2,sample3,sample4,sample5,sample6"));
  follow("variables-in-rows", "t.csv", "--no-transpose");
  save("t.csv", plain.with_column("a", wide.col(6)).turned("gene"));
  follow("repeated-name", "t.csv", "--row-names --transpose");
  follow("repeated-name", "t.csv --transpose", "--row-names");
  follow("repeated-name", "t.csv --transpose", "--skip-lines 8");
  const std::string table = "!series_matrix_table_begin\n" + plain.turned("ID_REF").text('\t') +
                            "!series_matrix_table_end\n";
  save("one.txt", "!Series_title\tOne\n" + table);
  save("two.txt", "!Series_title\tTwo\n" + table + table);
  follow("several-tables", "two.txt", "one.txt", "two.txt");
}

TEST_F(Advice, OnASecondTableOfCovariates) {
  const Sheet confounded(rows.colwise() + wide.col(6));
  const Sheet ages(wide.col(6), "age");
  save("named.csv", ages.with_column("sample", sample_name, true));
  save("t.csv", confounded.turned("gene"));
  follow("bad-covariate", "t.csv --transpose --covariates age", "--covariate-file named.csv");
  save("t.csv", confounded.with_column("who", sample_name));
  follow("unmatched-rows", "t.csv --covariate-file named.csv", "--label-column who");
  const auto tube = [](int row) { return std::to_string(row * 7 % 11 * 50 + row / 11); };
  save("tubes.csv", ages.with_column("id", tube, true));
  save("t.csv", confounded.with_column("tube", tube, true));
  follow("unmatched-rows", "t.csv --covariate-file tubes.csv", "--row-names");
  Sheet turned = Sheet((50 * (rows.colwise() + wide.col(6)).array() + 270).round()).turned("gene");
  for (int row = 0; row < kRows; ++row) turned.lines[0][row + 1] = tube(row);
  save("t.csv", turned);
  follow("unmatched-rows", "t.csv --transpose --covariate-file tubes.csv --no-header", "--header",
         "--no-header");
}

TEST_F(Advice, OnText) {
  const std::vector<std::string> answers{"low", "fair", "good", "top"};
  save("t.csv", Sheet(rows.leftCols(5)).with_column("f", [&](int row) {
    return answers[std::clamp(static_cast<int>(rows(row, 5) + 2), 0, 3)];
  }));
  follow("not-numeric", "t.csv", "--levels low,fair,good,top --model copula");
  follow("not-numeric", "t.csv --model copula --levels low,fair,top", "--levels low,fair,good,top",
         "--levels low,fair,top");
  save("t.csv",
       plain.with_column("site", [](int row) { return row % 2 == 0 ? "north" : "south"; }));
  follow("not-numeric", "t.csv", "--drop site");
  follow("not-numeric", "t.csv", "--covariates site");
  save("t.csv", plain.with_cell(8, 2, "?"));
  follow("not-numeric", "t.csv", "--na ?");
  save("t.csv", plain.with_cell(8, 2, "Inf"));
  follow("infinite-cell", "t.csv", "--na Inf");
  save("t.csv", plain.text(';'));
  follow("not-numeric", "t.csv --decimal comma", "--decimal point", "--decimal comma");
  Sheet thousands(rows);
  for (int k = 0; k < rows.size(); ++k)
    thousands.lines[k / 6 + 1][k % 6] = fmt::format("{:.3f}", 20 + rows(k / 6, k % 6));
  save("t.csv", thousands.text('\t', ','));
  follow("unclear-decimal", "t.csv", "--decimal comma");
}

TEST_F(Advice, OnLongTables) {
  const Sheet table = plain.lengthened();
  save("t.csv", table);
  follow("not-numeric", "t.csv", "--long day,item,value");
  follow("long-table", "t.csv --drop item", "--long day,item,value", "--drop item");
  follow("unknown-name", "t.csv --long day,item,worth", "--long day,item,value",
         "--long day,item,worth");
  save("t.csv", table.with_column("week", [](int row) { return std::to_string(row / 42); }));
  follow("repeated-name", "t.csv --long week,item,value", "--long day,item,value",
         "--long week,item,value");
  save("t.csv", table.text() + ",a,1.5\n");
  follow("bad-row", "t.csv --long day,item,value", "--skip-lines 2402");
}

TEST_F(Advice, OnEncodingsAndForeignFormats) {
  save("t.csv", Sheet(rows, "\xB3uk,b,c,d,e,f"));
  follow("guessed-encoding", "t.csv", "--encoding cp1250");
  follow("bad-encoding", "t.csv --encoding polish", "--encoding cp1250", "--encoding polish");
  std::string spread;
  for (const char letter : plain.text()) spread += std::string{letter, 0, 0, 0};
  save("t.csv", spread);
  follow("damaged-file", "t.csv", "--encoding utf-32le");
  save("t.parquet", "PAR1\x15");
  follow("foreign-format", "t.parquet", "plain.csv", "t.parquet");
}

#ifdef BLOCKGGM_READS_WORKBOOKS

TEST_F(Advice, OnWorkbooks) {
  const auto xml_of = [](const Sheet& sheet) {
    std::string xml;
    for (const Sheet::Line& line : sheet.lines) xml += sheet_row(line);
    return xml;
  };
  save("t.xlsx", with_any_workbook_around(
                     xml_of(plain) + sheet_row({"4", "4", "4", "4", "4", "4"}, " hidden='1'")));
  follow("hidden-cells", "t.xlsx", "--skip-lines 402");
  const std::string hiding = "<cols><col min='7' max='7' hidden='1'/></cols>";
  save("t.xlsx", with_any_workbook_around(
                     xml_of(plain.with_column("g", rows.col(0) + wide.col(6))) + hiding));
  follow("hidden-cells", "t.xlsx", "--drop g");
  follow("hidden-cells", "t.xlsx", "--select a,b,c,d,e,f");

  const std::string book =
      stored_zip({{"_rels/.rels", "<Relationship Type='officeDocument' Target='w.xml'/>"},
                  {"_rels/w.xml.rels",
                   "<r><Relationship Id='1' Type='worksheet' Target='one'/>"
                   "<Relationship Id='2' Type='worksheet' Target='two'/></r>"},
                  {"w.xml", "<w><sheet name='pilot' id='1'/><sheet name='main' id='2'/></w>"},
                  {"one", "<w>" + xml_of(Sheet(wide.topRightCorner(9, 3))) + "</w>"},
                  {"two", "<w>" + xml_of(plain) + "</w>"}});
  save("t.xlsx", book);
  follow("other-sheets", "t.xlsx", "--sheet main");
  save("cut.xlsx", book.substr(0, 1000));
  follow("damaged-file", "cut.xlsx", "plain.csv", "cut.xlsx");
}

#endif
#ifdef BLOCKGGM_READS_PACKAGES

/// An SPSS file whose cases are weighted by its last column.
std::string weighted_cases(const Matrix& values) {
  std::string bytes;
  const std::unique_ptr<readstat_writer_t, void (*)(readstat_writer_t*)> writer(
      readstat_writer_init(), readstat_writer_free);
  readstat_set_data_writer(writer.get(), [](const void* data, std::size_t size, void* all) {
    static_cast<std::string*>(all)->append(static_cast<const char*>(data), size);
    return static_cast<ssize_t>(size);
  });
  std::vector<readstat_variable_t*> columns;
  const Sheet sheet(values);
  columns.reserve(values.cols());
  for (const std::string& name : sheet.lines.front())
    columns.push_back(readstat_add_variable(writer.get(), name.c_str(), READSTAT_TYPE_DOUBLE, 8));
  readstat_writer_set_fweight_variable(writer.get(), columns.back());
  readstat_begin_writing_sav(writer.get(), &bytes, values.rows());
  for (const auto& row : values.rowwise()) {
    readstat_begin_row(writer.get());
    for (int j = 0; j < row.size(); ++j)
      readstat_insert_double_value(writer.get(), columns[j], row[j]);
    readstat_end_row(writer.get());
  }
  readstat_end_writing(writer.get());
  return bytes;
}

TEST_F(Advice, OnStatisticalPackages) {
  std::filesystem::copy(fixture("tables/dont_know.sav"), folder.path());
  follow("labelled-code", "dont_know.sav --model copula", "--na 6");
  Matrix weighted = wide.leftCols(7);
  weighted.col(6) = 5 + rows.col(0).array() / 2 + weighted.col(6).array();
  save("t.sav", weighted_cases(weighted));
  standing = {"ignored-weights"};
  follow("ignored-weights", "t.sav", "--drop g");
}

#endif

}  // namespace
}  // namespace blockggm::test
