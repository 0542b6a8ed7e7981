// The program on the files of tests/fixtures/tables.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/result/read.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class FieldFiles : public testing::Test {
 protected:
  FieldFiles() { std::filesystem::copy(test::fixture("tables"), folder.path()); }

  /// All that the program says, with its lines joined.
  std::string run(const std::string& arguments, int status = 0) {
    const test::Outcome outcome = test::run_program(folder, arguments);
    EXPECT_EQ(outcome.status, status) << arguments << outcome;
    std::string said;
    for (const char letter : outcome.err + outcome.out) {
      const bool is_blank = letter == '\n' || letter == ' ';
      if (!is_blank || !said.ends_with(' ')) said += is_blank ? ' ' : letter;
    }
    return said;
  }
  std::string fit(const std::string& arguments) {
    return run("fit " + arguments + " --force -o out.h5");
  }
  std::string briefly(const std::string& arguments, int status = 0) {
    return run(arguments + " --chains 1 --burn-in 5 --iterations 10 --force -o out.h5", status);
  }
  std::string refusal(const std::string& arguments) { return briefly(arguments, 2); }

  StoredFit result(const std::string& name = "out.h5") const {
    return ResultFile(folder.path() / name).fit();
  }
  std::vector<std::string> groups() const { return result().posterior.partition.group_names(); }
  std::vector<std::string> doubts(const std::string& name = "out.h5") const {
    std::vector<std::string> codes;
    for (const Finding& finding : result(name).doubts()) codes.push_back(finding.code);
    return codes;
  }
  /// Those of a probability over one half.
  std::vector<std::string> edges() const {
    const PosteriorSummary posterior = result().posterior;
    std::vector<std::string> names;
    for (int block = 0; block < count(posterior.prior); ++block) {
      if (posterior.inclusion.probability[block] > 0.5)
        names.push_back(posterior.block_name(block));
    }
    return names;
  }

  test::ScratchFolder folder;
};

TEST_F(FieldFiles, NumericHeadersGiveTheResultOfTheHeaderOption) {
  for (const std::string file : {"entrez-header.csv", "roi-labels.csv"}) {
    briefly("fit --header " + file);
    const PosteriorSummary stated = result().posterior;
    EXPECT_THAT(briefly("fit " + file), HasSubstr("n = 60, p = 5"));
    EXPECT_EQ(result().posterior.variables, stated.variables);
    EXPECT_EQ(result().posterior.precision_mean, stated.precision_mean);
  }
}

TEST_F(FieldFiles, AMissingCodeIsInDoubtEverywhereUntilItIsDeclared) {
  const auto is_doubted = AllOf(HasSubstr("'sleep' (lines 11, 43, 59)"), HasSubstr("--na 9999"),
                                Not(HasSubstr("ready to use")));
  EXPECT_THAT(fit("missing-code-9999.csv --iterations 2000"),
              AllOf(is_doubted, HasSubstr("IN DOUBT")));
  run("fit missing-code-9999.csv --iterations 3000 --resume -o out.h5");
  run("fit missing-code-9999.csv --iterations 3000 --seed 2 -o more.h5");
  run("merge out.h5 more.h5 -o all.h5");
  EXPECT_THAT(doubts("all.h5"), ElementsAre("missing-code"));
  EXPECT_THAT(ResultFile(folder.path() / "all.h5").root().group("summary").text("verdict"),
              is_doubted);
  EXPECT_THAT(run("summary all.h5"), is_doubted);
  run("report all.h5 -o all.html");
  EXPECT_THAT(test::file_content(folder.path() / "all.html"),
              AllOf(HasSubstr("in doubt"), HasSubstr("--na 9999"), Not(HasSubstr("ready to use"))));

  EXPECT_THAT(fit("missing-code-9999.csv --na 9999"), HasSubstr("ready to use"));
  EXPECT_THAT(edges(), IsEmpty());
}

