#include <fmt/format.h>

#include <charconv>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/open_result.hpp"
#include "bindings/common/watch.hpp"
#include "core/base/digest.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/posterior/densities.hpp"
#include "core/rows/normal.hpp"
#include "core/rows/totals.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/result/stored_draws.hpp"

namespace blockggm::bindings {
namespace {

/// The numbers among a result's marks of missing cells, each of which is MARK or VARIABLE=MARK.
Value missing_codes_in(const std::string& setting, const std::vector<std::string>& variables) {
  Value codes = Value::list();
  for (const std::string& mark : split_list(setting)) {
    const auto start = mark.rfind('=') + 1;
    const std::string variable = mark.substr(0, start == 0 ? 0 : start - 1);
    const char* end = mark.data() + mark.size();
    double code = 0;
    const auto read = std::from_chars(mark.data() + start, end, code);
    if (read.ec == std::errc() && read.ptr == end && std::isfinite(code) &&
        (start == 0 || NameIndex(variables).find(variable)))
      codes.set(variable, Value::real(code));
  }
  return codes;
}

/// The rows that the fit used, with their numbers in the table from 0.
std::pair<Matrix, Axis> fitted_rows(const Call& call, const OpenResult& result,
                                    const std::vector<std::string>& variables) {
  Request request(use::kFit, front_end_of(call.language));
  request.set("transpose", Value::flag(result.setting("transpose") == "true"))
      .set("na", missing_codes_in(result.setting("na"), variables))
      .set("select", Value::list_of(variables));
  if (request.has("transpose")) {
    const NameIndex observations(call.frame.column_names);
    for (const char* option : {"select", "drop"}) {
      std::vector<std::string> names = request[option].labels();
      for (const std::string& name : split_list(result.setting(option))) {
        if (!name.empty() && !observations.find_fitting(name).empty()) names.push_back(name);
      }
      request.set(option, Value::list_of(names));
    }
  }
  const Matrix rows = table_of(call, request).cells();
  const bool drops = result.setting("drop_incomplete") == "true";
  Digest digest;
  std::vector<int> used;
  const RowSource next = rows_of(rows);
  for (int i = 0; i < rows.rows(); ++i) {
    digest.add(next());
    const auto gaps = rows.row(i).array().isNaN();
    if (!(drops ? gaps.any() : gaps.all())) used.push_back(i);
  }
  const std::string known = result.setting("rows_hash");
  if (rows.cols() != count(variables) || used.empty() || (!known.empty() && known != digest.text()))
    throw Refusal("other-rows", "the table is not the one that was fitted, or has changed since");
  return {rows(used, Eigen::seqN(0, rows.cols())), {"observation", {}, {used.begin(), used.end()}}};
}

/// `densities` gives those of all the observations at one draw.
Value log_likelihood_of(const StoredDraws& draws, const Axis& observations, Host& host,
                        const std::function<Vector(std::int64_t)>& densities) {
  LabelledArray values{"", draws.axes(), {}};
  values.axes.push_back(observations);
  values.values.reserve(draws.size() * observations.size());
  Watch watch(host);
  for (std::int64_t draw = 0; draw < draws.size(); ++draw, watch.tell()) {
    const Vector own = densities(draw);
    values.values.insert(values.values.end(), own.begin(), own.end());
  }
  Value answer = Value::list();
  answer.set("log_likelihood", array_value(std::move(values)));
  return answer;
}

Value pointwise_of_curves(const Call& call, const OpenResult& result, const StoredDraws& draws) {
  const hdf5::Group& root = result.file.root();
  const LabelledArray stored = hdf5::read_labelled(root.group("summary"), "curve_data");
  const std::vector<double>& grid = stored.axes.at(1).values;
  const int p = count(draws.variables());
  const CurveData data = make_curve_data(
      Eigen::Map<const Matrix>(stored.values.data(), count(grid), stored.axes.front().size())
          .transpose(),
      grid, p, static_cast<int>(root.integer("order")));
  const Matrix splines = data.basis.evaluate(grid);
  const Matrix means = draws.parameter("coefficient_mean");
  const Matrix noise = draws.parameter("noise_variance");
  if (means.rows() != p || noise.rows() != 1)
    throw Refusal("damaged-file", result.name + ": /posterior is damaged");
  return log_likelihood_of(draws, stored.axes.front(), call.host, [&](std::int64_t draw) {
    return curve_log_densities(data.values, splines, {means.col(draw), draws.precision(draw)},
                               noise(draw));
  });
}

// With complete Gaussian rows the sampler integrates the mean out. Under its flat prior it is
// Normal(ȳ, (n K)⁻¹) given K, so it is drawn here.
Value pointwise_of_rows(const Call& call, const OpenResult& result, const StoredDraws& draws) {
  const std::vector<std::string> variables = draws.variables();
  const auto fitted = fitted_rows(call, result, variables);
  const Matrix& rows = fitted.first;
  const Matrix tails = draws.parameter("degrees_of_freedom");
  Matrix means = draws.parameter("mean");
  const bool draws_means = means.size() == 0 && result.setting("no_center") != "true";
  if (means.size() == 0) means.setZero(rows.cols(), draws.size());
  if (means.rows() != rows.cols() || (draws_means && rows.hasNaN()))
    throw Refusal("other-rows", "the table is not the one that was fitted");
  const Vector centre = rows.colwise().mean();
  Rng rng = Rng(kDefaultSeed).stream(result.setting("seed")).stream("mean");
  Value answer = log_likelihood_of(draws, fitted.second, call.host, [&](std::int64_t draw) {
    const Matrix precision = draws.precision(draw);
    if (draws_means) {
      means.col(draw) = centre + draw_normal(static_cast<double>(rows.rows()) * precision,
                                             Vector::Zero(rows.cols()), rng);
    }
    return row_log_densities(rows, {means.col(draw), precision,
                                    tails.size() > 0 ? std::optional(tails(draw)) : std::nullopt});
  });
  if (!draws_means) return answer;
  LabelledArray drawn{"", draws.axes(), {means.data(), means.data() + means.size()}};
  drawn.axes.push_back(variable_axis(variables));
  answer.set("mean", array_value(std::move(drawn)));
  return answer;
}

}  // namespace

Value pointwise(const Call& call) {
  const OpenResult result(call);
  const StoredDraws draws(result.file.root());
  if (result.setting("command") == "smooth") return pointwise_of_curves(call, result, draws);
  const std::string model = result.setting("model");
  const bool has_density =
      model == GaussianData::kRowModel.name || model == StudentData::kRowModel.name;
  constexpr std::array kTransforms{"clr",    "composition", "log",  "difference", "long",
                                   "levels", "subject",     "band", "trend",      "drop_repeated"};
  const bool is_transformed = std::ranges::any_of(kTransforms, [&](const char* name) {
    return !result.setting(name).empty() && result.setting(name) != "false";
  });
  if (call.frame.columns.empty() || !has_density || !result.setting("n").empty() ||
      is_transformed || result.setting("lags") == "1" ||
      result.file.root().has("summary/covariate_effect") ||
      result.file.root().has("summary/common_share"))
    return {};
  return pointwise_of_rows(call, result, draws);
}

Value covariance(const Call& call) {
  const OpenResult result(call);
  const std::string& network = result.view.network;
  if (network == kTemporalNetwork)
    throw Refusal("bad-setting", "a directed network has coefficients, and no covariance");
  const StoredDraws draws(result.file.root(), {},
                          network.empty() ? "posterior" : "networks/" + network + "/posterior");
  const std::vector<double> weights = draws.weights();
  RunningMean mean;
  Watch watch(call.host);
  for (std::int64_t draw = 0; draw < draws.size(); ++draw, watch.tell())
    mean.add(inverse(draws.precision(draw)), weights[draw]);
  return array_value(labelled("", square_axes("variable", draws.variables()), mean.mean()));
}

Value density(const Call& call) {
  const Request whole(use::kFit, front_end_of(call.language));
  const Matrix rows = table_of(call, whole).cells();
  const auto mean = argument_of(call, "mean").as<std::vector<double>>();
  const Argument precision = argument_of(call, "precision");
  const RowLaw law{Eigen::Map<const Vector>(mean.data(), count(mean)),
                   precision ? matrix_in(precision).symmetric() : Matrix(),
                   argument_of(call, "degrees_of_freedom").as<std::optional<double>>()};
  if (law.precision.rows() != rows.cols() || count(mean) != rows.cols())
    throw Refusal("bad-size",
                  fmt::format("the table must have {}", counted(count(mean), "column")));
  const Vector densities = row_log_densities(rows, law);
  return Value::of(std::vector(densities.begin(), densities.end()));
}

}  // namespace blockggm::bindings
