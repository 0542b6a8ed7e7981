#include "io/result/stored_factors.hpp"

#include <algorithm>

namespace blockggm {

std::optional<StoredFactors> read_factors(const hdf5::Group& group,
                                          const std::vector<std::string>& variables) {
  if (!group.has("factor_count_probability")) return std::nullopt;
  const Axis variable = variable_axis(variables);
  StoredFactors factors{group.dataset("factor_count_probability").read<double>(),
                        read_reals(group, "common_share", {variable}), Matrix(count(variables), 0)};
  const auto likeliest =
      std::ranges::max_element(factors.count_probability) - factors.count_probability.begin();
  if (likeliest > 0)
    factors.loadings =
        read_reals(group, "factor_loading", {variable, numbered_axis("factor", likeliest)});
  return factors;
}

}  // namespace blockggm