TEST_F(FieldFiles, SummariesAndSecondAxesAreNoObservations) {
  EXPECT_THAT(briefly("fit summary-rows.csv"), HasSubstr("n = 40, p = 4"));
  EXPECT_THAT(doubts(), IsEmpty());
  EXPECT_THAT(briefly("smooth two-axis-rows.csv --basis 6"),
              AllOf(HasSubstr("15 curves"), HasSubstr("line 2")));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, NetcdfGivesOneEdge) {
  for (const std::string name : {"default_fill", "missing_value", "packed"}) {
    EXPECT_EQ(fit("masked.nc:/" + name).find("2 missing cells") == std::string::npos,
              name == "packed");
    EXPECT_THAT(edges(), ElementsAre("x1 – x2")) << name;
  }
}

TEST_F(FieldFiles, BrokenAssumptionsAreDoubts) {
  EXPECT_THAT(briefly("fit proportions.csv"),
              AllOf(HasSubstr("sum to a constant, about one"), HasSubstr("--clr")));
  EXPECT_THAT(doubts(), ElementsAre("constant-sum"));
  EXPECT_THAT(fit("proportions.csv --clr"), HasSubstr("ready to use"));
  EXPECT_THAT(edges(), IsEmpty());
  EXPECT_THAT(briefly("fit autocorrelated.csv"), HasSubstr("serially dependent"));
  EXPECT_THAT(doubts(), ElementsAre("serial-dependence"));
}

TEST_F(FieldFiles, GenesInRowsAreToldAndTransposed) {
  const std::string genes = "fit genes-in-rows.tsv";
  const std::string grouped = genes + " --groups genes-in-rows.groups.csv";
  EXPECT_THAT(briefly(genes), HasSubstr("--transpose"));
  EXPECT_THAT(doubts(), ElementsAre("variables-in-rows"));
  briefly(genes + " --no-transpose");
  EXPECT_THAT(doubts(), IsEmpty());
  EXPECT_THAT(refusal(grouped), HasSubstr("--transpose"));
  EXPECT_THAT(briefly(grouped + " --transpose"), HasSubstr("n = 8, p = 40"));
  EXPECT_THAT(briefly(grouped + " --transpose --sets path4,path2 --unlisted drop"),
              HasSubstr("n = 8, p = 20"));
  EXPECT_THAT(groups(), ElementsAre("path2", "path4"));
  EXPECT_THAT(briefly("fit series-matrix.txt"), HasSubstr("n = 8, p = 40"));
  EXPECT_THAT(refusal("fit genes-repeated.tsv"),
              AllOf(HasSubstr("'GEN10'"), HasSubstr("--row-names"), Not(HasSubstr("levels"))));
}

TEST_F(FieldFiles, TheMostVariableAreTheSameEitherWayRound) {
  folder.write("rows.csv", ",a,b,c,d\nu,1,5,2,30\nv,2,-7,2.5,10\nw,4,9,2.1,25\n");
  folder.write("columns.csv", ",u,v,w\na,1,2,4\nb,5,-7,9\nc,2,2.5,2.1\nd,30,10,25\n");
  briefly("fit rows.csv --most-variable 2");
  const PosteriorSummary upright = result().posterior;
  EXPECT_THAT(upright.variables, ElementsAre("b", "d"));
  briefly("fit columns.csv --transpose --most-variable 2");
  EXPECT_EQ(result().posterior.precision_mean, upright.precision_mean);
}

