#include <atomic>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/base/parallel.hpp"
#include "core/gwishart/constant.hpp"
#include "core/request/pose.hpp"
#include "io/hdf5/labelled.hpp"

namespace blockggm::bindings {
namespace {

std::pair<GWishart, std::vector<std::string>> distribution_of(const Call& call, Request& request) {
  FrameTable table = table_of(call, request, "the graph");
  Findings findings;
  auto named = pose_gwishart(request, table, findings);
  for (const Finding& finding : findings) call.host.warn(finding_value(finding, call.language));
  return named;
}

std::vector<double> draw_matrices(const GWishart& distribution, const Request& request,
                                  Host& host) {
  const std::int64_t draws = request.get<int>("draws");
  const auto settings = request.filled<DrawSettings>();
  const Rng streams = fit_streams(request.get<std::uint64_t>("seed"));
  const std::int64_t cells = distribution.inverse_scale.size();
  std::vector<double> all;
  all.reserve(draws * cells);
  std::atomic<std::int64_t> done = 0;
  const auto draw = [&](int /*item*/, int threads, const std::atomic<bool>& is_stopped) {
    const std::int64_t batch = threads * std::clamp<std::int64_t>(10'000 / cells, 1, 256);
    while (done < draws && !is_stopped) {
      const auto size = static_cast<int>(std::min(batch, draws - done));
      for (const Matrix& matrix :
           draw_gwishart(distribution, settings, streams, done, size, threads))
        all.insert(all.end(), matrix.data(), matrix.data() + cells);
      done += size;
    }
  };
  Watch watch(host, request.has("quiet"));
  share_threads(1, threads_of(request), draw, [&] { watch.tell(done, draws); });
  return all;
}

}  // namespace

Value gwishart(const Call& call) {
  Request request = request_of(call, use::kGwishart);
  check_output(request);
  const auto [distribution, variables] = distribution_of(call, request);
  LabelledArray draws{"precision", square_axes("variable", variables),
                      draw_matrices(distribution, request, call.host)};
  draws.axes.insert(draws.axes.begin(), numbered_axis("draw", request.get<int>("draws")));
  if (request.has("output")) {
    result_image(call, request, [&](const hdf5::Group& root) {
      hdf5::ArrayBundle()
          .add(draws.name, draws.axes, draws.values)
          .write_to(root.make_group("draws"));
    });
  }
  return array_value(std::move(draws));
}

Value log_constant(const Call& call) {
  Request request = request_of(call, use::kConstant);
  Rng rng = constant_stream(request.get<std::uint64_t>("seed"));
  Watch watch(call.host);
  const LogConstant constant =
      log_normalising_constant(distribution_of(call, request).first,
                               request.get<int>("constant-samples"), rng, [&] { watch.tell(); });
  if (const auto finding = review(constant)) call.host.warn(finding_value(*finding, call.language));
  Value answer = Value::list();
  answer.set("value", Value::real(constant.value))
      .set("standard_error", Value::real(constant.standard_error));
  return answer;
}

}  // namespace blockggm::bindings
