#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "core/base/finding.hpp"

namespace blockggm {

/// The cells of a column that were read as values, though their label says that they are no answer.
struct LabelledCode {
  std::string column;
  std::string code;  ///< Empty if the user knows it only by its label, as in a factor.
  std::string label;
  std::int64_t cells = 0;
};

/// `holds_for_all` tells whether a code means no answer in every column that was read.
std::optional<Finding> doubt_of_codes(const std::vector<LabelledCode>& found,
                                      const std::function<bool(const std::string&)>& holds_for_all,
                                      const std::string& source);

}  // namespace blockggm