TEST_F(FieldFiles, SpectraInColumnsAreToldFromASortedResponse) {
  const std::string config = " --config drop.ini";
  folder.write("drop.ini", "drop = Wavelength (nm)\n");
  const std::string noisy = "smooth spectra-columns-noisy.csv --basis 6";
  EXPECT_THAT(refusal(noisy), HasSubstr("--transpose"));
  EXPECT_THAT(briefly(noisy + config), HasSubstr("looks transposed"));
  EXPECT_THAT(doubts(), ElementsAre("curves-in-columns"));
  for (const std::string& more : {std::string(" --transpose"), config + " --transpose"}) {
    EXPECT_THAT(briefly(noisy + more),
                HasSubstr("25 curves at 20 grid points from 900.4 to 1090.4"));
  }
  EXPECT_THAT(refusal("smooth spectra-sorted-response.csv"),
              AllOf(HasSubstr("'ash'"), HasSubstr("--drop"), Not(HasSubstr("transpose"))));
  EXPECT_THAT(briefly("smooth spectra-sorted-response.csv --drop ash --basis 6"),
              Not(HasSubstr("transpose")));
  folder.write(
      "extra.csv",
      "kind,fat,10,20,30,40,50,Brix2\nu,1,1,2,3,2,1,7\nv,2,2,1,3,1,2,8\nu,4,3,3,1,2,2,6\n");
  EXPECT_THAT(refusal("smooth extra.csv"), HasSubstr("'kind', 'fat', 'Brix2' do not"));
}

TEST_F(FieldFiles, GeneSetsMayNameTheUnmeasuredOrOverlap) {
  for (const std::string file : {"sets.gmt", "sets-extra.csv"}) {
    EXPECT_THAT(briefly("fit sets.data.csv --groups " + file),
                AllOf(HasSubstr("'growth' (3), 'repair' (3)"),
                      HasSubstr("not measured in the data: 'GX'")));
  }
  const std::string one_set = "fit sets.data.csv --groups sets.gmt --sets repair";
  EXPECT_THAT(refusal(one_set), AllOf(HasSubstr("'GA', 'GB', 'GC'"), HasSubstr("--unlisted")));
  briefly(one_set + " --unlisted alone");
  EXPECT_THAT(groups(), ElementsAre("GA", "GB", "GC", "repair"));
  briefly(one_set + " --unlisted drop");
  EXPECT_THAT(result().posterior.variables, ElementsAre("GD", "GE", "GF"));
  EXPECT_THAT(refusal("fit sets.data.csv --groups sets.gmt --sets grow --unlisted drop"),
              HasSubstr("no set 'grow'; its other sets are 'growth'"));

  const std::string overlap = "fit sets.data.csv --groups sets-overlap.csv";
  EXPECT_THAT(refusal(overlap),
              AllOf(HasSubstr("'GC' (in 'growth', 'repair')"), HasSubstr("--overlap first")));
  EXPECT_THAT(briefly(overlap + " --overlap first --sets repair,growth"),
              HasSubstr("'growth' (2), 'repair' (4)"));
  EXPECT_THAT(briefly(overlap + " --overlap smallest --sets repair,growth"),
              HasSubstr("'growth' (3), 'repair' (3)"));
  EXPECT_THAT(briefly(overlap + " --overlap separate"), HasSubstr("'growth+repair' (1)"));
  EXPECT_THAT(briefly(overlap + " --overlap drop"), HasSubstr("p = 5"));
}

TEST_F(FieldFiles, PrintedMatricesGiveAChain) {
  for (const std::string file : {"lower-triangle.csv", "full-rownames-only.csv"}) {
    fit(file + " --correlation --n 200");
    EXPECT_THAT(edges(), ElementsAre("calm – rest", "rest – focus", "focus – energy"));
  }
  fit("lower-ragged.txt --correlation --n 200");
  EXPECT_THAT(edges(), ElementsAre("x1 – x2", "x2 – x3", "x3 – x4"));
}

TEST_F(FieldFiles, AnIndefiniteMatrixIsRepairedOnlyOnRequest) {
  folder.write("m.txt", "1\n.8 1\n.25 .8 1\n");
  const std::string command = "fit m.txt --correlation --n 50";
  EXPECT_THAT(refusal(command),
              AllOf(HasSubstr("--nearest-correlation"), HasSubstr("by at most 0.007")));
  EXPECT_THAT(briefly(command + " --nearest-correlation"), HasSubstr("by at most 0.007"));
  EXPECT_THAT(doubts(), ElementsAre("nearest-correlation"));
}

