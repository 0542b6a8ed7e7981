#include <gmock/gmock.h>

#include <thread>

#include "core/analysis/result.hpp"
#include "core/base/parallel.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

using testing::ElementsAre;

std::optional<std::string> as_argument(std::string_view name, std::string_view value) {
  if (name == "drop") return std::nullopt;
  return std::string(name) + "(" + std::string(value) + ")";
}

TEST(Finding, HasItsRemedyInEachFrontEndsWordsAndLeavesTheUsersNamesAlone) {
  const Finding finding =
      warning("code", "column '`n`' is odd", "try `model=copula` or `no-scale`");
  EXPECT_EQ(worded(finding, as_flag), "column '`n`' is odd; try --model copula or --no-scale");
  EXPECT_EQ(worded(finding, as_argument), "column '`n`' is odd; try model(copula) or no-scale()");
  EXPECT_EQ(worded(warning("code", "it is odd", "use `drop`"), as_argument), "it is odd");
}

Spec spec_of(int p) {
  Spec spec;
  spec.problem.variables = numbered_variables(p);
  spec.sampling.burn_in = 20;
  return spec;
}

TEST(Prepare, ScalesTheRowsThatAreLeftAfterDropping) {
  Spec spec = spec_of(2);
  spec.problem.preparation.drop_incomplete = true;
  const Matrix table{{1, 2}, {3, 8}, {5, 5}, {1000, std::nan("")}};
  Findings findings;
  EXPECT_THAT(prepare(spec.problem, rows_of(table), findings).scale,
              ElementsAre(testing::DoubleEq(2), testing::DoubleEq(3)));
  EXPECT_THAT(findings, testing::Contains(testing::Field(&Finding::code, "dropped-rows")));
}

TEST(Prepare, RecordsARefusalInsteadWhereItIsLenient) {
  Spec spec = spec_of(2);
  const Matrix table{{1, 2}, {3, 2}, {5, 2}};
  Findings findings;
  EXPECT_THROW(prepare(spec.problem, rows_of(table), findings), Refusal);
  spec.problem.preparation.is_lenient = true;
  EXPECT_TRUE(make_model(prepare(spec.problem, rows_of(table), findings))->scatter().allFinite());
  EXPECT_EQ(findings.front().code, "constant-column");
  EXPECT_THAT(findings.front().variables, ElementsAre("x2"));
}

TEST(Analyse, ReportsProgressOnTheCallingThreadAndChangesNothingByThat) {
  Rng rng(1);
  const Matrix table = test::equicorrelated_rows(30, 4, 0.4, rng);
  Spec spec = spec_of(4);
  spec.sampling.iterations = 300;
  std::vector<std::int64_t> done;
  const auto caller = std::this_thread::get_id();
  const Result watched = analyse(spec, rows_of(table), 3, [&](const ChainProgress& now) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_EQ(now.most, 4 * 320);
    done.push_back(now.done);
    return true;
  });
  EXPECT_TRUE(std::ranges::is_sorted(done));
  EXPECT_EQ(done.back(), 4 * 320);
  EXPECT_EQ(watched.summary.precision_mean, analyse(spec, rows_of(table)).summary.precision_mean);

  spec.sampling.iterations = 1'000'000'000'000;
  EXPECT_THROW(analyse(spec, rows_of(table), 2, [](const ChainProgress&) { return false; }),
               RunInterrupted);
}

TEST(ShareThreads, GivesEveryThreadToSomeItem) {
  const auto shares = [](int items, int threads) {
    std::vector<int> given(items);
    std::atomic<int> begun = 0;
    share_threads(items, threads,
                  [&](int item, int own, const std::atomic<bool>& /*is_stopped*/) {
                    given[item] = own;
                    for (++begun; begun < std::min(items, threads);) std::this_thread::yield();
                  },
                  {});
    std::ranges::sort(given);
    return given;
  };
  EXPECT_THAT(shares(2, 8), ElementsAre(4, 4));
  EXPECT_THAT(shares(3, 8), ElementsAre(2, 3, 3));
  EXPECT_THAT(shares(3, 2), ElementsAre(1, 1, 1));
}

TEST(ShareThreads, StopsTheOthersWhenOneThrows) {
  const auto work = [](int item, int /*threads*/, const std::atomic<bool>& is_stopped) {
    if (item == 1) throw NumericalError("broken");
    while (!is_stopped) std::this_thread::yield();
  };
  EXPECT_THROW(share_threads(2, 2, work, {}), NumericalError);
}

}  // namespace
}  // namespace blockggm
