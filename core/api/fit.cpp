#include "core/api/conversions.hpp"
#include "core/request/frame_table.hpp"
#include "core/request/pose.hpp"

namespace blockggm {
namespace {

/// `adapt` adds to the request what the function's own arguments say.
FitResult fit_table(const DenseMatrix& cells, const std::string& name, const FitOptions& options,
                    Uses use, const std::function<void(Request&)>& adapt) {
  Observer observer;
  if (options.progress) {
    observer = [&](const ChainProgress& now) {
      return options.progress({now.done, now.likely, now.most});
    };
  }
  try {
    return in_members_words([&] {
      Request request = to_request(options, use);
      adapt(request);
      request.check();
      DataFrame frame = to_frame(cells, name);
      const int p = use == use::kFit ? cells.columns : request.get<int>("basis");
      const auto variables = options.variables.empty() ? numbered_variables(p) : options.variables;
      if (count(variables) != p || !repeated_among(variables).empty()) {
        throw Refusal("repeated-name",
                      fmt::format("there are {} variables, and each needs a name of its own", p));
      }
      if (use == use::kFit) frame.column_names = variables;
      FrameTable table(frame, request, name);
      table.most_variables = std::numeric_limits<int>::max();
      Findings findings;
      auto [spec, data] = use == use::kFit ? pose(request, table, findings)
                                           : pose_curves(request, table, findings, variables);
      spec.findings = std::move(findings);
      return to_fit_result(analyse(spec, std::move(data), options.threads, observer));
    });
  } catch (const RunInterrupted& interruption) {
    throw FitInterrupted(interruption.what());
  }
}

}  // namespace

FitResult v1::fit(const DenseMatrix& rows, const FitOptions& options) {
  return fit_table(rows, "the table", options, use::kFit, [](Request& /*request*/) {});
}

FitResult v1::fit_scatter(const DenseMatrix& scatter, double n, const FitOptions& options) {
  return fit_table(scatter, "the scatter matrix", options, use::kFit, [n](Request& request) {
    if (!request.is_settled("scatter")) request.write("scatter", "");
    request.set("n", Value::real(n));
  });
}

FitResult v1::fit_curves(const DenseMatrix& curves, const std::vector<double>& grid,
                         const CurveOptions& curve_options, const FitOptions& options) {
  return fit_table(curves, "the table of curves", options, use::kSmooth, [&](Request& request) {
    request.fill_from(Request(use::kSmooth, request.front_end())
                          .set("grid", Value::list_of(grid))
                          .set("basis", Value::whole(curve_options.basis))
                          .set("order", Value::whole(curve_options.order))
                          .set("mean-variance", Value::real(curve_options.mean_variance))
                          .set("noise-shape", Value::real(curve_options.noise_shape))
                          .set("noise-rate", Value::real(curve_options.noise_rate)));
  });
}

}  // namespace blockggm
