#pragma once

#include <set>

#include "core/request/data_table.hpp"
#include "core/request/frame.hpp"
#include "core/request/request.hpp"
#include "core/table/levels.hpp"
#include "core/table/long_form.hpp"

namespace blockggm {

/// A table in memory. It copies no cells.
///
/// Its covariates are a list of `columns`, with `rows` and `data_rows` if they are to be matched by
/// those names. With `in_data` they are columns of the frame too, and so are no variables.
class FrameTable : public DataTable {
 public:
  /// `frame` and `request` must outlive this. `tick` is called now and then during a pass, and may
  /// throw to end it.
  FrameTable(const DataFrame& frame, const Request& request, std::string name = "the table",
             std::function<void()> tick = {});

  std::string name() const override { return name_; }
  std::shared_ptr<const RowPlaces> places() const override;
  TableVariables open(const VariableChoice& choice) override;
  RowSource rows(const std::vector<int>& positions) override;
  std::vector<std::string> distinct_names(const std::vector<int>& positions) override;
  std::optional<std::string> find_row(
      const std::function<bool(const std::string&)>& is_sought) override;
  CovariateColumns covariates() override;
  CovariateColumns keys() override;
  std::vector<std::string> row_labels() const override {
    return is_transposed_ ? frame_->column_names : frame_->row_names;
  }
  void read_long(const Argument& columns, const LongRowSink& take) override;
  LabelledMatrix square() override;
  std::vector<std::string> unused_names() const override;
  CurveTable curves() override;
  GroupListing groups(const Argument& given, const std::vector<std::string>& splines) override;

  /// All the observations of the chosen variables.
  Matrix cells() const;

 private:
  RowSource rows_of_variables(std::vector<int> variables) const;
  double cell(std::int64_t row, int variable) const;
  void check_numbers(const std::vector<int>& variables) const;
  /// The variables that `select` or `drop` names. In a transposed table, a name that fits none of
  /// them may fit observations, which are added to `columns`.
  std::vector<int> find_variables(const Argument& list, std::set<int>& columns) const;
  void choose_variables();
  /// Of the observations of a transposed table, if they have any.
  std::vector<std::string> observation_names() const;
  LongForm long_form() const;
  /// Of cells that are read as values, though their labels say that they are no answer.
  std::optional<Finding> doubt_of_labels() const;
  /// Makes the labels of column `j` numbers, if they are ordered answers.
  void read_answers(int j, const AnswerLevels& levels);
  /// The marks in `na` for a column of this name.
  std::vector<Argument> missing_marks(const std::string& column) const;
  /// Those of them that are numbers.
  std::vector<double> missing_codes(const std::string& column) const;

  const DataFrame* frame_;
  const Request* request_;
  std::string name_;
  std::function<void()> tick_;
  bool is_transposed_;
  bool has_names_ = false;
  std::int64_t rows_ = 0;
  std::vector<int> observations_;  // The columns that are, if it is transposed.
  Heading heading_;
  std::vector<int> keys_;
  std::vector<std::vector<double>> missing_codes_;  // Of each variable, or none at all.
  std::vector<std::vector<double>> answers_;  // Of each column: the value of each label, or none.
  std::vector<std::string> holds_;            // Of each column, once its answers are read.
  std::vector<std::string> long_rows_;        // The observation of each row of a long table.
};

}  // namespace blockggm
