#include <gmock/gmock.h>

#include <cmath>

#include "core/request/frame_table.hpp"
#include "core/request/pose.hpp"
#include "core/request/settings.hpp"
#include "tests/support/errors.hpp"

namespace blockggm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string refusal_of_text(const Option& option, const std::string& item) {
  const Value value = option.parse(option.length == 2 ? item + "," + item : item);
  return test::refusal_of([&] { option.check({option.name, &value}); });
}

TEST(OptionTable, GivesANameOneMeaningInEachUse) {
  for (const Option& one : all_options()) {
    for (const Option& other : all_options()) {
      if (&one == &other || one.name != other.name) continue;
      EXPECT_EQ((one.uses & other.uses) | (one.package_uses & other.package_uses), 0U) << one.name;
    }
  }
}

TEST(OptionTable, NamesOnlyOptionsThatExist) {
  const Wording if_known = [](std::string_view name, std::string_view /*value*/) {
    const bool is_known = std::ranges::count(all_options(), name, &Option::name) > 0;
    return is_known ? std::optional<std::string>(name) : std::nullopt;
  };
  for (const Option& option : all_options()) {
    EXPECT_NE(worded(option.help, if_known), "") << option.name;
    for (const std::string& name : option.needed) EXPECT_TRUE(if_known(name, "")) << name;
  }
}

TEST(OptionTable, AdmitsEveryDefaultAndNothingBeyondABound) {
  int bounded = 0;
  for (const Option& option : all_options()) {
    SCOPED_TRACE(option.name);
    const Value usual = option.parse(option.default_text);
    if (!option.default_text.empty()) option.check({option.name, &usual});
    if (option.type != Option::Type::kWhole && option.type != Option::Type::kReal) continue;
    for (const auto& [bound, outwards] : {std::pair(option.least, -1), {option.most, 1}}) {
      if (!std::isfinite(bound)) continue;
      ++bounded;
      EXPECT_EQ(refusal_of_text(option, fmt::format("{}", bound)) == "accepted",
                !option.excludes_bounds);
      EXPECT_THAT(refusal_of_text(option, fmt::format("{}", bound + outwards)),
                  HasSubstr(option.name + " must be"));
    }
  }
  EXPECT_GT(bounded, 60);
}

TEST(RequestTest, KeepsASeedThatNoDoubleHolds) {
  const Request request = Request(use::kFit).write("seed", "18446744073709551615");
  EXPECT_EQ(request.get<std::uint64_t>("seed"), std::numeric_limits<std::uint64_t>::max());
}

class Posing : public testing::Test {
 protected:
  Posing() {
    Rng(1).fill_normal(cells.data(), cells.size());
    frame.column_names = {"Sepal length", "a", "A", "gro\u0308ße"};
  }

  ProblemSpec posed() {
    FrameTable table(frame, request);
    return pose(request, table, findings).spec.problem;
  }

  /// Diagonal, with these names.
  static Value diagonal(const std::vector<double>& values, const std::vector<std::string>& names) {
    const Matrix matrix = Eigen::Map<const Vector>(values.data(), count(values)).asDiagonal();
    return {Value::Kind::kReal,
            {count(values), count(values)},
            {matrix.data(), matrix.data() + matrix.size()},
            {},
            {},
            names,
            names};
  }

  Settings posterior() {
    posed();
    return settings_in_role(request.settings(), Option::Role::kPosterior);
  }

  Matrix cells{20, 4};
  DataFrame frame = DataFrame::of(cells.data(), 20, 4, false);
  Request request{use::kFit};
  Findings findings;
};

TEST_F(Posing, MatchesNamesLooselyButPrefersTheVeryName) {
  Value groups = Value::list();
  groups.set("sepal.Length", Value::text("u"))
      .set("A", Value::text("u"))
      .set("GRÖSSE", Value::text("v"));
  request.set("groups", groups).write("unlisted", "drop");
  EXPECT_THAT(posed().variables, ElementsAre("Sepal length", "A", "gro\u0308ße"));
  request.write("drop", "SEPAL_LENGTH");
  EXPECT_THAT(posed().variables, ElementsAre("A", "gro\u0308ße"));
}

TEST_F(Posing, DoubtsAMatrixWhoseNamesAreOthers) {
  request.set("inverse-scale", diagonal({1, 2, 3, 4}, {"w", "x", "y", "z"}));
  EXPECT_EQ(posed().inverse_scale(3, 3), 4);
  EXPECT_EQ(findings.back().code, "unmatched-matrix");
  EXPECT_EQ(findings.back().level, Finding::Level::kDoubt);
}

TEST_F(Posing, RecordsMatricesByTheirValues) {
  request.write("inverse-scale", "1.0").write("theta-beta", "1e0,1").write("shape", "3.0");
  EXPECT_THAT(posterior(), testing::IsEmpty());
  request.set("inverse-scale", diagonal({2, 2, 2, 2}, {}));
  EXPECT_EQ(posterior(), (Settings{{"inverse-scale", "2"}}));

  request.set("inverse-scale", diagonal({1, 2, 3, 4}, {}));
  const Settings first = posterior();
  request.set("inverse-scale", diagonal({4, 3, 2, 1}, {"größe", "A", "a", "sepal_length"}));
  EXPECT_EQ(posterior(), first);
  request.write("select", "A,a,größe,sepal_length");
  EXPECT_EQ(posterior(), first);
  request.set("inverse-scale", diagonal({1, 2, 3, 4}, {}));
  EXPECT_NE(posterior(), first);
}

TEST(SettingsInRole, KnowWhatEarlierFormatsLeftUnrecorded) {
  const Settings recorded{{"inverse-scale", "d.csv"}, {"theta", "0.50"}, {"no-scale", "false"}};
  EXPECT_EQ(settings_in_role(recorded, Option::Role::kPosterior),
            (Settings{{"inverse-scale", std::string(kUnrecorded)}, {"theta", "0.5"}}));
}

}  // namespace
}  // namespace blockggm
