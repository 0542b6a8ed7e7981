#pragma once

#include <gmock/gmock.h>

#include <map>

#include "tests/support/program.hpp"

namespace blockggm::test {

/// Short runs on the files that JobCase provides.
inline const std::string kShortFit = "fit cycles.csv --group-size 2 --burn-in 50 --chains 3 ";
inline const std::string kShortStudy = "experiment study.ini --burn-in 20 --chains 2 ";
inline const std::string kShortDraws = "gwishart --graph ring.csv --sweeps 2 ";
/// Ends only when it is stopped.
inline const std::string kEndlessFit = kShortFit + "--iterations 1e12 ";

/// A scratch folder with cycles.csv, a study in study.ini, and a ring of 30 nodes in ring.csv.
class JobCase : public testing::Test {
 protected:
  JobCase();

  std::filesystem::path path(const std::string& name) const { return folder.path() / name; }

  /// Runs the program, and expects that exit status.
  Outcome run(const std::string& arguments, int status = 0, int ranks = 0) const;
  /// Expects status 2 and a message with `cause`.
  void expect_refusal(const std::string& arguments, const std::string& cause, int ranks = 0) const;
  /// Expects every array of two results to have the same bits, but for CPU times.
  void expect_same_result(const std::string& first, const std::string& second) const;

  std::vector<double> numbers(const std::string& result, const std::string& array) const;
  /// The content of each file at or under `name`.
  std::map<std::string, std::string> files_at(const std::string& name) const;
  /// Returns once the file exists, or with a failure once `process` has ended.
  void await_file(const Process& process, const std::string& name) const;

  ScratchFolder folder;
};

}  // namespace blockggm::test
