#include <fmt/format.h>

#include "bindings/common/commands.hpp"
#include "bindings/common/covariates.hpp"
#include "bindings/common/groups.hpp"
#include "bindings/common/sampling.hpp"
#include "bindings/common/wording.hpp"
#include "core/analysis/given_forms.hpp"

namespace blockggm::bindings {
namespace {

/// Nothing if the data are rows.
std::optional<SummaryMatrix> summary_matrix_of(const FitRequest& request, const TableView& table) {
  using Form = SummaryMatrix::Form;
  require_at_most_one({{"scatter", request.scatter},
                       {"covariance", request.covariance},
                       {"correlation", request.correlation}});
  if (!request.scatter && !request.covariance && !request.correlation) {
    if (!request.n) return std::nullopt;
    throw Refusal("bad-setting", "",
                  "`n` goes with `scatter`, `covariance` or `correlation`; rows are counted");
  }
  if (!request.n)
    throw Refusal("bad-setting", "", "a matrix needs `n`, the number of observations behind it");
  if (request.most_variable)
    throw Refusal("bad-setting", "", "`most-variable` needs rows of observations");
  const int least = request.scatter ? 0 : 2;
  if (*request.n < least)
    throw Refusal("bad-setting", "", fmt::format("`n` must be at least {}", least));
  const Form form = request.scatter      ? Form::kScatter
                    : request.covariance ? Form::kCovariance
                                         : Form::kCorrelation;
  return SummaryMatrix{form, symmetric_part(table.square(), "the matrix"), *request.n};
}

}  // namespace

Value fit(const Call& call) {
  auto request = read_request<FitRequest>(call.arguments);
  TableView table(call, request.table);
  if (request.covariates) {
    request.spec.problem.covariates = [columns = covariates_of(request, table)] { return columns; };
  } else if (request.categorical) {
    throw Refusal("bad-setting", "", "`categorical` goes with `covariates`");
  }
  Findings findings;
  const Partition groups =
      groups_of(request.groups, request.most_variable, table, wording_of(call.language), findings);
  set_variables(request, table.names(), groups);

  ProblemSpec& problem = request.spec.problem;
  Value settled = Value::list();
  settled.set("model", Value::text(problem.model))
      .set("no_center", Value::flag(!problem.preparation.center))
      .set("no_scale", Value::flag(!problem.preparation.scale));
  if (auto matrix = summary_matrix_of(request, table)) {
    problem.source = "the matrix";
    return run_fit(call, request, std::move(*matrix), std::move(findings), settled);
  }
  problem.places = table.places();
  const RowSource rows = [&settled, next = table.source(), digest = RowDigest()]() mutable {
    const std::span<const double> row = next();
    digest.add(row);
    if (row.empty()) settled.set("rows_hash", Value::text(digest.text()));
    return row;
  };
  return run_fit(call, request, rows, std::move(findings), settled);
}

}  // namespace blockggm::bindings
