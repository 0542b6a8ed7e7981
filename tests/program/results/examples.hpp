#pragma once

#include <gtest/gtest.h>

#include <string>

#include "tests/support/program.hpp"

namespace blockggm::test {

/// Makes small results of each kind with the program, in a folder of their own.
class ExampleResults : public testing::Test {
 protected:
  /// Runs the program, which must succeed, and returns its standard output.
  std::string run(const std::string& arguments) const;
  /// Runs another program in the folder.
  Outcome run_tool(const Words& command) const;
  static std::string script(const std::string& name);

  /// fit.h5, of data simulated with these options.
  void make_fit(const std::string& scenario, const std::string& length) const;
  /// fit.h5, with long names that are not ASCII or look like markup and formulas.
  void make_oddly_named_fit() const;
  /// fit.h5, with groups learnt from given ones, and a covariate whose name looks like markup.
  void make_adjusted_learnt_fit() const;
  void make_smooth() const;  ///< smooth.h5
  void make_study() const;   ///< study.h5, of two scenarios
  void make_draws() const;   ///< draws.h5

  ScratchFolder folder_;
};

}  // namespace blockggm::test
