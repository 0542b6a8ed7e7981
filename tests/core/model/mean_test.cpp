// A mean term that no noise has heard of, which draws its own unknowns as the means of subjects
// would.

#include "core/base/linear_algebra.hpp"
#include "tests/core/model/calibration.hpp"

namespace blockggm {
namespace {

constexpr int kRowsOfSubject = 4;

/// Each run of kRowsOfSubject rows shares an offset from Normal(0, I).
class SubjectOffsets final : public MeanTerm {
 public:
  SubjectOffsets(int rows, int variables)
      : offsets_(Matrix::Zero(rows / kRowsOfSubject, variables)) {
    subjects_.size = rows / kRowsOfSubject;
    for (int i = 0; i < rows; ++i) subjects_.of_row.push_back(i / kRowsOfSubject);
  }

  void add_to(RowsRef& rows, double factor) const override {
    subjects_.add_to(rows, offsets_, factor);
  }

  bool update(TermStep& step, Rng& rng) override {
    add_to(step.residuals, 1);
    const Matrix sums = subjects_.sums(step.residuals, step.weights);
    const Vector sizes = subjects_.sizes(step.weights);
    const Matrix identity = Matrix::Identity(sums.cols(), sums.cols());
    for (int s = 0; s < subjects_.size; ++s) {
      offsets_.row(s) = draw_normal(identity + sizes[s] * step.precision,
                                    multiply(step.precision, sums.row(s).transpose()), rng);
    }
    add_to(step.residuals, -1);
    return false;
  }

 private:
  Levels subjects_;
  Matrix offsets_;
};

/// Given K, the offsets take up all that rows of one subject share, so the noise's scatter matrix
/// is that of Normal(0, K⁻¹) rows.
TEST(MeanTerms, OneThatDrawsItselfWorksWithGapsAndWeights) {
  constexpr int kRows = 24;
  const Matrix precision{{2, -1}, {-1, 2}};
  Problem problem = make_problem({}, Partition::from_sizes({2}));
  problem.shape = 1e9;  // With this D it holds the scale of K, which Student's rows redraw.
  problem.inverse_scale = problem.shape * inverse(precision);
  for (const bool is_student : {false, true}) {
    test::expect_zero_means(1000, [&](int replicate) {
      Rng rng = Rng(91).stream(replicate);
      Matrix table = normal_rows(kRows, precision, rng);
      const double tails = 1 + 10 * rng.gamma(2);
      for (int i = 0; is_student && i < kRows; ++i)
        table.row(i) /= std::sqrt(2 * rng.gamma(tails / 2) / tails);
      for (int first = 0; first < kRows; first += kRowsOfSubject)
        table.middleRows(first, kRowsOfSubject).rowwise() += standard_normals(1, 2, rng).row(0);
      hide_cells(table, 0.1, rng);
      Mean mean(2);
      mean.add(std::make_unique<SubjectOffsets>(kRows, 2));
      const StudentData student{table, {}};
      const AdjustedData gaussian{table};
      const auto model = is_student ? student.make_model(problem, std::move(mean))
                                    : gaussian.make_model(problem, std::move(mean));
      for (int step = 0; step < 40; ++step) model->update(precision, rng, 1);
      const Matrix product = multiply(model->scatter(), precision) / kRows;
      return std::vector{product(0, 0) - 1, product(1, 1) - 1, product(0, 1)};
    });
  }
}

}  // namespace
}  // namespace blockggm
