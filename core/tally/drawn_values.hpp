#pragma once

#include <utility>
#include <vector>

#include "core/tally/distributions.hpp"

namespace blockggm {

/// The posterior of one number, as draws with their shares. Whatever share is not added lies at 0.
class DrawnValues {
 public:
  void add(double value, double share) { draws_.emplace_back(value, share); }
  double mean() const;
  double quantile(double level) const;
  double share_above(double bound) const;

  struct Interval {
    double lower = 0;
    double upper = 0;
  };
  /// The central 95% interval.
  Interval interval() const { return {quantile(0.025), quantile(0.975)}; }
  /// The central 95% interval of `second` − `first`, where the two are independent. It is over
  /// every pairing of their draws, so a few dozen of each are enough.
  friend Interval difference_interval(const DrawnValues& first, const DrawnValues& second);

 private:
  using Draws = std::vector<std::pair<double, double>>;
  Draws sorted() const;

  Draws draws_;
};

/// Many such numbers. It takes no room for their zeros.
class DrawnSeries final : public Distributions {
 public:
  explicit DrawnSeries(int series) : series_(series) {}

  /// One value of each, in the order in which `values` is stored. The shares must add up to 1.
  void add(const Matrix& values, double share);
  const DrawnValues& operator[](int series) const { return series_[series]; }

  Vector means() const override {
    return each(count(series_), [&](int k) { return series_[k].mean(); });
  }
  Vector quantiles(double level) const override {
    return each(count(series_), [&](int k) { return series_[k].quantile(level); });
  }
  Vector shares_above(double bound) const override {
    return each(count(series_), [&](int k) { return series_[k].share_above(bound); });
  }

 private:
  std::vector<DrawnValues> series_;
};

}  // namespace blockggm
