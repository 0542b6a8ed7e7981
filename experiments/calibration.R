# Checks the calibration of a study's block probabilities against its true graphs.
#
#     blockggm experiment experiments/calibration.ini -o calibration.h5
#     Rscript experiments/calibration.R calibration.h5
#
# It needs the R package hdf5r, and a study of one method whose groups are consecutive and equal.

file <- hdf5r::H5File$new(commandArgs(trailingOnly = TRUE)[1], "r")
fits <- file[["fits"]][[names(file[["fits"]])[1]]]
replicates <- Filter(function(name) inherits(fits[[name]], "H5Group"), names(fits))

blocks <- do.call(rbind, lapply(replicates, function(name) {
  probability <- fits[[name]][["block_probability"]]$read()
  truth <- fits[[name]][["true_graph"]]$read()
  size <- nrow(truth) / nrow(probability)
  first <- seq(1, nrow(truth), by = size)
  # A group's first and last variables are joined if it has its self-loop.
  of_blocks <- function(edges) edges[first, first + size - 1][upper.tri(probability, diag = size > 1)]
  data.frame(
    replicate = name, probability = probability[upper.tri(probability, diag = size > 1)],
    present = of_blocks(truth), selected = of_blocks(fits[[name]][["graph"]]$read())
  )
}))
file$close_all()

# Blocks of one replicate depend on each other, so standard errors come from the replicates' sums.
share <- function(part, replicate) {
  sums <- tapply(part - mean(part), replicate, sum)
  sprintf("%.3f +- %.3f", mean(part), sqrt(sum(sums^2)) / length(part))
}
bins <- split(blocks, cut(blocks$probability, c(0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 1), include.lowest = TRUE))
print(do.call(rbind, lapply(bins, function(bin) {
  data.frame(blocks = nrow(bin), probability = round(mean(bin$probability), 3), present = share(bin$present, bin$replicate))
})))
selected <- blocks[blocks$selected == 1, ]
cat("false share of the selected blocks:", share(1 - selected$present, selected$replicate),
    "; expected", round(mean(1 - selected$probability), 3), "\n")