TEST_F(FieldFiles, MissedPromptsAreNoObservations) {
  for (const std::string name : {"missed_a", "missed_b"}) {
    EXPECT_THAT(run(fmt::format("fit {0}.csv -o {0}.h5", name)), HasSubstr("n = 150, p = 6"));
    EXPECT_EQ(ResultFile(folder.path() / (name + ".h5")).root().group("data").real("degrees"), 149);
  }
  EXPECT_THAT(run("compare missed_a.h5 missed_b.h5 -o both.h5"),
              HasSubstr("differ in 0 of 15 partial correlations"));
  folder.write("t.csv", "a,b,age\n1,2,30\nNA,NA,NA\n3,1,41\nNA,NA,52\n2,5,33\n7,3,29\n4,4,60\n");
  EXPECT_THAT(briefly("fit t.csv --covariates age"), HasSubstr("n = 5, p = 2"));
}

// Version 0.3 began these, when empty rows counted, and a numbered grid had no gaps.
TEST_F(FieldFiles, ARunResumesWithTheTableAsItWasFirstRead) {
  copy(test::fixture("read-otherwise"), folder.path(), std::filesystem::copy_options::recursive);
  const std::string length = " --chains 1 --burn-in 3 --max-draws 8 --iterations 400 --resume -o ";
  const std::string rows = "fit empty-rows.csv --model copula" + length;
  const std::string curves = "smooth unnamed.csv --basis 4 --drop x3" + length;
  EXPECT_THAT(run(rows + "rows.h5"), AllOf(HasSubstr("Resuming at"), HasSubstr("n = 22")));
  EXPECT_THAT(run(curves + "curves.h5"), AllOf(HasSubstr("Resuming at"), HasSubstr("from 1 to 8")));
  for (const auto& [command, size] : {std::pair(rows, "n = 20"), {curves, "from 1 to 9"}}) {
    std::filesystem::remove(folder.path() / "new.h5");
    EXPECT_THAT(run(command + "new.h5 --wall-time 0.001", 75), HasSubstr(size));
    EXPECT_THAT(run(command + "new.h5"), AllOf(HasSubstr("Resuming at"), HasSubstr(size)));
  }
}

TEST_F(FieldFiles, RepeatsTotalsAndFarScalesAreDoubts) {
  briefly("fit repeated-rows.csv");
  EXPECT_THAT(doubts(), ElementsAre("repeated-rows"));
  EXPECT_THAT(fit("repeated-rows.csv --drop-repeated"), HasSubstr("n = 60, p = 8"));
  // Sixty rows are too few to show all of the chain.
  EXPECT_THAT(edges(),
              AllOf(Not(IsEmpty()), testing::IsSubsetOf({"v1 – v2", "v2 – v3", "v3 – v4", "v4 – v5",
                                                         "v5 – v6", "v6 – v7", "v7 – v8"})));
  EXPECT_THAT(briefly("fit rounded-total.csv"),
              HasSubstr("'v12' is collinear, up to rounding, with 'v1', 'v4', 'v7', so"));
  EXPECT_THAT(doubts(), ElementsAre("collinear-column"));
  briefly("fit far-scales.csv --no-scale");
  EXPECT_THAT(doubts(), ElementsAre("prior-swamps-data", "data-outgrow-prior"));
}

#ifdef BLOCKGGM_READS_PACKAGES
TEST_F(FieldFiles, TheCellsOfEmptyRowsAreCountedAsMissing) {
  EXPECT_THAT(
      briefly("fit dont_know.sav --na 6"),
      AllOf(HasSubstr("207 missing cells"), HasSubstr("left out 8 rows"), HasSubstr("n = 392")));
}
#endif

TEST_F(FieldFiles, AnAssessmentHoldsOutTheTransformedRows) {
  const std::string brief = " --shapes 3 --folds 2 --burn-in 20 --iterations 100 -o out.h5";
  EXPECT_THAT(run("assess price_levels.csv --log --difference" + brief),
              AllOf(HasSubstr("199 rows"), HasSubstr("fit price_levels.csv --log --difference")));
}

