# What the sections on held-out rows share.

normal_scores <- function(rows) apply(rows, 2, function(x) qnorm(rank(x) / (length(x) + 1)))
standardised <- function(rows, is_held) scale(rows, colMeans(rows[!is_held, ]), apply(rows[!is_held, ], 2, sd))

# Every fifth row of a real table, and the others, which are also written to a file.
split_table <- function(name, prepare = NULL) {
  rows <- as.matrix(read.csv(real_table(name), check.names = FALSE))
  if (!is.null(prepare)) rows <- prepare(rows)
  is_held <- seq_len(nrow(rows)) %% 5 == 0
  rows <- standardised(rows, is_held)
  file <- tempfile(paste0(name, "-"), fileext = ".csv")
  write.csv(rows[!is_held, ], file, row.names = FALSE)
  list(fitted = rows[!is_held, ], held = rows[is_held, ], file = file)
}

# The Gaussian log density of each standardised row over that under independence.
row_scores <- function(precision, rows) {
  (determinant(precision)$modulus[1] - rowSums((rows %*% precision - rows) * rows)) / 2
}

# The inverse of the mean covariance over the last fit's draws.
mean_precision <- function(p) {
  draws <- matrix(read_result("posterior/precision"), p^2)
  solve(matrix(rowMeans(apply(draws, 2, function(k) chol2inv(chol(matrix(k, p))))), p))
}

glasso_precision <- function(rows, penalty) {
  precision <- glasso::glasso(cor(rows), penalty, penalize.diagonal = FALSE, thr = 1e-3)$wi
  (precision + t(precision)) / 2
}
