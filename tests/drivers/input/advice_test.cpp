// On data with a planted graph, following a finding's advice gives that graph. Here are the
// findings on values, covariates, matrices, curves and priors.

#include <fmt/format.h>

#include "core/model/curves/curves.hpp"
#include "tests/drivers/input/planted.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

Matrix rounded(const Matrix& values, double unit) {
  return (values.array() / unit).round() / std::round(1 / unit);
}

Matrix shares_of(const Matrix& logs) {
  const Matrix amounts = logs.array().exp();
  return amounts.array().colwise() / amounts.rowwise().sum().array();
}

Matrix covariance_of(const Matrix& rows) {
  return rows.transpose() * rows / static_cast<double>(rows.rows() - 1);
}

TEST_F(Advice, OnOddCellsAndRows) {
  save("t.csv", plain.with_cell(7, 0, "9999").with_cell(7, 2, "9999"));
  follow("missing-code", "t.csv", "--na 9999");
  save("t.csv", plain.with_cell(7, 0, "431.5").with_cell(7, 2, "431.5"));
  follow("far-cell", "t.csv", "--na 431.5");
  follow("far-cell", "t.csv", "--model student");

  Matrix odd = rows;
  odd.row(100) << 51, 62, 57, 48, 66, 54;
  save("t.csv", Sheet(odd));
  follow("far-row", "t.csv", "--skip-lines 102");
  follow("far-row", "t.csv", "--model student");
  save("t.csv", Sheet(odd).turned("item"));
  follow("far-row", "t.csv --transpose", "--drop s100");

  Matrix summed(kRows + 1, 6);
  summed << rows.array() + 3, (rows.array() + 3).colwise().sum();
  save("t.csv", Sheet(summed));
  follow("summary-row", "t.csv", "--skip-lines 402");

  save("t.csv", plain.with_cell(3, 1, ""));
  follow("imputed-cells", "t.csv", "--drop-incomplete");
}

TEST_F(Advice, OnRepeatsAndTotals) {
  save("t.csv", Sheet(rows.topRows(60).replicate(6, 1)));
  follow("repeated-rows", "t.csv", "--drop-repeated");
  const Matrix parts = rounded(rows, 0.01);
  const Vector total = rounded(rows.col(0) + rows.col(2) + rows.col(4), 0.01);
  for (const bool is_first : {false, true}) {
    save("t.csv", Sheet(parts).with_column("all", total, is_first));
    follow("collinear-column", "t.csv", "--drop all");
    EXPECT_THAT(message, HasSubstr("'all' is collinear, up to rounding, with 'a', 'c', 'e', so"));
  }
  save("t.csv", plain.with_column("rest", 5 - rows.rowwise().sum().array()));
  follow("constant-sum", "t.csv", "--drop rest");
}

TEST_F(Advice, OnUselessColumns) {
  save("t.csv", plain.with_column("g", Vector::Constant(kRows, NAN)));
  follow("empty-column", "t.csv", "--drop g");
  save("t.csv", plain.with_column("g", Vector::Constant(kRows, 2.5)));
  follow("constant-column", "t.csv", "--drop g");
  save("t.csv", Sheet(rows * 1e150));
  follow("extreme-column", "t.csv", "plain.csv", "t.csv");
}

TEST_F(Advice, OnTheModel) {
  save("t.csv", Sheet(rows.array().round().max(-2).min(2)));
  follow("discrete-column", "t.csv", "--model copula");
  save("t.csv", Sheet(rows.array().exp()));
  follow("heavy-tails", "t.csv", "--model copula");
  const Vector weights = wide.rightCols(4).rowwise().norm() / 2;
  save("t.csv", Sheet(rows.array().colwise() / weights.array()));
  follow("heavy-tails", "t.csv", "--model student");

  save("t.csv", Sheet(wide.leftCols(20).colwise() + wide.col(20)));
  follow("common-causes", "t.csv", "--factors auto");
  follow("hidden-factors", "plain.csv --factors 1", "", "--factors 1");
}

