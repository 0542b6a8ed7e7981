# What hidden factors cost where there are none: F1 on the first ten sets of each of the authors' experiments.

for (experiment in c("experiment1", "experiment2")) {
  files <- head(list.files(file.path(data_dir, experiment), "scatter", full.names = TRUE), 10)
  scores <- sapply(files, function(file) {
    truth <- read_matrix(sub("scatter.csv", "graph.csv", file, fixed = TRUE)) != 0
    sapply(c(0, "auto"), function(factors) {
      blockggm("fit", file, "--scatter", "--n", 500, "--no-scale", "--theta", 0.5, "--group-size", 2, "--factors", factors,
               "--chains", 1, "--threads", 1, "--max-draws", 0, "--burn-in", 300, "--iterations", 700)
      f1(read_result("summary/graph")[upper.tri(truth)], truth[upper.tri(truth)])
    })
  })
  say("%s: mean F1 %.3f without factors and %.3f with; the largest loss is %.3f", experiment,
      mean(scores[1, ]), mean(scores[2, ]), max(scores[1, ] - scores[2, ]))
}
