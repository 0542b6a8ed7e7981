# Median F1 of sparse blocks where the truth is known, from one short chain a data set.

scores <- function(study, methods, ...) {
  blockggm("experiment", study, "--methods", paste(methods, collapse = ","), "--chains", 1,
           "--burn-in", 200, "--iterations", 500, ..., ranks = 2)
  medians <- apply(matrix(read_result("scores/f1"), ncol = length(methods)), 2, median)
  paste(sprintf("%s %.3f", methods, medians), collapse = ", ")
}
shipped <- function(name) file.path(here, "..", name)
say("Experiment 1: %s", scores(shipped("complete-blocks.ini"), "sparse", "--data-dir", file.path(data_dir, "experiment1")))
say("Experiment 2: %s", scores(shipped("incomplete-blocks.ini"), "sparse", "--data-dir", file.path(data_dir, "experiment2")))

study <- tempfile(fileext = ".ini")
writeLines(c("[study]", "replicates = 20", "[data]", "p = 40", "n = 500", "group-size = 5", "theta = 0.3"), study)
say("full blocks of 5 by 5: %s", scores(study, c("collapsed", "sparse")))
