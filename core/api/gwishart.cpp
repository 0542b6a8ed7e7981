#include <fmt/format.h>

#include <utility>

#include "core/api/conversions.hpp"
#include "core/gwishart/constant.hpp"
#include "core/gwishart/draws.hpp"

namespace blockggm {
namespace {

GWishart distribution_on(const DenseMatrix& adjacency, const GWishartParameters& parameters) {
  return {Graph::from_adjacency(symmetric_from_dense(adjacency, "the adjacency matrix")),
          parameters.shape, inverse_scale_of(parameters, adjacency.rows)};
}

void require_at_least(int value, int least, std::string_view name) {
  if (value >= least) return;
  throw InputError(fmt::format("{} must be at least {}, not {}", name, least, value));
}

}  // namespace

std::vector<DenseMatrix> v1::sample_gwishart(const DenseMatrix& adjacency,
                                             const GWishartParameters& parameters, int draws,
                                             std::uint64_t seed, int threads) {
  require_at_least(draws, 0, "draws");
  require_at_least(threads, 1, "threads");
  std::vector<DenseMatrix> result;
  result.reserve(draws);
  for (Matrix& draw : draw_gwishart(distribution_on(adjacency, parameters), {}, fit_streams(seed),
                                    0, draws, threads)) {
    result.push_back(to_dense(std::exchange(draw, {})));
  }
  return result;
}

MonteCarloEstimate v1::gwishart_log_constant(const DenseMatrix& adjacency,
                                             const GWishartParameters& parameters, int samples,
                                             std::uint64_t seed) {
  require_at_least(samples, 2, "samples");
  Rng rng = constant_stream(seed);
  const LogConstant constant =
      log_normalising_constant(distribution_on(adjacency, parameters), samples, rng);
  return {constant.value, constant.standard_error};
}

}  // namespace blockggm
