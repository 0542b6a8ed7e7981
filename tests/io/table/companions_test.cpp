#include <gmock/gmock.h>

#include "io/hdf5/labelled.hpp"
#include "tests/fuzz/read_every_way.hpp"
#include "tests/fuzz/workbook_around.hpp"
#include "tests/io/table/companions.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class CompanionTest : public testing::Test {
 protected:
  Matrix matrix(const std::string& content) {
    const Request request = Request(use::kFit).write("theta-file", folder.write("m", content));
    return FileTable("data", request, findings)
        .matrix(request["theta-file"])
        .over({"a", "b"}, "variable", findings);
  }
  std::vector<double> grid(const std::string& content) {
    return read_vector(folder.write("v", content), options, findings);
  }
  std::vector<std::string> groups(const std::string& content) {
    return test::read_groups(folder.write("g", content), {"a 1", "b", "é"}, {"id"}, findings);
  }

  test::ScratchFolder folder;
  TableOptions options = TableOptions().companion();
  Findings findings;
};

TEST_F(CompanionTest, AMatrixMayHaveNamesInAnyOrder) {
  for (const char* content :
       {"0,2\n2,3\n", "a,b\n0,2\n2,3\n", ",b,a\nb,3,2\na,2,0\n", ",a,b\nb,2,3\na,0,2\n",
        "b 3 2\na 2 0\n", "\"V1\" \"V2\"\n\"1\" 0 2\n\"2\" 2 3\n", "0,1\n0,2\n2,3\n",
        ",0,1\n0,0,2\n1,2,3\n", "1,0,2\n2,2,3\n", "b,a,\n2,0,a\n3,2,b\n", "B,A\n3,2\n2,0\n"}) {
    EXPECT_EQ(matrix(content), (Matrix{{0, 2}, {2, 3}})) << content;
  }
  EXPECT_THAT(test::refusal_of([&] { matrix("a,z\n0,2\n2,3\n"); }), HasSubstr("but lacks 'b'"));
  EXPECT_THAT(test::refusal_of([&] { matrix("5,1\n2,3\n4,5\n"); }), HasSubstr("square"));
  EXPECT_THAT(test::refusal_of([&] { matrix("1\n"); }), HasSubstr("each of 2 variables"));
  EXPECT_THAT(test::refusal_of([&] { matrix("1,1\n2,3\n"); }),
              HasSubstr("row 1, column 2 has 1, but row 2, column 1 has 2"));
}

TEST_F(CompanionTest, AGridIsAColumnOrARow) {
  for (const char* content :
       {"1.5\n2\n3.25", "1.5,2,3.25\n", "1,5;2;3,25\n", "\"x\"\n1,5\n2,0\n3,25\n",
        "x\n1,5\n2\n3,25\n", "wave length\n1.5\n2\n3.25\n",
        "\"\",\"x\"\n\"1\",1.5\n\"2\",2\n\"3\",3.25\n", "\"x\"\n\"1\" 1.5\n\"2\" 2\n\"3\" 3.25\n",
        ",0\n0,1.5\n1,2\n2,3.25\n"}) {
    std::vector<double> found;
    EXPECT_EQ(test::refusal_of([&] { found = grid(content); }), "accepted") << content;
    EXPECT_THAT(found, ElementsAre(1.5, 2, 3.25)) << content;
  }
  EXPECT_THAT(grid("1\n2\n3\n4\n5\n6\n"), ElementsAre(1, 2, 3, 4, 5, 6));
  EXPECT_THAT(test::refusal_of([&] { grid("1,5\n2,0\n3,25\n"); }), HasSubstr("--decimal comma"));
  options.decimal = ',';
  EXPECT_THAT(grid("1,5\n2,0\n3,25\n"), ElementsAre(1.5, 2, 3.25));
}

TEST_F(CompanionTest, GroupsMatchByNameInAnyOrder) {
  for (const char* content :
       {"variable,group\né,2\na 1,1\nb,1\n", "b;1\na 1;1\ne\u0301;2\n",
        "item\tscale\nA.1\t1\nb\t1\né\t2",
        "Groups\n\nGroup,Variable,Note\n1,a 1,x\n2,é,y\n1,b,z\n3,id,\n",
        "\"variable\" \"group\"\n\"1\" \"a 1\" 1\n\"2\" \"b\" 1\n\"3\" \"é\" 2\n",
        ",name,set\n0,a 1,1\n1,b,1\n2,é,2\n"}) {
    EXPECT_THAT(groups(content), ElementsAre("1", "1", "2")) << content;
  }
}

TEST_F(CompanionTest, ListsUnknownMissingAndSharedNames) {
  EXPECT_THAT(test::refusal_of([&] { groups("variable,group\nz,1\nb,1\nb,2\né,\ny,2\n"); }),
              AllOf(HasSubstr("unknown names: 'z', 'y'"), HasSubstr("missing a group: 'a 1', 'é'"),
                    HasSubstr("'b' (in '1', '2')")));
  EXPECT_THAT(groups("z,1\na 1,1\nb,1\nb,1\né,2\n"), ElementsAre("1", "1", "2"));
  EXPECT_THAT(test::warnings_in(findings), ElementsAre(HasSubstr("not measured in the data: 'z'")));
  groups("a 1,Up\nb,up\né,2\n");
  EXPECT_THAT(test::warnings_in(findings).back(), HasSubstr("'Up' and 'up' are spelt alike"));
  EXPECT_THAT(test::refusal_of([&] { groups("1\n1\n2\n"); }), HasSubstr("two columns"));
}

TEST_F(CompanionTest, GeneSetsAreToldByTheirContentToo) {
  for (const char* content :
       {"1\thttp://example.org/1\ta 1\tb\n2\tna\té\n", "1\tNA\ta 1\tb\t\r\n2\t\té\t\t\r\n",
        "1\tfirst set\ta 1\tb\tid\n2\tsecond set\té\n"}) {
    EXPECT_THAT(groups(content), ElementsAre("1", "1", "2")) << content;
  }
}

TEST_F(CompanionTest, ReadsAnHdf5DataSetExactly) {
  const std::string path = folder.path() / "data.h5";
  const std::vector<double> cells{0.1, 1e-300, 1.0 / 3, -4, 5, 6};
  const auto file = hdf5::File::create(path);
  hdf5::ArrayBundle()
      .add("y", {numbered_axis("row", 3), Axis{"variable", {"a", "b"}, {}}}, cells)
      .write_to(file.make_group("study"));
  file.write("grid", cells);
  file.close();
  const Table table = read_table(path + ":/study/y", {}, findings);
  EXPECT_THAT(table.columns, ElementsAre("a", "b"));
  EXPECT_EQ(table.values, (Matrix{{0.1, 1e-300}, {1.0 / 3, -4}, {5, 6}}));
  EXPECT_EQ(read_vector(path + ":/grid", {}, findings), cells);
  EXPECT_THAT(test::refusal_of([&] { read_vector(path + ":/nothing", {}, findings); }),
              HasSubstr("its root holds 'study', 'grid'"));
}

TEST(FuzzedTables, AreReadSoundlyOrRefusedUnderAnyOptions) {
  const test::ScratchFolder folder;
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(test::fixture("fuzz"))) {
    ++files;
    const auto path =
        folder.write("input", test::with_any_workbook_around(test::file_content(entry.path())));
    for (unsigned choice = 0; choice < 256; ++choice) {
      EXPECT_NO_THROW(test::read_every_way(path, test::fuzzed_options(choice))) << entry;
    }
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace blockggm
