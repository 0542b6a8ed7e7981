// Factorisation kernels. kernels.cpp includes this once for each instruction set.

HWY_BEFORE_NAMESPACE();
namespace blockggm::HWY_NAMESPACE {

/// Subtracts the columns before `k` from a tile of the panel that starts there.
template <int kVectors, int kWidth>
HWY_INLINE void update_panel_tile(double* a, std::ptrdiff_t stride, int row, int k) {
  Pack sums[kVectors][kWidth];
  unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA {
    sums[v][c] = hn::Load(kTag, a + (k + c) * stride + row + v * kLanes);
  });
  for (const double* column = a; column != a + k * stride; column += stride) {
    unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA {
      sums[v][c] = hn::NegMulAdd(hn::Load(kTag, column + row + v * kLanes),
                                 hn::Set(kTag, column[k + c]), sums[v][c]);
    });
  }
  unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA {
    hn::Store(sums[v][c], kTag, a + (k + c) * stride + row + v * kLanes);
  });
}

/// One step of the left-looking factorisation: columns k, ..., k + kWidth − 1.
template <int kWidth>
HWY_INLINE bool factor_panel(double* a, std::ptrdiff_t stride, int rows, int k,
                             double* reciprocals) {
  const int top = k / kLanes * kLanes;
  if (k > 0) {
    int row = top;
    for (; row + kLanes < rows; row += 2 * kLanes) update_panel_tile<2, kWidth>(a, stride, row, k);
    if (row < rows) update_panel_tile<1, kWidth>(a, stride, row, k);
  }

  // The diagonal block as L D Lᵀ, which keeps the square roots off the chain of dependencies.
  double block[kWidth][kWidth];
  double multipliers[kWidth][kWidth];
  double scales[kWidth];
  bool positive = true;
  unrolled<kWidth, kWidth>([&](int c, int r) BLOCKGGM_LAMBDA {
    if (r >= c) block[r][c] = a[(k + c) * stride + k + r];
  });
  unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA {
    positive &= block[c][c] > 0;
    const double inverse_pivot = 1 / block[c][c];
    reciprocals[k + c] = scales[c] = std::sqrt(block[c][c]) * inverse_pivot;
    unrolled<kWidth, kWidth>([&](int r, int m) BLOCKGGM_LAMBDA {
      if (r > c && m == c) multipliers[r][c] = block[r][c] * inverse_pivot;
      if (m > c && m <= r) block[r][m] -= block[r][c] * block[m][c] * inverse_pivot;
    });
  });

  for (int row = top; row < rows; row += kLanes) {
    Pack parts[kWidth];
    unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA {
      double* place = a + (k + c) * stride + row;
      parts[c] = hn::Load(kTag, place);
      unrolled<kWidth>([&](int m) BLOCKGGM_LAMBDA {
        if (m < c) parts[c] = hn::NegMulAdd(parts[m], hn::Set(kTag, multipliers[c][m]), parts[c]);
      });
      Pack result = hn::Mul(parts[c], hn::Set(kTag, scales[c]));
      if (row < k + c) result = hn::IfThenZeroElse(hn::FirstN(kTag, k + c - row), result);
      hn::Store(result, kTag, place);
    });
  }
  return positive;
}

bool cholesky(double* a, std::ptrdiff_t stride, int rows, int n, double* reciprocals) {
  int k = 0;
  for (; k + 4 <= n; k += 4) {
    if (!factor_panel<4>(a, stride, rows, k, reciprocals)) return false;
  }
  if (n - k == 3) return factor_panel<3>(a, stride, rows, k, reciprocals);
  if (n - k == 2) return factor_panel<2>(a, stride, rows, k, reciprocals);
  return n == k || factor_panel<1>(a, stride, rows, k, reciprocals);
}

template <int kWidth>
HWY_INLINE void gather_panel(const double* source, std::ptrdiff_t source_stride, const int* index,
                             const double* last_row, int n, int k, double* a,
                             std::ptrdiff_t stride) {
  const double* from[kWidth];
  unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA {
    from[c] = source + index[k + c] * source_stride;
    hn::Store(hn::Zero(kTag), kTag, a + (k + c) * stride + n / kLanes * kLanes);
    a[(k + c) * stride + n] = last_row[k + c];
  });
  for (int row = k; row < n; ++row) {
    const int i = index[row];
    unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA { a[(k + c) * stride + row] = from[c][i]; });
  }
}

bool cholesky_of_submatrix(const double* source, std::ptrdiff_t source_stride, const int* index,
                           const double* last_row, int n, double* a, std::ptrdiff_t stride,
                           double* reciprocals) {
  int k = 0;
  for (; k + 4 <= n; k += 4)
    gather_panel<4>(source, source_stride, index, last_row, n, k, a, stride);
  for (; k < n; ++k) gather_panel<1>(source, source_stride, index, last_row, n, k, a, stride);
  return cholesky(a, stride, n + 1, n, reciprocals);
}

