# The error of the default sampler's block probabilities against time, on one core, burn-in
# included. Draws error-against-time.svg in the working folder.

seeds <- 4
lengths <- data.frame(burn_in = c(32, 48, 80, 200, 200), iterations = c(50, 120, 300, 1000, 2500))
budget <- bdgraph_set_12(2500, 0)$cpu
say("2,500 BDgraph iterations take %.2f s", budget)

error_curve <- function(set) {
  reference <- read_matrix(file.path(data_dir, "reference", paste0("experiment1-", set, ".blocks.csv")))
  points <- t(mapply(function(burn_in, iterations) {
    rowMeans(sapply(seq_len(seeds), function(seed) {
      run <- fit_set(set, burn_in, iterations, "--group-size", 2, "--seed", seed)
      error <- read_result("summary/block_probability") - reference
      c(seconds = run$cpu, error = sqrt(mean(error[upper.tri(error, diag = TRUE)]^2)))
    }))
  }, lengths$burn_in, lengths$iterations))
  say("set %s: %s", set, paste(sprintf("%.4f in %.2f s", points[, "error"], points[, "seconds"]), collapse = ", "))
  reached <- points[points[, "error"] <= 0.005, "seconds"][1]
  say("  RMS error 0.005 within %.2f s, 1/%.1f of BDgraph's 2,500 iterations", reached, budget / reached)
  points
}
curves <- sapply(c("01", "04", "12"), error_curve, simplify = FALSE)

svg("error-against-time.svg", width = 6.5, height = 4, pointsize = 10)
par(mar = c(4, 5, 1, 1), las = 1, bty = "l")
colours <- c("#0072b2", "#d55e00", "#009e73")
all_points <- do.call(rbind, curves)
plot(rbind(all_points, c(budget, 0.005)), type = "n", log = "xy", xlab = "CPU seconds", ylab = "")
title(ylab = "RMS error of block probabilities", line = 4)
abline(h = 0.005, v = budget, lty = 3)
text(budget, max(all_points[, "error"]), "2,500 BDgraph iterations", pos = 2)
for (k in seq_along(curves)) lines(curves[[k]], type = "o", pch = 16, col = colours[k])
legend("bottomleft", paste("set", names(curves)), col = colours, lty = 1, pch = 16, bty = "n")
invisible(dev.off())
