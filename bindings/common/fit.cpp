#include "bindings/common/commands.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/base/digest.hpp"
#include "core/request/pose.hpp"
#include "core/request/settings.hpp"
#include "io/result/write.hpp"

namespace blockggm::bindings {

Value fit(const Call& call) {
  const bool has_curves = call.command == "smooth";
  Request request = request_of(call, has_curves ? use::kSmooth : use::kFit);
  check_output(request);
  FrameTable table = table_of(call, request, request.has("n") ? "the matrix" : "the table");
  Findings findings;
  auto [spec, data] =
      has_curves ? pose_curves(request, table, findings) : pose(request, table, findings);
  spec.findings = std::move(findings);
  if (auto* rows = std::get_if<RowSource>(&data)) {
    // By this digest a table is later known to be the one that was fitted.
    *rows = [&request, next = std::move(*rows), digest = Digest()]() mutable {
      const std::span<const double> row = next();
      digest.add(row);
      if (row.empty()) request.settle("rows-hash", digest.text());
      return row;
    };
  }

  const auto brief = [&](const Findings& found, const Sampling& sampling) {
    for (const auto& [name, value] : chain_settings(sampling.settings)) request.settle(name, value);
    for (const Finding& finding : found) {
      if (finding.level != Finding::Level::kNote)
        call.host.warn(finding_value(finding, call.language));
    }
  };
  Watch watch(call.host, request.has("quiet"));
  const auto observe = [&watch](const ChainProgress& progress) {
    watch.tell(progress.done, progress.likely);
    return true;
  };
  const Result result = analyse(spec, std::move(data), threads_of(request), observe, brief);
  request.settle("block-prior", result.problem.block_prior);
  request.settle("iterations", std::to_string(result.chains.front().iterations));
  return result_image(call, request, [&](const hdf5::Group& root) {
    write_fit(root, result, wording_of(call.language));
  });
}

}  // namespace blockggm::bindings
