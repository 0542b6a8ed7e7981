#include "core/request/labelled_matrix.hpp"

#include <fmt/format.h>

#include "core/base/symmetry.hpp"
#include "core/base/words.hpp"
#include "core/model/problem.hpp"
#include "core/table/names.hpp"

namespace blockggm {
namespace {

/// Such as V1, V2, ... or 0, 1, ...
bool only_count(const std::vector<std::string>& labels) {
  const double first = number_in_name(labels.front()).value_or(2);
  for (int j = 0; j < count(labels); ++j) {
    if (first > 1 || number_in_name(labels[j]) != first + j) return false;
  }
  return true;
}

}  // namespace

std::vector<std::string> LabelledMatrix::names() const {
  if (columns.empty() && rows.empty()) return numbered_variables(static_cast<int>(values.rows()));
  return columns.empty() ? rows : columns;
}

Matrix LabelledMatrix::symmetric() const {
  if (const auto cell = find_asymmetry(values)) {
    const auto [i, j] = *cell;
    throw Refusal(
        "bad-matrix",
        fmt::format("{} is not symmetric: row {}, column {} has {}, but row {}, column {} has {}",
                    source, i + 1, j + 1, values(i, j), j + 1, i + 1, values(j, i)));
  }
  return 0.5 * values + 0.5 * values.transpose();
}

Matrix LabelledMatrix::over(const std::vector<std::string>& wanted, const std::string& kind,
                            Findings& findings) const {
  if (values.rows() != count(wanted)) {
    throw Refusal("bad-matrix",
                  fmt::format("{0} is {1} by {1}, but must have a row and a column for each of {2}",
                              source, values.rows(), counted(count(wanted), kind)));
  }
  if (columns.empty() && rows.empty()) return symmetric();
  const auto order_among = [&](const std::vector<std::string>& labels) {
    NameOrder order(wanted, labels);
    if (order.absent.empty() || order.positions.empty()) return std::move(order.positions);
    throw Refusal("bad-matrix", fmt::format("{} names some of the {}s, but lacks {}", source, kind,
                                            listed_in_quotes(order.absent)));
  };
  const std::vector<int> across = order_among(columns);
  const std::vector<int> down = order_among(rows);
  if (!across.empty() || !down.empty()) {
    return LabelledMatrix{source,
                          values(down.empty() ? across : down, across.empty() ? down : across)}
        .symmetric();
  }
  const std::string text = fmt::format(
      "{}: its names are not those of the {}s, so it is read by position", source, kind);
  findings.push_back(only_count(names())
                         ? warning("unmatched-matrix", text)
                         : doubt("unmatched-matrix", text, "give it their names, or none at all"));
  return symmetric();
}

Graph LabelledMatrix::graph() const {
  for (int i = 0; i < values.rows(); ++i) {
    for (int j = 0; j < values.cols(); ++j) {
      if (values(i, j) == 0 || values(i, j) == 1) continue;
      throw Refusal("bad-matrix",
                    fmt::format("{}: row {}, column {} is {}, but an adjacency matrix has only 0 "
                                "and 1",
                                source, i + 1, j + 1, values(i, j)));
    }
  }
  const bool is_half = values.isUpperTriangular(0) || values.isLowerTriangular(0);
  return Graph::from_adjacency(is_half ? values.cwiseMax(values.transpose()).eval() : symmetric());
}

LabelledMatrix matrix_in(const Argument& given) {
  const Value& value = *given.value;
  if (value.is_text()) given.fail("files are not read here, so give the matrix itself");
  const bool is_nested = !value.items.empty() && value.items.front().is_list();
  if (value.shape.size() != 2 && !is_nested) given.expect("a square matrix");
  const std::int64_t size = is_nested ? count(value.items) : value.shape.front();
  std::vector<double> cells = value.numbers;
  for (const Value& item : value.items) {
    const auto row = Argument{given.name, &item}.as<std::vector<double>>();
    if (count(row) != size) given.expect("a square matrix");
    cells.insert(cells.end(), row.begin(), row.end());
  }
  if (std::ssize(cells) != size * size) given.fail("the matrix is not square");
  const Eigen::Map<const Matrix> transposed(cells.data(), size, size);
  if (!transposed.allFinite()) given.fail("the matrix has a missing or infinite cell");
  return {given.name, transposed.transpose(), value.column_names, value.names};
}

}  // namespace blockggm
