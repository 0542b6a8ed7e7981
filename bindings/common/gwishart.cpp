#include <atomic>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/sampling.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/table_view.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/analysis/given_forms.hpp"
#include "core/base/parallel.hpp"
#include "core/gwishart/constant.hpp"
#include "io/hdf5/labelled.hpp"

namespace blockggm::bindings {
namespace {

GWishart distribution_of(const TableView& adjacency, const DistributionRequest& request) {
  return {graph_of_cells(adjacency.square(), "the graph"), request.shape,
          inverse_scale_of(request.inverse_scale, request.shape, adjacency.names())};
}

std::vector<double> draw_matrices(const GWishart& distribution, const DrawRequest& request,
                                  Host& host) {
  const std::int64_t cells = distribution.inverse_scale.size();
  std::vector<double> all;
  all.reserve(request.draws * cells);
  std::atomic<std::int64_t> done = 0;
  const auto draw = [&](int /*item*/, int threads, const std::atomic<bool>& is_stopped) {
    const std::int64_t batch = threads * std::clamp<std::int64_t>(10'000 / cells, 1, 256);
    while (done < request.draws && !is_stopped) {
      const auto size = static_cast<int>(std::min(batch, request.draws - done));
      for (const Matrix& matrix : draw_gwishart(distribution, request.settings,
                                                fit_streams(request.seed), done, size, threads))
        all.insert(all.end(), matrix.data(), matrix.data() + cells);
      done += size;
    }
  };
  Watch watch(host, request.run.quiet);
  share_threads(1, threads_of(request.run), draw, [&] { watch.tell(done, request.draws); });
  return all;
}

}  // namespace

Value gwishart(const Call& call) {
  const auto request = read_request<DrawRequest>(call.arguments);
  check_count("draws", request.draws, 1, std::numeric_limits<int>::max());
  check_count("sweeps", request.settings.sweeps, 1, std::numeric_limits<int>::max());
  if (request.settings.tolerance <= 0)
    throw Refusal("bad-setting", "", "`tolerance` must be above 0");
  check_output(request.run);
  const TableView table(call);
  LabelledArray draws{"precision", square_axes("variable", table.names()),
                      draw_matrices(distribution_of(table, request), request, call.host)};
  draws.axes.insert(draws.axes.begin(), numbered_axis("draw", request.draws));
  if (!request.run.output.empty()) {
    result_image(call, request.run, Value::list(), [&](const hdf5::Group& root) {
      hdf5::ArrayWriter(root.make_group("draws")).write(draws.name, draws.axes, draws.values);
    });
  }
  return array_value(std::move(draws));
}

Value log_constant(const Call& call) {
  const auto request = read_request<ConstantRequest>(call.arguments);
  check_count("constant-samples", request.samples, 2, std::numeric_limits<int>::max());
  Rng rng = constant_stream(request.seed);
  Watch watch(call.host);
  const LogConstant constant = log_normalising_constant(
      distribution_of(TableView(call), request), request.samples, rng, [&] { watch.tell(); });
  if (const auto finding = review(constant)) call.host.warn(finding_value(*finding, call.language));
  Value answer = Value::list();
  answer.set("value", Value::real(constant.value))
      .set("standard_error", Value::real(constant.standard_error));
  return answer;
}

}  // namespace blockggm::bindings
