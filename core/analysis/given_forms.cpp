#include "core/analysis/given_forms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "core/base/finding.hpp"
#include "core/base/symmetry.hpp"
#include "core/base/words.hpp"

namespace blockggm {

Partition consecutive_groups(std::optional<int> size, const std::vector<int>& sizes,
                             int variables) {
  if (size) {
    if (*size >= 1 && variables % *size == 0)
      return Partition::from_sizes(std::vector<int>(variables / *size, *size));
    throw Refusal("bad-setting", "",
                  fmt::format("`group-size={}` does not divide the {}; give `group-sizes` or "
                              "`groups` for uneven groups",
                              *size, counted(variables, "variable")));
  }
  const auto total = std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0});
  if (total == variables) return Partition::from_sizes(sizes);
  throw Refusal("bad-setting", "",
                fmt::format("`group-sizes`: the groups cover {}, but there are {}",
                            counted(total, "variable"), variables));
}

Matrix symmetric_part(const Matrix& matrix, const std::string& source) {
  if (const auto cell = find_asymmetry(matrix)) {
    const auto [i, j] = *cell;
    throw InputError(
        fmt::format("{} is not symmetric: row {}, column {} has {}, but row {}, column {} has {}",
                    source, i + 1, j + 1, matrix(i, j), j + 1, i + 1, matrix(j, i)));
  }
  return 0.5 * matrix + 0.5 * matrix.transpose();
}

Graph graph_of_cells(Matrix cells, const std::string& source) {
  for (int i = 0; i < cells.rows(); ++i) {
    for (int j = 0; j < cells.cols(); ++j) {
      if (cells(i, j) == 0 || cells(i, j) == 1) continue;
      throw InputError(
          fmt::format("{}: row {}, column {} is {}, but an adjacency matrix has only 0 and 1",
                      source, i + 1, j + 1, cells(i, j)));
    }
  }
  if (cells.isUpperTriangular(0) || cells.isLowerTriangular(0)) {
    cells = cells.cwiseMax(cells.transpose()).eval();
  }
  return Graph::from_adjacency(symmetric_part(cells, source));
}

// R writes −1.5 as X.1.5, which is not guessed at.
std::optional<double> number_in_name(std::string name) {
  constexpr const char* kDigits = "0123456789";
  std::replace(name.begin(), name.end(), ',', '.');
  auto start = name.find_first_of(kDigits);
  if (start == std::string::npos || name.starts_with("X.")) return std::nullopt;
  const auto opens_number = [&](char mark) {
    return start > 0 && name[start - 1] == mark &&
           (start == 1 || std::isalpha(static_cast<unsigned char>(name[start - 2])) == 0);
  };
  if (opens_number('.')) --start;
  if (opens_number('-')) --start;
  double value = 0;
  const auto parsed = std::from_chars(name.data() + start, name.data() + name.size(), value);
  std::string_view unit = parsed.ptr;
  if (unit.ends_with("cm-1")) unit.remove_suffix(2);
  if (parsed.ec != std::errc() || unit.find_first_of(kDigits) != unit.npos) return std::nullopt;
  return value;
}

}  // namespace blockggm
