#include <blockggm/blockggm.hpp>
#include <iostream>

int main() {
  // The scatter matrix of 100 rows in which only the first two variables depend on each other.
  const blockggm::DenseMatrix scatter{3, 3, {100, 80, 0, 80, 100, 0, 0, 0, 100}};
  blockggm::FitOptions options;
  options.groups = {"pair", "pair", "single"};
  options.burn_in = 50;
  options.iterations = 200;
  const blockggm::FitResult result = blockggm::fit_scatter(scatter, 100, options);
  std::cout << "within the pair: " << result.block_probability(0, 0)
            << "\nbetween the groups: " << result.block_probability(0, 1) << '\n';
  return result.graph(0, 1) == 1 && result.graph(0, 2) == 0 ? 0 : 1;
}
