// Runs chains with all of a problem's moves, and then with each switched off. moves.R feeds it:
//
//     chains  burn-in  iterations  whole|sparse  θ or 0  n  p  each variable's group  U
//
// It prints a line for each chain: what was off, the CPU seconds, and the blocks' probabilities.
// Arguments, if any, keep it to those moves.

#include <algorithm>
#include <ctime>
#include <iostream>

#include "core/chain/inclusion.hpp"
#include "core/chain/samplers.hpp"

namespace blockggm {
namespace {

const std::vector<std::pair<std::string, bool Moves::*>> kSwitches{
    {"shift", &Moves::shift},
    {"swap", &Moves::swap},
    {"clique", &Moves::clique},
    {"local_shift", &Moves::local_shift},
    {"junction", &Moves::junction},
    {"regraft", &Moves::regraft},
    {"relocation", &Moves::relocation},
    {"pair", &Moves::pair},
    {"link_path", &Moves::link_path},
    {"link_swap", &Moves::link_swap},
    {"over_relaxation", &Moves::over_relaxation},
    {"climb", &Moves::climb},
    {"warm_up", &Moves::warm_up}};

template <class T>
T next() {
  T value{};
  std::cin >> value;
  return value;
}

Problem read_problem() {
  const auto block_prior = next<std::string>();
  const auto theta = next<double>();
  const auto n = next<double>();
  std::vector<std::string> labels(next<int>());
  std::ranges::generate(labels, next<std::string>);
  Matrix scatter(labels.size(), labels.size());
  std::generate_n(scatter.data(), scatter.size(), next<double>);
  Problem problem = make_problem(GaussianData{scatter, n}, Partition::from_labels(labels));
  if (theta > 0) problem.graph_prior = GraphPrior::bernoulli(theta);
  set_block_prior(problem, block_prior, {});
  return problem;
}

void measure(const std::vector<std::string>& wanted) {
  const auto chains = next<int>();
  const auto burn_in = next<int>();
  const auto iterations = next<int>();
  const Problem problem = read_problem();
  const auto model = make_model(problem);
  const auto run = [&](const std::string& name, const Moves& moves) {
    for (int index = 0; index < chains; ++index) {
      const std::clock_t start = std::clock();
      const Rng rng = Rng(1).stream(name).stream(index);
      const auto sampler = make_sampler({problem, *model, {}, burn_in, rng, index}, moves);
      InclusionTally tally(count(problem.partition.blocks()));
      for (int k = -burn_in; k < iterations; ++k) {
        const StepReport& report = sampler->step(1);
        if (k >= 0) tally.add(sampler->graph().indicators(), 1, report.attempts, report.edges);
      }
      std::cout << name << ' ' << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      const auto estimate = InclusionTally::estimate(std::array{&std::as_const(tally)});
      for (const double probability : estimate.probability) std::cout << ' ' << probability;
      std::cout << '\n';
    }
  };
  run("none", {});
  run("none_again", {});
  const Moves planned = plan_moves(problem, problem.shape + model->degrees());
  for (const auto& [name, is_on] : kSwitches) {
    if (!(planned.*is_on) || (!wanted.empty() && std::ranges::count(wanted, name) == 0)) continue;
    Moves moves;
    moves.*is_on = false;
    run(name, moves);
  }
}

}  // namespace
}  // namespace blockggm

int main(int count, char** arguments) {
  std::cin.exceptions(std::ios::failbit);
  try {
    blockggm::measure({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
