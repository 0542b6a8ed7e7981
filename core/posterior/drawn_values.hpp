#pragma once

#include <utility>
#include <vector>

namespace blockggm {

/// The posterior of one number, as draws with their shares. Whatever share is not added lies at 0.
class DrawnValues {
 public:
  void add(double value, double share) { draws_.emplace_back(value, share); }
  double mean() const;

  struct Interval {
    double lower = 0;
    double upper = 0;
  };
  /// The central 95% interval.
  Interval interval() const;
  /// The central 95% interval of `second` − `first`, where the two are independent. It is over
  /// every pairing of their draws, so a few dozen of each are enough.
  friend Interval difference_interval(const DrawnValues& first, const DrawnValues& second);

 private:
  using Draws = std::vector<std::pair<double, double>>;
  Draws sorted() const;

  Draws draws_;
};

}  // namespace blockggm