// In what follows the graph is planted, and the second fit does as the first one advises.

TEST_F(FieldFiles, PricesThatWanderGiveTheirGraphAsReturns) {
  EXPECT_THAT(briefly("fit price_levels.csv"), HasSubstr("with --log and --difference"));
  EXPECT_THAT(fit("price_levels.csv --log --difference"), HasSubstr("n = 199, p = 6"));
  EXPECT_THAT(edges(), ElementsAre("AAX – BBX", "CCX – DDX", "EEX – FFX"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, NestedTaxaGiveTheirGraphAtOneRank) {
  EXPECT_THAT(briefly("fit all_ranks.tsv --transpose --clr"), HasSubstr("--rank species"));
  EXPECT_THAT(fit("all_ranks.tsv --transpose --rank species --clr"), HasSubstr("p = 9"));
  EXPECT_THAT(edges(), ElementsAre(AllOf(HasSubstr("s__one"), HasSubstr("s__nine"))));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, LogRatiosAreTakenAsTheyAre) {
  EXPECT_THAT(briefly("fit already_clr.csv"), HasSubstr("--clr takes them as such"));
  fit("already_clr.csv --clr");
  EXPECT_THAT(edges(), ElementsAre("otu1 – otu2", "otu3 – otu4", "otu5 – otu6"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, CountsOfVaryingDepthGiveTheirGraphAsLogRatios) {
  EXPECT_THAT(briefly("fit raw_counts.tsv --transpose --model copula"),
              HasSubstr("--clr takes the totals out"));
  fit("raw_counts.tsv --transpose --clr");
  EXPECT_THAT(edges(), ElementsAre("gene01 – gene02", "gene03 – gene04", "gene05 – gene06"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, TwoKingdomsAreTwoCompositions) {
  EXPECT_THAT(briefly("fit two_kingdoms.csv --clr"), HasSubstr("each set to --composition"));
  fit("two_kingdoms.csv --composition bac* --composition fun*");
  EXPECT_THAT(edges(), ElementsAre("bac1 – bac2", "fun1 – fun2"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, ALongTableIsToldAndWidened) {
  EXPECT_THAT(refusal("fit assay_long.csv"),
              AllOf(HasSubstr("'SampleID' and 'Assay'"), HasSubstr("--long")));
  EXPECT_THAT(briefly("fit assay_long.csv --drop Assay"), HasSubstr("only 'NPX' varies with both"));
  EXPECT_THAT(fit("assay_long.csv --long SampleID,Assay,NPX"), HasSubstr("n = 45, p = 6"));
  EXPECT_THAT(edges(), ElementsAre("PRTA – PRTB", "PRTC – PRTD", "PRTE – PRTF"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, OneOfSeveralMeasuresIsChosenByItsPattern) {
  EXPECT_THAT(briefly("fit protein_groups.txt --transpose"),
              HasSubstr("'LFQ intensity *', 'Peptides *'"));
  EXPECT_THAT(fit("protein_groups.txt --transpose --select LFQ* --log"),
              HasSubstr("n = 30, p = 8"));
  EXPECT_THAT(edges(), ElementsAre("PX000;PY000 – PX001", "PX002 – PX003;PY003", "PX004 – PX005"));
  EXPECT_THAT(doubts(), IsEmpty());
}

TEST_F(FieldFiles, AnswersInWordsAreRankedByTheirLevels) {
  EXPECT_THAT(refusal("fit answers_in_words.csv"), HasSubstr("--levels A,B,C"));
  EXPECT_THAT(
      fit("answers_in_words.csv --levels Never,Rarely,Sometimes,Often,Always --model copula"),
      HasSubstr("n = 110, p = 6"));
  EXPECT_THAT(edges(), ElementsAre("calm – rested", "tense – worried", "lonely – bored"));
}

}  // namespace
}  // namespace blockggm
