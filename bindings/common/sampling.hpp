#pragma once

#include "bindings/common/call.hpp"
#include "bindings/common/options.hpp"

// What `fit` and `smooth` share.

namespace blockggm::bindings {

/// D, from a multiple of the identity or a matrix over the variables.
Matrix inverse_scale_of(const Argument& given, double shape,
                        const std::vector<std::string>& variables);

/// Gives the request's problem these variables and groups, and the priors over them.
void set_variables(Request& request, std::vector<std::string> variables, const Partition& groups);

/// Runs the fit, and answers as commands.hpp says. The host is warned before the chains begin, of
/// the `findings` so far and of those on the data. `settled` is read only after the data.
Value run_fit(const Call& call, Request& request, Data data, Findings findings,
              const Value& settled);

/// A digest of rows, by which a table is known to be the one that was fitted.
class RowDigest {
 public:
  void add(std::span<const double> row);
  std::string text() const;

 private:
  std::uint64_t state_ = 0;
};

}  // namespace blockggm::bindings
