# Checks the calibration of a study's block probabilities against its true graphs, for each method
# and scenario. It needs the R package hdf5r.
#
#     blockggm experiment experiments/calibration.ini -o calibration.h5
#     Rscript experiments/calibration.R calibration.h5

path <- commandArgs(trailingOnly = TRUE)
if (length(path) != 1) stop("usage: calibration.R STUDY.h5", call. = FALSE)
if (!file.exists(path) || !hdf5r::is.h5file(path)) stop(path, " is not an HDF5 file", call. = FALSE)
file <- hdf5r::H5File$new(path, "r")
if (!file$exists("fits")) stop(path, " is not the result of a study", call. = FALSE)

# A row for each block of a fit. `present` is the share of its edges that the true graph has.
blocks_of <- function(method, replicate) {
  fit <- file[["fits"]][[method]][[replicate]]
  square <- function(name) as.matrix(fit[[name]]$read())
  group <- fit[["variable_group"]]$read()
  by_block <- function(edges) rowsum(t(rowsum(edges, group, reorder = FALSE)), group, reorder = FALSE)
  sizes <- by_block(1 - diag(length(group)))
  kept <- upper.tri(sizes, diag = TRUE) & sizes > 0
  data.frame(
    replicate = rep(replicate, sum(kept)), probability = square("block_probability")[kept],
    present = (by_block(square("true_graph")) / sizes)[kept],
    selected = by_block(square("graph"))[kept] > 0
  )
}

# Blocks of one replicate depend on each other, so standard errors come from the replicates' sums.
share <- function(part, replicate) {
  sums <- tapply(part - mean(part), replicate, sum)
  sprintf("%.3f +- %.3f", mean(part), sqrt(sum(sums^2)) / length(part))
}

show_false_share <- function(title, selected) {
  if (nrow(selected) == 0) return(cat(title, ": none\n", sep = ""))
  cat(title, ": false share ", share(1 - selected$present, selected$replicate),
      ", expected ", round(mean(1 - selected$probability), 3), "\n", sep = "")
}

show_calibration <- function(blocks) {
  if (any(blocks$present > 0 & blocks$present < 1)) {
    return(cat("The true graphs have parts of blocks, so no block is simply present or absent.\n"))
  }
  limits <- c(0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 1)
  bins <- split(blocks, cut(blocks$probability, limits, include.lowest = TRUE), drop = TRUE)
  print(do.call(rbind, lapply(bins, function(bin) {
    data.frame(blocks = nrow(bin), probability = round(mean(bin$probability), 3), present = share(bin$present, bin$replicate))
  })))
  show_false_share("blocks selected in each fit", blocks[blocks$selected, ])
  # One fit has too few blocks for the rule to reach its level; all together have enough.
  ranked <- blocks[order(-blocks$probability), ]
  expected <- cumsum(1 - ranked$probability) / seq_len(nrow(ranked))
  show_false_share("blocks selected from all fits at once", ranked[expected < level, ])
}

level <- hdf5r::h5attr(file[["scores"]], "bfdr_level")
replicates <- file[["scores/replicate"]]$read()
scenarios <- file[["scores/scenario"]]$read()
for (method in intersect(file[["scores/method"]]$read(), names(file[["fits"]]))) {
  fitted <- replicates %in% names(file[["fits"]][[method]])
  for (scenario in unique(scenarios[fitted])) {
    chosen <- replicates[fitted & scenarios == scenario]
    cat("\n", trimws(paste(method, scenario)), ": ", length(chosen), " replicates\n", sep = "")
    show_calibration(do.call(rbind, lapply(chosen, blocks_of, method = method)))
  }
}
file$close_all()