TEST_F(Advice, OnSeries) {
  Matrix series = rows;
  for (int i = 1; i < kRows; ++i) series.row(i) += series.row(i - 1);
  save("t.csv", Sheet(series));
  follow("serial-dependence", "t.csv", "--difference");
  save("t.csv", Sheet((series / 50).array().exp()));
  follow("serial-dependence", "t.csv", "--log --difference");

  std::vector<int> order = counting(kRows);
  Rng(1).shuffle(order);
  save("sorted.csv", Sheet(series));
  save("t.csv", Sheet(series(order, Eigen::all)));
  follow("reversing-differences", "t.csv --difference", "sorted.csv", "t.csv");
  follow("reversing-differences", "t.csv --difference --lags 1", "sorted.csv", "t.csv");
  follow("reversing-differences", "plain.csv --difference", "", "--difference");

  // Sorting dates as text leaves steps that are no longer those of one day, and few that reverse.
  const auto date = [](int day) {
    return fmt::format("{:02}/{:02}/{}", 1 + day % 25, 1 + day / 25 % 12, 2020 + day / 300);
  };
  std::ranges::sort(order, {}, date);
  save("sorted.csv", Sheet(series).with_column("date", date, true));
  save("t.csv", Sheet(series(order, Eigen::all))
                    .with_column(
                        "date", [&](int row) { return date(order[row]); }, true));
  follow("dates-out-of-order", "t.csv --difference --lags 1", "sorted.csv", "t.csv");
  EXPECT_THAT(message, HasSubstr("'01/02/2020' follows '01/01/2021'"));

  series = planted_rows(3 * kRows, 6);
  for (int i = 1; i < series.rows(); ++i) series.row(i) += 0.55 * series.row(i - 1);
  save("t.csv", Sheet(series));
  save("fewer.csv", Sheet(series(Eigen::seqN(0, kRows, 3), Eigen::all)));
  follow("serial-dependence", "t.csv", "fewer.csv", "t.csv");
  EXPECT_THAT(message, HasSubstr("one row in 3"));
}

TEST_F(Advice, OnCompositions) {
  const Matrix logs = wide.leftCols(20);
  const std::string parts = "a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t";
  const Sheet shares(shares_of(logs));
  save("t.csv", shares);
  follow("constant-sum", "t.csv", "--clr");
  follow("constant-sum", "t.csv --clr --model student", "--model gaussian", "--model student");
  save("t.csv", Sheet(logs.colwise() - logs.rowwise().mean()));
  follow("constant-sum", "t.csv", "--clr");
  save("t.csv", shares.with_column("ph", wide.col(20)));
  follow("constant-sum", "t.csv", "--composition " + parts);
  save("beside.csv", shares.with_column("ph", 9 + wide.col(20).array()));
  follow("constant-sum", "beside.csv --clr", "--composition " + parts, "--clr");
  follow("not-composition", "t.csv --clr", "--composition " + parts, "--clr");
  save("t.csv", shares.with_column("ph", 7 + wide.col(20).array() / 200));
  follow("constant-sum", "t.csv", "--composition " + parts);
  save("t.csv", Sheet(logs.colwise() - logs.rowwise().mean()).with_column("ph", wide.col(20)));
  follow("collinear-column", "t.csv", "--composition " + parts);
  save("t.csv", shares.with_cell(5, 5, ""));
  follow("not-composition", "t.csv --clr", "--drop-incomplete");

  save("t.csv", shares.with_column("u", Vector::Zero(kRows)));
  follow("constant-column", "t.csv --clr", "--min-prevalence 0.5");
  save("t.csv", shares.with_column("u", (wide.col(20).array() - 1).max(0)));
  follow("mostly-zeros", "t.csv --clr", "--min-prevalence 0.5");

  const Matrix counts = ((logs.colwise() + wide.col(20)).array() + 7).exp().round();
  save("t.csv", Sheet(counts));
  follow("varying-totals", "t.csv --model copula", "--clr", "--model copula");
  follow("varying-totals", "t.csv --log", "--clr", "--log");
  save("t.csv", Sheet(counts / 1.7));
  follow("varying-totals", "t.csv", "--clr");
  save("t.csv", Sheet(counts).with_column("ph", 7 + wide.col(21).array()));
  follow("varying-totals", "t.csv", "--composition " + parts);
  follow("not-a-part", "t.csv --clr", "--composition " + parts, "--clr");
  save("t.csv", Sheet(counts).with_column("reads", counts.rowwise().sum()));
  follow("not-a-part", "t.csv --clr", "--drop reads");
  save("t.csv", Sheet(counts).with_cell(0, 9, "0"));
  follow("no-log", "t.csv --log", "--clr", "--log");
  save("t.csv", Sheet(rows.array().exp()).with_cell(0, 2, "0"));
  follow("no-log", "t.csv --log", "--na 0");
}

TEST_F(Advice, OnTheFieldsOwnFiles) {
  std::filesystem::copy(fixture("tables"), folder.path());
  follow("several-measures", "protein_groups.txt --transpose", "--select LFQ* --log");
  edges = {{0, 8}};
  follow("nested-taxa", "all_ranks.tsv --transpose", "--rank species --clr");
  follow("no-rank", "all_ranks.tsv --transpose --clr --rank strain", "--rank species",
         "--rank strain");
  edges = {{0, 1}, {8, 9}};
  follow("separate-totals", "two_kingdoms.csv --clr", "--composition bac* --composition fun*",
         "--clr");
}

