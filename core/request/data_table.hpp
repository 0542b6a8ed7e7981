#pragma once

#include "core/analysis/most_variable.hpp"
#include "core/analysis/prepare.hpp"
#include "core/request/labelled_matrix.hpp"
#include "core/request/listed_groups.hpp"
#include "core/request/request.hpp"
#include "core/table/limits.hpp"

namespace blockggm {

/// Which variables are of use, besides what `select` and `drop` say. A table that has to hold its
/// variables may leave the others out as it reads.
struct VariableChoice {
  std::function<bool(const std::string&)> is_wanted;  ///< Without it, all are.
  std::optional<int> most_variable;                   ///< Of those wanted.
  /// Whether one that is present in this share of the observations is kept. Without it, all are.
  std::function<bool(const std::string&, double)> is_prevalent{};
  FittedSpread spread{};  ///< An empty one, of the kind that tells the most variable.
};

/// Whether a cell is neither zero nor missing.
inline bool is_present(double value) {
  return std::abs(value) > 0;
}

/// Takes a row of a long table: the labels of its observation and variable, its value and its
/// place.
using LongRowSink = std::function<void(const std::string& observation, const std::string& variable,
                                       double value, std::int64_t place)>;

/// The variables of a table of observations.
struct TableVariables {
  std::vector<std::string> labels;  ///< Of those that are chosen. They may repeat.
  std::vector<std::string> unused;
  /// A clause that tells why its rows seem to be the variables, unless the user said what they are.
  std::string sign_of_variables_in_rows{};
  bool is_transposed = false;
  std::vector<std::string> observations{};  ///< Their names, if it is transposed.
  Findings findings{};                      ///< On them, unless the table tells its own.
};

/// Curves, one a row, with what their table says of the grid.
struct CurveTable {
  Matrix values;
  std::vector<std::string> names;    ///< Of the curves, or none.
  std::vector<std::string> columns;  ///< Empty if they have no names.
  /// The number that each column's name gives, or else its place.
  std::vector<std::optional<double>> points;
  std::vector<std::string> text_columns{};  ///< Those that were not read.
  std::string grid_column{};  ///< One that looks like the grid of curves that run down the others.
  bool is_transposed = false;
};

/// Those of `subject`, `day` and `time` that are given, in that order.
inline std::vector<Argument> key_arguments(const Request& request) {
  std::vector<Argument> given;
  for (const char* name : {"subject", "day", "time"}) {
    if (request.has(name)) given.push_back(request[name]);
  }
  return given;
}

/// Whether the order of the table's own rows is taken for that of time.
inline bool needs_time_order(const Request& request) {
  return (request.has("difference") || request.has("lags") || request.has("band")) &&
         key_arguments(request).empty();
}

/// A user's table, with a request's `select`, `drop`, `na` and `transpose` applied. Files, data
/// frames and simulations all come as one. It is read in one of four ways: as observations, as a
/// long table, as a square matrix, or as curves. Everything throws Refusal, naming the place and
/// the cause.
class DataTable {
 public:
  virtual ~DataTable() = default;

  /// What messages call it.
  virtual std::string name() const = 0;
  /// How findings refer to its observations or curves, once it is open.
  virtual std::shared_ptr<const RowPlaces> places() const = 0;

  /// Opens it as observations. The next six go with this.
  virtual TableVariables open(const VariableChoice& choice) = 0;
  /// A pass over the labels at these `positions`, which increase. To find the prevalent and the
  /// most variable there are further passes, over some of the same. The table must outlive it.
  virtual RowSource rows(const std::vector<int>& positions) = 0;
  /// The labels at these positions, as distinct names.
  virtual std::vector<std::string> distinct_names(const std::vector<int>& positions) = 0;
  /// The name of the first row that `is_sought`, if any. No pass may follow.
  virtual std::optional<std::string> find_row(
      const std::function<bool(const std::string&)>& is_sought) = 0;
  /// Those that the request asks for, once the rows have been read.
  virtual CovariateColumns covariates() = 0;
  /// The same for the columns of key_arguments(), which are no variables.
  virtual CovariateColumns keys() = 0;
  /// The same for the names of the rows, or of the first of them, if the request
  /// needs_time_order().
  virtual std::vector<std::string> row_labels() const = 0;

  /// Passes over the three `columns` of a long table, to which `select` and `drop` do not apply.
  /// Its covariates and keys then have a cell for each of these rows.
  virtual void read_long(const Argument& columns, const LongRowSink& take) = 0;

  /// It has no missing cell, and its rows are in the order of its columns.
  virtual LabelledMatrix square() = 0;
  /// The names of the variables that square() left out.
  virtual std::vector<std::string> unused_names() const = 0;

  virtual CurveTable curves() = 0;

  // What options give beside the table: files that go with a file, and otherwise values.

  /// The groups of the table's variables, or of the `splines` if there are any.
  virtual GroupListing groups(const Argument& given, const std::vector<std::string>& splines) = 0;
  virtual LabelledMatrix matrix(const Argument& given) { return matrix_in(given); }
  virtual std::vector<double> numbers(const Argument& given) {
    return given.as<std::vector<double>>();
  }

  int most_variables = kMaxVariables;
  /// Of the rows that a model needs one by one.
  std::size_t most_cells = std::numeric_limits<std::size_t>::max();
};

}  // namespace blockggm
