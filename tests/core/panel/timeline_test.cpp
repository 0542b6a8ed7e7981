// Which row follows which, and what is said of the keys and the series.

#include <gmock/gmock.h>

#include "core/analysis/panel/dates.hpp"
#include "core/analysis/panel/timeline.hpp"
#include "tests/core/panel/diaries.hpp"

namespace blockggm {
namespace {

using test::Diaries;
using test::finding_of;
using testing::ElementsAre;
using testing::HasSubstr;
using Cells = std::vector<CovariateColumn::Cell>;

/// The rows in order, with "-" before one that follows the last and " " before any other.
std::string order_of(const PanelSpec& spec, const std::vector<Cells>& cells,
                     const std::vector<int>& empty_rows, Findings& findings) {
  CovariateColumns keys;
  for (const Cells& column : cells) keys.push_back({spec.keys().at(keys.size()), column});
  RowPlaces::Places places(cells.front().size());
  std::iota(places.begin(), places.end(), 1);
  std::vector<bool> is_empty(places.size());
  for (const int row : empty_rows) is_empty[row] = true;
  std::string text;
  const TableRows table{"the table", RowPlaces(), places, is_empty, false, true};
  for (const Moment& moment : make_timeline(spec, keys, table, findings).moments)
    text += (moment.follows ? "-" : " ") + std::to_string(moment.row);
  return text;
}

std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Refusal& refusal) {
    return refusal.finding().code + ": " + refusal.what();
  }
  return "none";
}

TEST(Timeline, NeverCrossesAPersonANightOrAMissedPrompt) {
  Findings findings;
  EXPECT_EQ(order_of({"who", "day", "beep"},
                     {{"b", "a", "a", "a", "a", "a", "a", "a", "b"},
                      {2.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0, 2.0},
                      {9.0, 2.0, 1.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0}},
                     {5}, findings),
            " 2-1 3 4 6-7 0-8");
  EXPECT_EQ(finding_of(findings, "uneven-spacing"), nullptr);
}

TEST(Timeline, KeepsTheTablesOrderWithoutTimes) {
  Findings findings;
  EXPECT_EQ(order_of({"who"}, {{1.0, 2.0, 1.0, 2.0, 2.0, 2.0, {}, 2.0, 2.0}}, {4, 6}, findings),
            " 0-2 1-3 5 7-8");
}

TEST(Timeline, UnlinksRowsThatShareTheirKeys) {
  Findings findings;
  EXPECT_EQ(order_of({.time = "t"}, {{1.0, 1.0, 2.0, 3.0, 3.0, 4.0, 5.0}}, {0}, findings),
            " 1-2 3 4 5-6");
  EXPECT_THAT(finding_of(findings, "repeated-keys")->text, HasSubstr("2 rows repeat the 't'"));
  EXPECT_THAT(refusal_of([&] {
                order_of({.time = "t"}, {{1.0, 2.0, 1.0, 2.0}}, {}, findings);
              }),
              HasSubstr("no order; give --subject"));
}

TEST(Timeline, ReadsDatesAndWarnsOfUnevenOnes) {
  Findings findings;
  EXPECT_EQ(order_of({.time = "t"},
                     {{"2020-02-28", "2020-03-01", "2020-02-29", "2020-03-03", "2020-03-04"}}, {},
                     findings),
            " 0-2-1 3-4");
  EXPECT_EQ(finding_of(findings, "uneven-spacing"), nullptr);
  EXPECT_EQ(
      order_of({.time = "t"}, {{"9:00", "9:20", "10:18", "11:20", "12:43", "18:00"}}, {}, findings),
      " 0-1-2-3-4 5");
  EXPECT_NE(finding_of(findings, "uneven-spacing"), nullptr);
  EXPECT_THAT(refusal_of([&] {
                order_of({.time = "t"}, {{"2020-03-01", "2/3/2020"}}, {}, findings);
              }),
              HasSubstr("bad-key: the table, row 2: column 't' has '2/3/2020'"));
  EXPECT_THAT(refusal_of([&] {
                order_of({"who"}, {{1.0, {}}}, {}, findings);
              }),
              HasSubstr("row 2: column 'who' is missing"));
}

