#include "core/chain/arrows.hpp"

#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

/// A choice among coefficients whose log likelihood is hᵀb − f · bᵀ G b / 2, and whose priors are
/// Normal(0, 1 / ridge). Those that are chosen are integrated out.
class ChosenCoefficients {
 public:
  explicit ChosenCoefficients(int size) : inverse_(size, size), mean_(size), through_(size) {}

  /// Starts with none chosen. `gram` is G, and must stay as it is.
  void reset(double factor, const Matrix& gram, Vector ridge, Vector linear) {
    factor_ = factor;
    gram_ = &gram;
    ridge_ = std::move(ridge);
    linear_ = std::move(linear);
    chosen_.clear();
  }

  /// The log Bayes factor for having coefficient `k`, given the others.
  double evidence(int k) {
    if (const int place = place_of(k); place < size()) {
      precision_ = 1 / inverse_(place, place);
      pull_ = precision_ * mean_[place];
    } else {
      const auto entry = [&](int a) { return factor_ * (*gram_)(chosen_[a], k); };
      through_.head(size()).setZero();
      for (int a = 0; a < size(); ++a)
        through_.head(size()) += entry(a) * inverse_.col(a).head(size());
      precision_ = factor_ * (*gram_)(k, k);
      pull_ = linear_[k];
      for (int a = 0; a < size(); ++a) {
        precision_ -= entry(a) * through_[a];
        pull_ -= entry(a) * mean_[a];
      }
      precision_ = std::max(precision_, 0.0) + ridge_[k];
    }
    return (pull_ * pull_ / precision_ - std::log(precision_ / ridge_[k])) / 2;
  }

  /// Adds or removes `k`, just after its evidence().
  void flip(int k) {
    const int place = place_of(k);
    place < size() ? remove(place) : add(k);
  }

  /// All the coefficients, with zeros for those that are not chosen.
  Vector draw(Rng& rng) const {
    Vector values = Vector::Zero(linear_.size());
    if (chosen_.empty()) return values;
    Matrix precision = factor_ * (*gram_)(chosen_, chosen_);
    precision.diagonal() += ridge_(chosen_);
    values(chosen_) = draw_normal(precision, linear_(chosen_), rng);
    return values;
  }

 private:
  int size() const { return count(chosen_); }
  int place_of(int k) const {
    return static_cast<int>(std::ranges::find(chosen_, k) - chosen_.begin());
  }

  void add(int k) {
    const int last = size();
    chosen_.push_back(k);
    inverse_.row(last).head(size()).setZero();
    inverse_.col(last).head(size()).setZero();
    mean_[last] = 0;
    through_[last] = -1;
    shift(1 / precision_, -pull_ / precision_);
  }

  void remove(int place) {
    through_.head(size()) = inverse_.col(place).head(size());
    shift(-precision_, -pull_);
    const int last = size() - 1;
    inverse_.col(place).head(size()) = inverse_.col(last).head(size());
    inverse_.row(place).head(size()) = inverse_.row(last).head(size());
    mean_[place] = mean_[last];
    chosen_[place] = chosen_[last];
    chosen_.pop_back();
  }

  void shift(double of_inverse, double of_mean) {
    const auto along = through_.head(size());
    for (int a = 0; a < size(); ++a) inverse_.col(a).head(size()) += of_inverse * along[a] * along;
    mean_.head(size()) += of_mean * along;
  }

  double factor_ = 1;
  const Matrix* gram_ = nullptr;
  Vector ridge_;
  Vector linear_;

  std::vector<int> chosen_;
  Matrix inverse_;  // The covariance of the chosen ones, in its corner.
  Vector mean_;
  // Of the last evidence().
  Vector through_;
  double precision_ = 1;
  double pull_ = 0;
};

