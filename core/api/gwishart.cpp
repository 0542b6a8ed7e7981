#include "core/api/conversions.hpp"
#include "core/gwishart/constant.hpp"
#include "core/gwishart/draws.hpp"
#include "core/request/frame_table.hpp"
#include "core/request/pose.hpp"

namespace blockggm {
namespace {

/// Here any cell that is not zero is an edge, and both triangles must have it.
GWishart distribution_on(DenseMatrix adjacency, Request& request) {
  const std::string name = "the adjacency matrix";
  const Value given = to_value(adjacency, name);
  const Matrix symmetric = matrix_in({name, &given}).symmetric();
  adjacency = to_dense(Graph::from_adjacency(symmetric).adjacency());
  const DataFrame frame = to_frame(adjacency, name);
  FrameTable table(frame, request, name);
  table.most_variables = std::numeric_limits<int>::max();
  Findings findings;
  return pose_gwishart(request, table, findings).first;
}

}  // namespace

std::vector<DenseMatrix> v1::sample_gwishart(const DenseMatrix& adjacency,
                                             const GWishartParameters& parameters, int draws,
                                             std::uint64_t seed, int threads) {
  return in_members_words([&] {
    check_count("draws", draws, 0, std::numeric_limits<int>::max());
    check_count("threads", threads, 1, std::numeric_limits<int>::max());
    Request request = to_request(parameters, use::kGwishart);
    std::vector<DenseMatrix> result;
    result.reserve(draws);
    for (Matrix& draw : draw_gwishart(distribution_on(adjacency, request), {}, fit_streams(seed), 0,
                                      draws, threads)) {
      result.push_back(to_dense(std::exchange(draw, {})));
    }
    return result;
  });
}

MonteCarloEstimate v1::gwishart_log_constant(const DenseMatrix& adjacency,
                                             const GWishartParameters& parameters, int samples,
                                             std::uint64_t seed) {
  return in_members_words([&] {
    Request request = to_request(parameters, use::kConstant);
    request.set("constant-samples", Value::whole(samples));
    Rng rng = constant_stream(seed);
    const LogConstant constant =
        log_normalising_constant(distribution_on(adjacency, request), samples, rng);
    return MonteCarloEstimate{constant.value, constant.standard_error};
  });
}

}  // namespace blockggm
