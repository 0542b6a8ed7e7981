#pragma once

#include <blockggm/blockggm.hpp>
#include <string_view>

#include "core/analysis/result.hpp"
#include "core/request/frame.hpp"
#include "core/request/request.hpp"

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix);

/// It points into `dense`. Throws Refusal, calling it `name`, if that is empty or of the wrong
/// size.
DataFrame to_frame(const DenseMatrix& dense, const std::string& name);
/// The same as the value of an option.
Value to_value(const DenseMatrix& dense, const std::string& name);

/// The request of `fit` or of `smooth`.
Request to_request(const FitOptions& options, Uses use);
/// A request with these parameters and no more.
Request to_request(const GWishartParameters& parameters, Uses use);

FitResult to_fit_result(const Result& result);

/// The library's Wording: settings are members of FitOptions.
std::optional<std::string> as_member(std::string_view name, std::string_view value);

/// Does `work`, and puts any refusal in those words.
template <class Work>
auto in_members_words(Work work) {
  try {
    return work();
  } catch (const Refusal& refusal) {
    throw Refusal(Finding{Finding::Level::kError, refusal.finding().code,
                          worded(refusal.finding(), as_member)});
  }
}

}  // namespace blockggm
