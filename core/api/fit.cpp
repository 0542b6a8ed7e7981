#include <fmt/format.h>

#include <cmath>

#include "core/analysis/most_variable.hpp"
#include "core/api/conversions.hpp"

namespace blockggm {
namespace {

FitResult fit_data(const std::string& source, int p, Data data, const FitOptions& options) {
  Observer observer;
  if (options.progress) {
    observer = [&](const ChainProgress& now) {
      return options.progress({now.done, now.likely, now.most});
    };
  }
  try {
    return to_fit_result(
        analyse(to_spec(source, p, options), std::move(data), options.threads, observer));
  } catch (const Refusal& refusal) {
    throw InputError(worded(refusal.finding(), as_member));
  } catch (const RunInterrupted& interruption) {
    throw FitInterrupted(interruption.what());
  }
}

/// Leaves only the most variable columns in `rows`, and only their names and groups in `options`.
void keep_most_variable(DenseMatrix& rows, FitOptions& options) {
  const int wanted = std::exchange(options.most_variable, std::nullopt).value_or(0);
  if (wanted < 2) throw InputError("most_variable must be at least 2");
  std::vector<RunningSpread> spreads(rows.columns);
  for (std::size_t k = 0; k < rows.values.size(); ++k)
    spreads[k % rows.columns].add(rows.values[k]);
  const std::vector<int> kept = most_variable(spreads, rows.rows, wanted);
  if (options.variables.empty()) options.variables = numbered_variables(rows.columns);
  for (std::vector<std::string>* labels : {&options.variables, &options.groups}) {
    if (labels->empty()) continue;
    if (count(*labels) != rows.columns) {
      throw InputError(fmt::format("there are {} variables, but names or groups for {}",
                                   rows.columns, labels->size()));
    }
    const std::vector<std::string> all = std::exchange(*labels, {});
    for (const int column : kept) labels->push_back(all[column]);
  }
  const DenseMatrix all = std::exchange(rows, {rows.rows, count(kept), {}});
  for (int i = 0; i < all.rows; ++i) {
    for (const int column : kept) rows.values.push_back(all(i, column));
  }
}

}  // namespace

FitResult v1::fit(const DenseMatrix& rows, const FitOptions& options) {
  check_dense(rows, "the table");
  if (options.most_variable) {
    DenseMatrix fewer = rows;
    FitOptions of_fewer = options;
    keep_most_variable(fewer, of_fewer);
    return fit(fewer, of_fewer);
  }
  const RowSource source = [rest = std::span(rows.values), &rows]() mutable {
    const std::size_t size = rest.empty() ? 0 : rows.columns;
    return std::exchange(rest, rest.subspan(size)).first(size);
  };
  return fit_data("the table", rows.columns, source, options);
}

FitResult v1::fit_scatter(const DenseMatrix& scatter, double n, const FitOptions& options) {
  if (!(n >= 0 && std::isfinite(n))) throw InputError(fmt::format("n cannot be {}", n));
  const std::string source = "the scatter matrix";
  return fit_data(
      source, scatter.rows,
      SummaryMatrix{SummaryMatrix::Form::kScatter, symmetric_from_dense(scatter, source), n},
      options);
}

FitResult v1::fit_curves(const DenseMatrix& curves, const std::vector<double>& grid,
                         const CurveOptions& curve_options, const FitOptions& options) {
  const std::string source = "the table of curves";
  CurveData data =
      make_curve_data(from_dense(curves, source), grid, curve_options.basis, curve_options.order);
  data.priors = {curve_options.mean_variance, curve_options.noise_shape, curve_options.noise_rate};
  return fit_data(source, curve_options.basis, std::move(data), options);
}

}  // namespace blockggm
