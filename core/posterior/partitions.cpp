#include "core/posterior/partitions.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/matrix.hpp"

namespace blockggm {
namespace {

double n_log_n(int size) {
  return size > 1 ? size * std::log(size) : 0;
}

/// Σ term(size) over the cells that `first` and `second` have in common.
template <class Term>
double sum_over_cells(GroupNumbers first, GroupNumbers second, Term term) {
  std::vector<int> cells(first.size());
  for (int j = 0; j < count(cells); ++j) cells[j] = first[j] * count(cells) + second[j];
  std::ranges::sort(cells);
  double sum = 0;
  for (auto begin = cells.begin(); begin != cells.end();) {
    const auto end = std::upper_bound(begin, cells.end(), *begin);
    sum += term(static_cast<int>(end - std::exchange(begin, end)));
  }
  return sum;
}

/// Entry n is what n log n gains from n to n + 1.
std::vector<double> steps_of_n_log_n(int most) {
  std::vector<double> steps(most + 1);
  for (int size = 0; size <= most; ++size) steps[size] = n_log_n(size + 1) - n_log_n(size);
  return steps;
}

// With f(n) = n log n, p times the distance is Σ f(sizes of a) + Σ f(sizes of b) − 2 Σ f(cells).
class LossSearch {
 public:
  explicit LossSearch(std::span<const GroupNumbers> draws)
      : draws_(draws), p_(count(draws.front())), steps_(steps_of_n_log_n(p_)) {
    for (const GroupNumbers draw : draws) {
      auto& groups = members_.emplace_back(std::ranges::max(draw) + 1);
      for (int j = 0; j < p_; ++j) groups[draw[j]].push_back(j);
    }
  }

  /// Moves variables to their best groups of the first `most`, until none gains by it.
  void improve(std::vector<int>& estimate, int most) const {
    constexpr int kMostSweeps = 30;
    std::vector<int> sizes(p_);
    for (const int group : estimate) ++sizes[group];
    bool has_moved = true;
    for (int sweep = 0; has_moved && sweep < kMostSweeps; ++sweep) {
      has_moved = false;
      for (int j = 0; j < p_; ++j) {
        --sizes[estimate[j]];
        const std::vector<double> losses = losses_of_joining(j, estimate, sizes);
        const auto best = std::min_element(losses.begin(), losses.begin() + most);
        if (*best < losses[estimate[j]] - 1e-9) {
          estimate[j] = static_cast<int>(best - losses.begin());
          has_moved = true;
        }
        ++sizes[estimate[j]];
      }
    }
  }

 private:
  std::vector<double> losses_of_joining(int variable, const std::vector<int>& estimate,
                                        const std::vector<int>& sizes) const {
    std::vector<double> losses(p_);
    std::vector<int> cells(p_);
    for (int group = 0; group < p_; ++group) losses[group] = steps_[sizes[group]];
    const double share = 2.0 / count(draws_);
    for (int draw = 0; draw < count(draws_); ++draw) {
      const std::vector<int>& fellows = members_[draw][draws_[draw][variable]];
      for (const int j : fellows) cells[estimate[j]] += j != variable ? 1 : 0;
      for (const int j : fellows)
        losses[estimate[j]] -= share * steps_[std::exchange(cells[estimate[j]], 0)];
    }
    return losses;
  }

  std::span<const GroupNumbers> draws_;
  int p_;
  std::vector<double> steps_;
  std::vector<std::vector<std::vector<int>>> members_;  // By draw and group.
};

std::vector<int> best_free_partition(std::span<const GroupNumbers> draws, int most) {
  constexpr int kStartsFromDraws = 6;
  const LossSearch search(draws);
  std::vector<std::vector<int>> starts(2, std::vector<int>(draws.front().size()));
  for (int j = 0; j < count(starts[1]); ++j) starts[1][j] = j % most;
  for (int k = 0; k < kStartsFromDraws; ++k) {
    const GroupNumbers draw = draws[(2 * k + 1) * draws.size() / (2 * kStartsFromDraws)];
    starts.emplace_back(draw.begin(), draw.end());
  }
  std::vector<double> losses;
  for (std::vector<int>& estimate : starts) {
    search.improve(estimate, most);
    double loss = count(draws) * sum_over_cells(estimate, estimate, n_log_n);
    for (const GroupNumbers draw : draws) loss -= 2 * sum_over_cells(estimate, draw, n_log_n);
    losses.push_back(loss);
  }
  return starts[std::ranges::min_element(losses) - losses.begin()];
}

// The loss is a sum over the estimate's runs, so dynamic programming finds the best cuts.
std::vector<int> best_contiguous_partition(std::span<const GroupNumbers> draws, int most) {
  const int p = count(draws.front());
  const std::vector<double> steps = steps_of_n_log_n(p);
  // Entry (k, j) is for the first j variables, in at most k runs.
  Matrix least = Matrix::Constant(most + 1, p + 1, HUGE_VAL);
  Eigen::MatrixXi last_cut = Eigen::MatrixXi::Zero(most + 1, p + 1);
  least.col(0).setZero();
  std::vector<double> mean_steps(p);
  for (int begin = 0; begin < p; ++begin) {
    std::ranges::fill(mean_steps, 0);
    for (const GroupNumbers draw : draws) {
      for (int j = begin + 1, cell = 0; j < p; ++j) {
        cell = draw[j] == draw[j - 1] ? cell + 1 : 0;
        mean_steps[j] += steps[cell] / count(draws);
      }
    }
    double loss = 0;
    for (int j = begin; j < p; ++j) {
      loss += steps[j - begin] - 2 * mean_steps[j];
      for (int runs = 1; runs <= most; ++runs) {
        if (least(runs - 1, begin) + loss >= least(runs, j + 1)) continue;
        least(runs, j + 1) = least(runs - 1, begin) + loss;
        last_cut(runs, j + 1) = begin;
      }
    }
  }
  std::vector<int> estimate(p);
  for (int end = p, runs = most; end > 0; --runs) {
    const int begin = last_cut(runs, end);
    std::fill(estimate.begin() + begin, estimate.begin() + std::exchange(end, begin), begin);
  }
  return estimate;
}

}  // namespace

double adjusted_rand_index(GroupNumbers first, GroupNumbers second) {
  const auto pairs = [](int size) { return size * (size - 1.0) / 2; };
  const double in_first = sum_over_cells(first, first, pairs);
  const double in_second = sum_over_cells(second, second, pairs);
  const double in_both = sum_over_cells(first, second, pairs);
  if (in_both == in_first && in_both == in_second) return 1;
  const double by_chance = in_first * in_second / pairs(count(first));
  return (in_both - by_chance) / ((in_first + in_second) / 2 - by_chance);
}

double variation_of_information(GroupNumbers first, GroupNumbers second) {
  return (sum_over_cells(first, first, n_log_n) + sum_over_cells(second, second, n_log_n) -
          2 * sum_over_cells(first, second, n_log_n)) /
         count(first);
}

std::vector<int> least_varying_partition(std::span<const GroupNumbers> draws,
                                         GroupLearning learning, int most) {
  return learning == GroupLearning::kFree ? best_free_partition(draws, most)
                                          : best_contiguous_partition(draws, most);
}

}  // namespace blockggm