TEST_F(Advice, OnCovariates) {
  const auto batch = [](int row) { return std::to_string(row % 3 + 1); };
  const auto site = [](int row) { return row % 3 == 1 ? "north" : "south"; };
  Matrix shifted = rows;
  for (int i = 1; i < kRows; i += 3) shifted.row(i).array() += 2;
  const Sheet batches = Sheet(shifted).with_column("batch", batch);
  save("t.csv", batches);
  follow("coded-covariate", "t.csv --covariates batch", "--categorical batch");
  save("t.csv", batches.with_cell(0, 6, "1b").with_cell(3, 6, "1b"));
  follow("bad-covariate", "t.csv --covariates batch", "--categorical batch");
  save("t.csv", batches.with_column("site", site));
  follow("redundant-covariate",
         "t.csv --select a,b,c,d,e,f --categorical batch --covariates site,batch",
         "--covariates batch", "--covariates site,batch");

  const Sheet sites = Sheet(shifted).with_column("site", site);
  save("t.csv", sites.with_cell(9, 6, ""));
  follow("missing-covariate", "t.csv --covariates site", "--drop-incomplete");
  save("t.csv", sites.with_cell(9, 6, "east"));
  follow("lone-level", "t.csv --covariates site", "--skip-lines 11");
  save("t.csv", sites.with_column("year", Vector::Constant(kRows, 2020)));
  follow("constant-covariate", "t.csv --drop year --covariates site,year", "--covariates site",
         "--covariates site,year");
  save("t.csv", sites.with_column("g", [](int row) { return row % 3 == 1 ? "1.5" : "2.5"; }));
  follow("explained-column", "t.csv --covariates site", "--drop g");

  Vector partial = wide.col(6);
  for (int i = 1; i < kRows; i += 3) partial[i] = NAN;
  save("t.csv",
       plain.with_column("g", partial).with_column("site", site).with_column("age", wide.col(7)));
  follow("covariate-unobserved", "t.csv --covariates site,age", "--drop g");
  follow("covariate-unobserved", "t.csv --drop site --covariates site,age", "--covariates age",
         "--covariates site,age");
}

TEST_F(Advice, OnMatrices) {
  const Matrix correlation = covariance_of(rows);
  save("r.csv", Sheet(correlation));
  save("s.csv", Sheet(2 * correlation));
  save("u.csv", Sheet(kRows * correlation));
  follow("looks-like-matrix", "r.csv", "--correlation --n 400");
  follow("looks-like-matrix", "s.csv", "--covariance --n 400");
  follow("looks-like-matrix", "u.csv", "--scatter --n 400");
  follow("looks-like-correlation", "r.csv --n 400 --no-scale --scatter", "--correlation",
         "--scatter");
  follow("looks-like-covariance", "s.csv --n 400 --no-scale --scatter", "--covariance",
         "--scatter");
  follow("not-correlation", "s.csv --n 400 --correlation", "--covariance", "--correlation");
  follow("not-correlation", "u.csv --n 400 --correlation", "--scatter", "--correlation");
  follow("rank-too-high", "r.csv --correlation --n 4", "--n 400", "--n 4");

  const std::string triangle =
      "a,{0}\nb,.6,{0}\nc,0,0,{0}\nd,0,0,.6,{0}\ne,0,0,0,0,{0}\nf,0,0,0,0,.6,{0}\n";
  save("t.csv", fmt::format(fmt::runtime(",a,b,c,d,e,f\n" + triangle), 1.2));
  follow("bad-triangle", "t.csv --n 400 --correlation", "--covariance", "--correlation");
  save("t.csv", fmt::format(fmt::runtime(",a,b,c,d,e,f\n" + triangle), "-"));
  follow("bad-triangle", "t.csv --n 400 --covariance", "--correlation", "--covariance");

  Matrix invalid = covariance_of(wide.leftCols(8));
  invalid(6, 7) = invalid(7, 6) = 1.005;
  save("t.csv", Sheet(invalid));
  follow("nearest-correlation", "t.csv --nearest-correlation --correlation --n 400", "r.csv",
         "t.csv");
  edges.emplace_back(6, 7);
  standing = {"nearest-correlation"};
  follow("indefinite-matrix", "t.csv --correlation --n 400", "--nearest-correlation");
}

