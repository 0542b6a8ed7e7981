# Planted diaries beside least squares and graphicalVAR, which is used if R has it; and the real diaries and scans.
# $TABLES chooses among people, series, esm_one, esm_many and fmri_adhd.

has_peer <- requireNamespace("graphicalVAR", quietly = TRUE)
signs <- function(size) sample(c(-1, 1), size, replace = TRUE)

# A ring through the variables in a random order.
ring_precision <- function(p, partial) {
  order <- sample(p)
  entries <- matrix(0, p, p)
  entries[cbind(order, c(order[-1], order[1]))] <- partial * signs(p)
  diag(p) + entries + t(entries)
}

plant <- function(p, within, arrow) {
  lags <- diag(0.3, p)
  lags[sample(which(lags == 0), p)] <- arrow * signs(p)
  list(within = ring_precision(p, within), between = ring_precision(p, 0.35), temporal = lags)
}

# Each day begins from the stationary law.
diaries_of <- function(truth, people, days, beeps, missed) {
  p <- nrow(truth$within)
  draw <- function(size, precision) matrix(rnorm(size * p), size) %*% chol(solve(precision))
  keys <- expand.grid(beep = seq_len(beeps), day = seq_len(days), person = seq_len(people))
  rows <- matrix(0, nrow(keys), p, dimnames = list(NULL, paste0("x", seq_len(p))))
  state <- matrix(0, people * days, p)
  for (beep in -50:beeps) {
    state <- state %*% truth$temporal + draw(people * days, truth$within)
    rows[keys$beep == beep, ] <- state
  }
  cbind(keys, rows + draw(people, truth$between)[keys$person, ])[runif(nrow(keys)) >= missed, ]
}

# Each method gives its graphs, with arrows as [from, to].
ours <- function(data, is_panel) {
  file <- tempfile(fileext = ".csv")
  write.csv(data, file, row.names = FALSE)
  run <- blockggm("fit", file, "--subject", "person", "--day", "day", "--time", "beep", "--lags", 1, "--threads", 1)
  groups <- c(within = "summary", temporal = "networks/temporal", between = if (is_panel) "networks/between")
  read <- function(name) lapply(groups, function(group) t(read_result(paste0(group, "/", name))))
  list(
    blockggm = c(read("graph"), seconds = run$cpu),
    "blockggm --median" = c(lapply(read("edge_probability"), `>`, 0.5), seconds = run$cpu)
  )
}

# Centring, and t tests at a false discovery rate of 0.05.
least_squares <- function(data) {
  rows <- as.matrix(data[-(1:3)])
  means <- rowsum(rows, data$person) / as.vector(table(data$person))
  rows <- rows - means[as.character(data$person), ]
  later <- 1 + which(diff(data$beep) == 1 & diff(data$day) == 0 & diff(data$person) == 0)
  fit <- lm.fit(rows[later - 1, ], rows[later, ])
  degrees <- length(later) - ncol(rows) - nrow(means)
  chosen_by <- function(t, degrees, tested) {
    replace(tested, tested, p.adjust(2 * pt(-abs(t[tested]), degrees), "BH") < 0.05)
  }
  edges <- function(scatter, degrees) {
    partial <- cov2cor(solve(scatter)) - diag(ncol(rows))
    left <- degrees - ncol(rows) + 1
    upper <- chosen_by(partial * sqrt(left / (1 - partial^2)), left, upper.tri(partial))
    upper + t(upper)
  }
  errors <- sqrt(outer(diag(solve(crossprod(rows[later - 1, ]))), colSums(fit$residuals^2) / degrees))
  list(
    within = edges(crossprod(fit$residuals), degrees), temporal = chosen_by(fit$coefficients / errors, degrees, errors > 0),
    between = if (nrow(means) > 1) edges(cov(means), nrow(means) - 1), seconds = 0
  )
}

peer <- function(data, is_panel) {
  given <- list(data, vars = names(data)[-(1:3)], beepvar = "beep", dayvar = "day", nLambda = 20, verbose = FALSE)
  if (is_panel) given <- c(given, idvar = "person", subjectNetworks = FALSE)
  method <- if (is_panel) graphicalVAR::mlGraphicalVAR else graphicalVAR::graphicalVAR
  seconds <- cpu_seconds(capture.output(fit <- suppressWarnings(suppressMessages(do.call(method, given)))))
  sizes <- if (is_panel) fit[c("fixedPCC", "fixedPDC", "betweenNet")] else fit[c("PCC", "PDC")]
  c(setNames(lapply(sizes, `!=`, 0), c("within", "temporal", "between")[seq_along(sizes)]), seconds = seconds)
}

compare_on <- function(title, replicates, make_truth, people, days, beeps, missed) {
  networks <- c("within", "temporal", if (people > 1) "between")
  scores <- sapply(seq_len(replicates), simplify = "array", function(seed) {
    set.seed(seed)
    truth <- make_truth()
    data <- diaries_of(truth, people, days, beeps, missed)
    methods <- c(ours(data, people > 1), list("least squares" = least_squares(data)))
    if (has_peer) methods$graphicalVAR <- peer(data, people > 1)
    apart <- row(truth$within) != col(truth$within)
    t(sapply(methods, function(found) {
      c(sapply(networks, function(name) f1(found[[name]][apart], truth[[name]][apart] != 0)), seconds = found$seconds)
    }))
  })
  say("%s: mean F1 of %d replicates, whose least for blockggm is %.3f", title, replicates, min(scores[1, networks, ]))
  print(round(apply(scores, 1:2, mean), 3))
}

report <- function(name, networks, ...) {
  run <- blockggm("fit", real_table(name), sparse_groups(paste0(name, ".groups")), "--threads", 1, ...)
  sizes <- vapply(networks, function(group) sum(read_result(paste0(group, "/graph"))), 0)
  sizes <- sizes / ifelse(networks == "networks/temporal", 1, 2)
  say("%s %s: %.0f CPU s, %s; selected: %s", name, paste(...), run$cpu,
      if (read_result("summary", "converged") == 1) "converged" else "not converged", paste(networks, sizes, collapse = ", "))
}

all_three <- c("summary", "networks/temporal", "networks/between")
in_time <- c("--day", "day", "--time", "beep", "--lags", 1)
cases <- list(
  people = function() compare_on("200 people", 5, function() plant(12, 0.25, 0.2), 200, 6, 5, 0.15),
  series = function() {
    for (n in c(100, 250, 500)) compare_on(paste(n, "rows"), 10, function() plant(8, 0.3, 0.3), 1, 1, n, 0)
  },
  esm_one = function() do.call(report, c(list("esm_one", all_three[1:2]), in_time)),
  esm_many = function() {
    for (model in c("gaussian", "copula")) {
      do.call(report, c(list("esm_many", all_three), "--subject", "person", in_time, "--model", model))
    }
  },
  fmri_adhd = function() {
    report("fmri_adhd", "summary", "--subject", "subject", "--time", "time", "--drop", "diagnosis", "--band", "auto")
  }
)
for (case in chosen(cases)) case()