template <int kWidth>
HWY_INLINE void back_substitute_panel(const double* factor, std::ptrdiff_t stride,
                                      const double* reciprocals, int n, int k, double* x) {
  const double* panel = factor + k * stride;
  double sums[kWidth];
  unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA { sums[c] = x[k + c]; });
  for (int row = n - 1; row >= k + kWidth; --row) {
    unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA { sums[c] -= panel[c * stride + row] * x[row]; });
  }
  unrolled<kWidth>([&](int step) BLOCKGGM_LAMBDA {
    const int r = kWidth - 1 - step;
    const double solved = x[k + r] = sums[r] * reciprocals[k + r];
    unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA {
      if (c < r) sums[c] -= panel[c * stride + k + r] * solved;
    });
  });
}

void back_substitute(const double* factor, std::ptrdiff_t stride, const double* reciprocals, int n,
                     double* x) {
  int k = n;
  while (k % 4 != 0) back_substitute_panel<1>(factor, stride, reciprocals, n, --k, x);
  while (k > 0) back_substitute_panel<4>(factor, stride, reciprocals, n, k -= 4, x);
}

template <int kWidth>
HWY_INLINE void forward_substitute_panel(const double* factor, std::ptrdiff_t stride,
                                         const double* reciprocals, int k, double* x) {
  using Rows = hn::CappedTag<double, kWidth>;
  constexpr int kStep = static_cast<int>(hn::MaxLanes(Rows()));
  for (int row = k; row < k + kWidth; row += kStep) {
    auto sum = hn::LoadU(Rows(), x + row);
    for (int c = 0; c < k; ++c) {
      sum = hn::NegMulAdd(hn::LoadU(Rows(), factor + c * stride + row), hn::Set(Rows(), x[c]), sum);
    }
    hn::StoreU(sum, Rows(), x + row);
  }
  double sums[kWidth];
  unrolled<kWidth>([&](int r) BLOCKGGM_LAMBDA { sums[r] = x[k + r]; });
  unrolled<kWidth>([&](int c) BLOCKGGM_LAMBDA {
    const double solved = x[k + c] = sums[c] * reciprocals[k + c];
    unrolled<kWidth>([&](int r) BLOCKGGM_LAMBDA {
      if (r > c) sums[r] -= factor[(k + c) * stride + k + r] * solved;
    });
  });
}

void forward_substitute(const double* factor, std::ptrdiff_t stride, const double* reciprocals,
                        int n, double* x) {
  int k = 0;
  for (; k + 8 <= n; k += 8) forward_substitute_panel<8>(factor, stride, reciprocals, k, x);
  for (; k + 4 <= n; k += 4) forward_substitute_panel<4>(factor, stride, reciprocals, k, x);
  for (; k < n; ++k) forward_substitute_panel<1>(factor, stride, reciprocals, k, x);
}

template <int kVectors>
HWY_INLINE void complete_tile(double* factor, const double* is_free, std::ptrdiff_t stride, int j,
                              int row, double* product) {
  Pack sums[kVectors];
  unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA { sums[v] = hn::Zero(kTag); });
  for (const double* column = factor; column != factor + j * stride; column += stride) {
    unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
      sums[v] =
          hn::MulAdd(hn::Load(kTag, column + row + v * kLanes), hn::Set(kTag, column[j]), sums[v]);
    });
  }
  const double pivot = factor[j * stride + j];
  unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
    const std::ptrdiff_t at = j * stride + row + v * kLanes;
    const auto fixed = hn::Eq(hn::Load(kTag, is_free + at), hn::Zero(kTag));
    Pack part = hn::IfThenElse(fixed, hn::Mul(sums[v], hn::Set(kTag, -1 / pivot)),
                               hn::Load(kTag, factor + at));
    if (v == 0 && row < j) part = hn::IfThenZeroElse(hn::FirstN(kTag, j - row), part);
    hn::Store(part, kTag, factor + at);
    hn::Store(hn::IfThenZeroElse(fixed, hn::MulAdd(part, hn::Set(kTag, pivot), sums[v])), kTag,
              product + at);
  });
}

void complete(double* factor, const double* is_free, std::ptrdiff_t stride, int n, int first,
              double* product) {
  for (int j = first; j < n; ++j) {
    in_tiles(j / kLanes * kLanes, n, [&](auto vectors, int row) BLOCKGGM_LAMBDA {
      complete_tile<decltype(vectors)::value>(factor, is_free, stride, j, row, product);
    });
  }
}

}  // namespace blockggm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
