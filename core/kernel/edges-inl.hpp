// Kernels that score all of a column's edges. kernels.cpp includes this once for each instruction
// set.

HWY_BEFORE_NAMESPACE();
namespace blockggm::HWY_NAMESPACE {

void explain_rows(const double* a, std::ptrdiff_t stride, int last, int n, double sign,
                  double* variances, double* residuals) {
  in_tiles<4>(0, last, [&](auto vectors, int row) BLOCKGGM_LAMBDA {
    constexpr int kVectors = decltype(vectors)::value;
    Pack squares[kVectors];
    Pack products[kVectors];
    unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA { squares[v] = products[v] = hn::Zero(kTag); });
    for (const double* column = a; column != a + n * stride; column += stride) {
      const Pack z = hn::Set(kTag, column[last]);
      unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
        const Pack q = hn::Load(kTag, column + row + v * kLanes);
        squares[v] = hn::MulAdd(q, q, squares[v]);
        products[v] = hn::MulAdd(q, z, products[v]);
      });
    }
    const auto take = [&](Pack part, double* place) BLOCKGGM_LAMBDA {
      hn::Store(hn::NegMulAdd(part, hn::Set(kTag, sign), hn::Load(kTag, place)), kTag, place);
    };
    unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
      take(squares[v], variances + row + v * kLanes);
      take(products[v], residuals + row + v * kLanes);
    });
  });
}

double edge_odds(const EdgeScores& scores, int first, int size, double* odds) {
  // These bounds keep the odds, and sums of them, clear of overflow and of subnormal numbers.
  const double log_least = HWY_MAX(scores.log_least, -300);
  const Pack least = hn::Set(kTag, std::exp(log_least));
  const Pack one = hn::Set(kTag, 1);
  Pack total = hn::Zero(kTag);
  for (int k = first / kLanes * kLanes; k < size; k += kLanes) {
    Pack s = hn::Load(kTag, scores.variances + k);
    Pack r = hn::Load(kTag, scores.residuals + k);
    if (scores.lifted != nullptr) {
      const Pack t = hn::Load(kTag, scores.lifted + k);
      s = hn::MulAdd(t, t, s);
      r = hn::MulAdd(t, hn::Set(kTag, scores.lifted_residual), r);
    }
    const Pack guess = hn::Load(kTag, scores.guesses + k);
    const auto is_open =
        hn::And(hn::Gt(guess, hn::Set(kTag, -HUGE_VAL)), hn::Gt(s, hn::Zero(kTag)));
    const Pack inverse = hn::Div(one, hn::IfThenElse(is_open, s, one));
    const Pack exponent = hn::MulAdd(
        hn::Mul(hn::Mul(r, r), inverse), hn::Set(kTag, scores.half_precision),
        hn::Sub(hn::Add(guess, hn::Load(kTag, scores.priors + k)), hn::Set(kTag, scores.shift)));
    // Since log x < x − 1, most vectors of a relocation need no exponential.
    const Pack bound = hn::MulAdd(hn::Sub(inverse, one), hn::Set(kTag, 0.5), exponent);
    const auto may_count = hn::And(is_open, hn::Gt(bound, hn::Set(kTag, log_least)));
    Pack value = hn::Zero(kTag);
    if (!hn::AllFalse(kTag, may_count)) {
      const Pack bounded = hn::Min(hn::Max(exponent, hn::Set(kTag, -500)), hn::Set(kTag, 300));
      value = hn::Mul(hn::Exp(kTag, bounded), hn::Sqrt(inverse));
      value = hn::IfThenElseZero(hn::And(may_count, hn::Gt(value, least)), value);
    }
    hn::Store(value, kTag, odds + k);
    total = hn::Add(total, value);
  }
  return hn::GetLane(hn::SumOfLanes(kTag, total));
}

}  // namespace blockggm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
