// Microbenchmarks of the inner loops.

#include <benchmark/benchmark.h>

#include "core/gwishart/draws.hpp"
#include "core/sampler/path.hpp"

namespace blockggm {
namespace {

/// A posterior for p variables in groups of 5, each joined to itself and three others.
struct SparsePosterior {
  explicit SparsePosterior(int p)
      : partition(Partition::from_sizes(std::vector(p / 5, 5))),
        graph(partition),
        precision(503, 501 * Matrix::Identity(p, p)),
        patch(p) {
    const int groups = partition.groups();
    for (int group = 0; group < groups; ++group) {
      for (const int step : {0, 1, groups / 2}) {
        graph.set(partition.block_between(group, (group + step) % groups), true);
      }
    }
    gibbs_sweep(precision, graph.expanded(), patch, rng);
  }

  Partition partition;
  BlockGraph graph;
  Precision precision;
  Patch patch;
  Rng rng;
};

/// Takes the instruction set from the second argument: 0 is the best that the processor has.
bool choose_kernels(benchmark::State& state) {
  const auto tables = supported_kernels();
  if (state.range(1) >= count(tables)) {
    state.SkipWithError("this processor has fewer instruction sets");
    return false;
  }
  use_kernels(*tables[state.range(1)]);
  state.SetLabel(kernels().name);
  return true;
}

void column_update(benchmark::State& state) {
  if (!choose_kernels(state)) return;
  const int p = static_cast<int>(state.range(0));
  SparsePosterior posterior(p);
  while (state.KeepRunningBatch(p)) {
    gibbs_sweep(posterior.precision, posterior.graph.expanded(), posterior.patch, posterior.rng);
  }
  // The factorisation, two triangular solves, v, and the rank-two update of Σ.
  const double d = count(posterior.graph.expanded().neighbours(0)) + 1;
  state.counters["flops"] = {d * d * d / 3 + 2 * d * d + 2 * p * d + 4.0 * p * p,
                             benchmark::Counter::kIsIterationInvariantRate};
}
BENCHMARK(column_update)->ArgsProduct({{40, 100, 400, 1000}, {0}})->Args({40, 1})->Args({40, 2});

void rejected_path_move(benchmark::State& state) {
  if (!choose_kernels(state)) return;
  SparsePosterior posterior(static_cast<int>(state.range(0)));
  BlockPath path;
  while (state.KeepRunning()) {
    const int block = posterior.rng.below(count(posterior.partition.blocks()));
    path.open(posterior.graph, posterior.precision, {&block, 1}, {}, posterior.patch);
    benchmark::DoNotOptimize(path.walk(posterior.patch, block, posterior.rng));
  }
}
BENCHMARK(rejected_path_move)->ArgsProduct({{40, 100, 400, 1000}, {0}});

/// A product that stays in registers and the first-level cache: the core's peak arithmetic rate.
void peak_arithmetic(benchmark::State& state) {
  if (!choose_kernels(state)) return;
  PaddedMatrix a(40, 96);
  PaddedMatrix b(96, 8);
  PaddedMatrix c(40, 8);
  while (state.KeepRunning()) add_product(c.view(), a.view(), b.view());
  state.counters["flops"] = {2.0 * 40 * 96 * 8, benchmark::Counter::kIsIterationInvariantRate};
}
BENCHMARK(peak_arithmetic)->Args({0, 0});

}  // namespace
}  // namespace blockggm