// Given K and the rest of B, the arrows into one variable are a selection among regressors, and so
// are those out of one. The first scan copes with causes that are alike, and the second with
// effects that are.
class ArrowNetwork final : public SampledNetwork {
 public:
  ArrowNetwork(const Problem& problem, LinkingTerm& term, double density, Rng start, Rng prior_rng)
      : p_(problem.partition.variables()),
        start_density_(density),
        prior_rng_(prior_rng),
        state_(problem, density, start),
        is_free_(problem.partition.blocks().size()),
        chosen_(p_),
        coefficients_(&term.use_arrows(std::bind_front(&ArrowNetwork::redraw, this))) {
    for (const int block : state_.free_blocks()) is_free_[block] = 1;
  }

  const StepReport& step(std::int64_t iteration, int /*threads*/) override {
    state_.update_prior(prior_rng_.stream(iteration), false);
    return report_;
  }

  const std::vector<std::uint8_t>& present() const override { return state_.graph().indicators(); }
  NetworkState state() const override { return {*coefficients_, state_.groups()}; }
  /// What B adds to it.
  double log_likelihood() const override { return gain_; }
  std::vector<LabelledArray> parameters() const override { return state_.prior().parameters(); }
  double start_density() const override { return start_density_; }
  void transfer(Archive& archive) override { state_.transfer(archive); }

 private:
  void redraw(const LagRegression& sums, Matrix& coefficients, Rng& rng) {
    report_.proposals = report_.accepted = 0;
    report_.attempts.clear();
    const Matrix& precision = sums.precision;
    Matrix left = sums.cross - multiply(sums.before, coefficients);  // Xᵀ T times the residuals.
    for (int to = 0; to < p_; ++to) {
      left.col(to) += multiply(sums.before, coefficients.col(to));
      chosen_.reset(precision(to, to), sums.before, sums.ridge.col(to),
                    multiply(left, precision.col(to)));
      coefficients.col(to) = scan(to, p_, rng);
      left.col(to) -= multiply(sums.before, coefficients.col(to));
    }
    for (int from = 0; from < p_; ++from) {
      const Vector own = coefficients.row(from);
      const double squares = sums.before(from, from);
      chosen_.reset(squares, precision, sums.ridge.row(from),
                    multiply(precision, left.row(from).transpose() + squares * own));
      coefficients.row(from) = scan(from * p_, 1, rng);
      left -= sums.before.col(from).lazyProduct(coefficients.row(from) - own.transpose());
    }
    gain_ = multiply(coefficients, precision).cwiseProduct(sums.cross + left).sum() / 2;
  }

  /// Redraws in turn whether each of the arrows `first`, `first` + `stride`, ... is present, and
  /// then their coefficients.
  Vector scan(int first, int stride, Rng& rng) {
    for (int k = 0; k < p_; ++k) {
      if (!state_.graph().has(first + k * stride)) continue;
      chosen_.evidence(k);
      chosen_.flip(k);
    }
    for (int k = 0; k < p_; ++k) {
      const int block = first + k * stride;
      if (is_free_[block] == 0) continue;
      const bool was_present = state_.graph().has(block);
      const double odds =
          (was_present ? -1 : 1) * chosen_.evidence(k) + state_.log_prior_ratio(block);
      const double chance = 1 / (1 + std::exp(-odds));
      report_.attempts.push_back({block, was_present, chance});
      ++report_.proposals;
      if (!rng.bernoulli(chance)) continue;
      ++report_.accepted;
      chosen_.flip(k);
      state_.flip(block);
    }
    return chosen_.draw(rng);
  }

  int p_;
  double start_density_;
  Rng prior_rng_;
  ChainGraph state_;
  std::vector<std::uint8_t> is_free_;
  ChosenCoefficients chosen_;
  const Matrix* coefficients_;
  // Of this iteration.
  StepReport report_;
  double gain_ = 0;
};

}  // namespace

std::unique_ptr<SampledNetwork> arrow_network(const Problem& problem, LinkingTerm& term,
                                              const ChainSettings& settings, const Rng& stream,
                                              int index) {
  const double density = starting_density(settings.sampler.start, index, count(problem.variables));
  return std::make_unique<ArrowNetwork>(problem, term, density, stream.stream("start"),
                                        stream.stream("prior"));
}

}  // namespace blockggm