TEST_F(Advice, OnPriors) {
  save("t.csv", Sheet(rows / 100));
  follow("prior-swamps-data", "t.csv --no-scale", "--inverse-scale 0.0001");
  follow("prior-swamps-data", "t.csv --no-scale", "", "--no-scale");
  save("t.csv", Sheet(rows * 1000));
  follow("data-outgrow-prior", "t.csv --no-scale", "--inverse-scale 1e6");
  save("t.csv", Sheet(wide));
  follow("large-blocks", "t.csv --group-size 12", "--block-prior sparse");

  const Matrix scale = Matrix::Identity(6, 6).array() + 0.1;
  save("d.csv", Sheet(scale));
  save("other.csv", Sheet(scale, "u,v,w,x,y,z"));
  follow("biased-sampler", "plain.csv --inverse-scale d.csv --sampler birth-death",
         "--sampler collapsed", "--sampler birth-death");
  follow("unmatched-matrix", "plain.csv --inverse-scale other.csv", "d.csv", "other.csv");
}

TEST_F(Advice, OnGroupsAndTheChoiceOfVariables) {
  const std::string groups = "variable,group\na,A\nb,B\nc,C\nd,D\ne,E\nf,F\n";
  save("g.csv", groups);
  save("shared.csv", groups + "a,F\n");
  follow("bad-groups", "plain.csv --groups shared.csv", "--overlap first");
  save("turned.csv", plain.turned("item"));
  follow("bad-groups", "turned.csv --groups g.csv", "--transpose");
  save("t.csv", plain.turned("item").with_column(
                    "probe", [](int row) { return fmt::format("p{}", row); }, true));
  follow("bad-groups", "t.csv --transpose --groups g.csv --unlisted drop", "--label-column item");

  save("t.csv", plain.with_column("g", (rows.col(0) + rows.col(2) + wide.col(6)) / 10));
  follow("bad-groups", "t.csv --groups g.csv", "--unlisted drop");
  follow("unknown-name", "t.csv --drop h", "--drop g", "--drop h");
  most_variables = 6;
  follow("too-many-variables", "t.csv", "--most-variable 6");
  follow("too-many-variables", "t.csv", "--select a,b,c,d,e,f");
  follow("too-many-variables", "t.csv --groups g.csv", "--unlisted drop");
  follow("too-many-variables", "turned.csv", "--transpose");
}

TEST_F(Advice, OnCurves) {
  std::vector<double> grid;
  std::string header;
  for (int k = 0; k < 20; ++k) {
    grid.push_back(100.5 + k * (k + 10));
    header += fmt::format("{}{}", k > 0 ? "," : "", grid.back());
  }
  const Matrix splines = make_curve_data(wide.leftCols(20), grid, 6, 3).basis.evaluate(grid);
  const Matrix curves =
      rows * splines.transpose() + 0.02 * wide.rightCols(18).replicate(1, 2).leftCols(20);
  const Sheet sheet(curves, header);
  save("t.csv", sheet);
  follow("far-row", "smooth t.csv --basis 6", "--header");
  follow("coarse-grid", "smooth t.csv --header", "--basis 6");
  follow("noise-prior-dominates", "smooth t.csv --header --basis 6 --noise-rate 50",
         "--noise-rate 0.001", "--noise-rate 50");
  save("t.csv", Sheet(curves.array() + 100, header));
  follow("mean-beyond-prior", "smooth t.csv --header --basis 6", "--mean-variance 4e4");
  save("t.csv", sheet.with_column("ash", wide.col(6)));
  follow("no-grid", "smooth t.csv --basis 6", "--drop ash");

  save("grid.csv", header + "\n");
  save("t.csv", Sheet(curves));
  follow("no-grid", "smooth t.csv --basis 6", "--grid grid.csv");
  save("t.csv", sheet.without_header());
  follow("numbered-grid", "smooth t.csv --basis 6", "--grid grid.csv");
  save("t.csv", sheet.without_header().text(';', ','));
  save("commas.csv",
       Sheet(Eigen::Map<const Matrix>(grid.data(), 20, 1)).without_header().text(';', ','));
  follow("bad-shape", "smooth t.csv --basis 6 --grid commas.csv", "--decimal comma");

  save("t.csv", sheet.turned("nm"));
  follow("curves-in-columns", "smooth t.csv --basis 6 --drop nm", "--transpose");
  Sheet sorted = sheet.without_header();
  std::ranges::sort(sorted.lines, {}, [](const Sheet::Line& line) { return std::stod(line[0]); });
  save("t.csv", sorted);
  follow("curves-in-columns", "smooth t.csv --basis 6 --grid grid.csv", "--no-transpose");
}

}  // namespace
}  // namespace blockggm::test