TEST(Dates, AreThoseOfTheCalendar) {
  EXPECT_EQ(seconds_in("1970-01-02"), 86'400);
  EXPECT_EQ(seconds_in("2001-09-09T01:46:40Z"), 1e9);
  EXPECT_EQ(seconds_in("2001-09-09 03:46:40.5+02:00"), 1e9 + 0.5);
  EXPECT_EQ(seconds_in("2001/09"), seconds_in("2001-09-01 00:00"));
  for (const char* text : {"", "2001-02-30", "2001-", "12", "9:75", "Monday", "2001-09-09 x"})
    EXPECT_EQ(seconds_in(text), std::nullopt) << text;
}

class DiaryFindings : public testing::Test {
 protected:
  Diaries planted(int subjects, int length, double carry) {
    return {{identity_, identity_, carry * identity_}, subjects, 1, length, rng_};
  }
  static std::vector<std::string> doubts_of(const Problem& problem) {
    std::vector<std::string> codes;
    for (const Finding& finding : problem.findings) {
      if (finding.level == Finding::Level::kDoubt) codes.push_back(finding.code);
    }
    return codes;
  }

  const Matrix identity_ = Matrix::Identity(4, 4);
  Rng rng_{12};
};

TEST_F(DiaryFindings, DoNotDependOnTheOrderOfTheRows) {
  Diaries data = planted(12, 9, 0.3);
  data.rows(5, 1) = NAN;
  const Problem first = data.problem(data.spec(1));
  std::vector<int> order = counting(data.rows.rows());
  rng_.shuffle(order);
  data.keep(order);
  const Problem second = data.problem(data.spec(1));
  EXPECT_TRUE(test::fit_briefly(first, 20).summary.edge_weight ==
              test::fit_briefly(second, 20).summary.edge_weight);
}

TEST_F(DiaryFindings, PointAtTheOutlyingRowOfTheTable) {
  Diaries data = planted(3, 20, 0.3);
  std::vector<int> order = counting(60);
  rng_.shuffle(order);
  data.keep(order);
  data.rows(41, 2) += 15;
  const Result result = test::fit_briefly(data.problem(data.spec(1, "student")), 100);
  const auto arrays = summarise_model(result.problem, {&result.chains[0].model_totals, 1});
  const auto& weights = std::ranges::find(arrays, "row_weight", &LabelledArray::name)->values;
  EXPECT_EQ(std::ranges::min_element(weights) - weights.begin(), 41);
}

TEST_F(DiaryFindings, LeadFromSerialDependenceToLags) {
  const Diaries series = planted(20, 30, 0.6);
  const Problem plain = series.problem(series.spec(0));
  EXPECT_THAT(finding_of(plain.findings, "serial-dependence")->remedy, HasSubstr("`lags=1`"));
  EXPECT_THAT(doubts_of(series.problem(series.spec(1))), ElementsAre());
  const Diaries pairs = planted(300, 2, 0);
  EXPECT_THAT(doubts_of(pairs.problem(pairs.spec(0))), ElementsAre());
}

TEST_F(DiaryFindings, LeadFromWanderingToDifferencesWithinEachSubject) {
  Diaries data = planted(20, 40, 1);
  for (int i = 0; i < 800; ++i) data.rows.row(i).array() += 1000 * std::floor(i / 40.0);
  ProblemSpec spec = data.spec(1);
  EXPECT_THAT(finding_of(data.problem(spec).findings, "not-stationary")->remedy,
              HasSubstr("`difference`"));
  spec.differences = true;
  const Problem changes = data.problem(spec);
  EXPECT_THAT(doubts_of(changes), ElementsAre());
  EXPECT_EQ(make_model(changes)->degrees(), 20 * 38);
  EXPECT_LT(changes.scale.maxCoeff(), 1.2);
}

TEST_F(DiaryFindings, LeadFromDriftToATrend) {
  Diaries data({identity_, identity_, 0.3 * identity_}, 20, 10, 4, rng_);
  for (int i = 0; i < 800; ++i) data.rows.row(i).head(2).array() += 0.2 * (i / 4 % 10);
  ProblemSpec spec = data.spec(1);
  const Findings findings = data.problem(spec).findings;
  EXPECT_THAT(finding_of(findings, "not-stationary")->variables, ElementsAre("x1", "x2"));
  spec.panel.has_trend = true;
  const Problem adjusted = data.problem(spec);
  EXPECT_THAT(doubts_of(adjusted), ElementsAre());
  EXPECT_NEAR(adjusted.panel.value().covariates.value().removed(0, 0), 0.2, 0.07);
}

TEST_F(DiaryFindings, TellOfMeansThatWereTakenOut) {
  Diaries data = planted(20, 6, 0.3);
  for (int first = 0; first < 120; first += 6) {
    auto own = data.rows.middleRows(first, 6);
    own.rowwise() -= own.colwise().mean().eval();
  }
  const Problem problem = data.problem(data.spec(1));
  EXPECT_THAT(doubts_of(problem), ElementsAre("centred-series"));
  EXPECT_EQ(test::fit_briefly(problem, 20).networks.size(), 1U);
}

TEST_F(DiaryFindings, TellAnIdentifierFromAQuantity) {
  Diaries data = planted(25, 12, 0);
  std::vector<int> order = counting(300);
  rng_.shuffle(order);
  data.keep(order);
  ProblemSpec spec = data.spec(0);
  spec.panel = {};
  spec.covariates = [&] { return CovariateColumns{data.keys[0]}; };
  EXPECT_THAT(finding_of(data.problem(spec).findings, "subject-column")->variables,
              ElementsAre("who"));
  spec.covariates = nullptr;
  for (int i = 0; i < 300; ++i) data.rows(i, 3) = std::get<double>(data.keys[0].cells[i]);
  EXPECT_THAT(finding_of(data.problem(spec).findings, "subject-column")->remedy,
              HasSubstr("`subject`"));

  for (const int levels : {5, 25}) {
    for (int i = 0; i < 300; ++i) {
      const double level = std::floor(i * levels / 300.0);
      data.rows.row(i) = standard_normals(1, 4, rng_).array() + 5 * level / levels;
      data.rows(i, 3) = level;
    }
    EXPECT_EQ(finding_of(data.problem(spec).findings, "subject-column"), nullptr) << levels;
  }
}

TEST_F(DiaryFindings, RefuseWhatCannotBeFitted) {
  Diaries data = planted(12, 20, 0.3);
  const auto refusal = [&](const std::function<void(ProblemSpec&)>& change) {
    ProblemSpec spec = data.spec(1);
    change(spec);
    return refusal_of([&] { data.problem(spec); });
  };
  EXPECT_THAT(refusal([](auto& spec) { spec.panel.band = Band(); }), HasSubstr("not both"));
  EXPECT_THAT(refusal([](auto& spec) { spec.log_ratios = true; }), HasSubstr("log-ratios"));
  EXPECT_THAT(refusal([](auto& spec) {
                spec.panel = {.band = Band()};
                spec.model = "copula";
              }),
              HasSubstr("ranks have no spectrum"));
  for (int i = 0; i < 240; ++i) data.rows(i, 1) = std::floor(i / 20.0);
  EXPECT_THAT(refusal([](auto&) {}), HasSubstr("'x2' is constant within each subject"));
  data.keys[1] = data.keys[2];
  EXPECT_THAT(refusal([](auto&) {}), HasSubstr("0 rows just after another"));
}

TEST(NetworkNames, MustSuitTheGroupsOfAResult) {
  Problem problem =
      make_problem(GaussianData{Matrix::Identity(2, 2), 5}, Partition::from_sizes({1, 1}));
  problem.networks.assign(2, Problem(problem));
  problem.networks[0].name = "a";
  for (const char* name : {"", "a", "b/c", "."}) {
    problem.networks[1].name = name;
    EXPECT_THAT(refusal_of([&] { validate(problem); }), HasSubstr("bad-name")) << name;
  }
  problem.networks[1].name = "b";
  EXPECT_NO_THROW(validate(problem));
}

}  // namespace
}  // namespace blockggm
