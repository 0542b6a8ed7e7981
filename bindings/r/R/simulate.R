# Simulated data, and the G-Wishart distribution.

blockggm_simulate <- function(..., seed = NULL) {
  made <- run_command("simulate", with_seed(list(...), seed))
  tables <- lapply(made[lengths(made) > 0 & names(made) != "groups"], as_labelled)
  for (name in intersect(c("data", "signal"), names(tables))) {
    dimnames(tables[[name]]) <- list(NULL, colnames(tables[[name]]))
  }
  c(tables, made["groups"])
}

blockggm_gwishart <- function(graph, draws = 1, ..., seed = NULL) {
  table <- as_table(graph, name = "graph")
  matrices <- as_labelled(run_command("gwishart", with_seed(list(draws = draws, ...), seed), table))
  dimnames(matrices) <- c(list(NULL), unname(dimnames(matrices)[-1]))
  aperm(matrices, c(2, 3, 1))
}

blockggm_log_constant <- function(graph, ..., seed = NULL) {
  unlist(run_command("log_constant", with_seed(list(...), seed), as_table(graph, name = "graph")))
}
