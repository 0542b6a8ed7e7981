// On planted series, following the advice about people and time gives their graph.

#include <fmt/format.h>

#include "core/simulation/series.hpp"
#include "tests/drivers/input/planted.hpp"

namespace blockggm::test {
namespace {

/// Twenty people, each with four days of five prompts.
class SeriesAdvice : public Advice {
 protected:
  static std::function<std::string(int)> counter(int every, int cycle = kRows) {
    return [=](int row) { return std::to_string(row / every % cycle + 1); };
  }

  static Sheet keyed(const Matrix& values) {
    return Sheet(values)
        .with_column("who", counter(20))
        .with_column("day", counter(5, 4))
        .with_column("beep", counter(1, 5));
  }

  /// Each row but the first of every `length` gains so much of the one before.
  Matrix carried(double share, int length) const {
    Matrix series = rows;
    for (int i = 1; i < kRows; ++i)
      series.row(i) += (i % length > 0 ? share : 0) * series.row(i - 1);
    return series;
  }

  Matrix of_people(Matrix values) const {
    for (int i = 0; i < kRows; ++i) values.row(i) += 1.5 * wide.row(i / 20).segment(6, 6);
    return values;
  }

  const std::string all_keys = "t.csv --subject who --day day --time beep --lags 1";
};

TEST_F(SeriesAdvice, OnPeople) {
  const Sheet people(of_people(rows));
  save("t.csv", people.with_column("who", counter(20)));
  follow("subject-column", "t.csv", "--subject who");
  follow("subject-column", "t.csv --covariates who", "--subject who", "--covariates who");
  follow("serial-dependence", "t.csv --drop who", "--subject who", "--drop who");
  save("t.csv", people.with_column("who", [](int row) { return fmt::format("p{}x", row / 20); }));
  follow("not-numeric", "t.csv", "--subject who");
  for (const bool is_first : {true, false}) {
    save("t.csv", people.with_column("patient_id", counter(1, 20), is_first));
    save("sorted.csv", people.with_column("patient_id", counter(20), is_first));
    follow("subject-column", "t.csv", "sorted.csv --subject patient_id", "t.csv");
  }

  save("t.csv", people.with_column("who", counter(20)).with_column("age", [this](int row) {
    return fmt::to_string(40 + wide(row / 20, 20));
  }));
  follow("constant-within", "t.csv --subject who", "--covariates age");
  follow("constant-within", "t.csv --subject who", "--drop age");
  save("t.csv", people.with_column("who", counter(20)).with_cell(30, 6, ""));
  follow("bad-key", "t.csv --subject who", "--drop-incomplete");
  save("t.csv", plain.with_column("who", counter(1)));
  follow("too-few-rows", "t.csv --subject who", "plain.csv", "t.csv --subject who");
  EXPECT_THAT(message, testing::HasSubstr("leave out --subject"));
  follow("too-few-rows", "plain.csv --band 0.001,0.003", "--band auto", "--band 0.001,0.003");
}

TEST_F(SeriesAdvice, OnKeys) {
  const Matrix diaries = of_people(carried(0.4, 5));
  save("t.csv", keyed(diaries));
  follow("repeated-keys", "t.csv --day day --time beep --lags 1", "--subject who");
  follow("repeated-keys", "t.csv --subject who --time beep --lags 1", "--day day");

  save("at.csv", Sheet(diaries)
                     .with_column("who", counter(20))
                     .with_column("day", counter(5, 4))
                     .with_column("at", [](int row) {
                       return fmt::format("{}:{:02}", 9 + row % 5, row * row * 37 % 59);
                     }));
  follow("uneven-spacing", "--subject who --day day --lags 1 at.csv --time at", "t.csv --time beep",
         "at.csv --time at");

  save("t.csv", Sheet(carried(0.4, kRows)).with_column("date", counter(1)));
  follow("too-few-rows", "t.csv --lags 1 --day date", "--time date", "--day date");

  Matrix centred = diaries;
  for (int first = 0; first < kRows; first += 20)
    centred.middleRows(first, 20).rowwise() -= diaries.middleRows(first, 20).colwise().mean();
  save("t.csv", keyed(diaries));
  save("centred.csv", keyed(centred));
  follow("centred-series", "centred" + all_keys.substr(1), "t.csv", "centred.csv");
}

TEST_F(SeriesAdvice, OnTime) {
  save("t.csv", Sheet(carried(0.6, kRows)));
  follow("serial-dependence", "t.csv", "--lags 1");
  follow("serial-dependence", "t.csv", "--band auto");
  save("t.csv", Sheet(carried(0.7, 10)).with_column("date", counter(10)));
  follow("subject-column", "t.csv", "--day date --lags 1");
  save("t.csv", Sheet(carried(1, kRows)));
  follow("not-stationary", "t.csv --lags 1", "--difference");
  save("t.csv", Sheet(carried(0.3, kRows).colwise() + Vector::LinSpaced(kRows, 0, 2)));
  follow("not-stationary", "t.csv --lags 1", "--trend");

  const Sheet scan(band_passed(planted_rows(3 * kRows, 6), 0.02, 0.2));
  save("t.csv", scan);
  follow("filtered-series", "t.csv", "--band auto");
  save("t.csv", scan.with_cell(500, 2, ""));
  follow("missing-cells", "t.csv --band auto", "--drop-incomplete");
}

}  // namespace
}  // namespace blockggm::test
