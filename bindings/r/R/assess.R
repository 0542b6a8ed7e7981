# Whether the model fits.

blockggm_assess <- function(data, groups = NULL, ..., seed = NULL) {
  options <- list(groups = groups, ...)
  table <- as_table(data, isTRUE(options[["transpose"]]))
  new_result(run_command("assess", with_seed(options, seed), table), list())
}

as.data.frame.blockggm_assessment <- function(x, row.names = NULL, # nolint: object_name_linter.
                                              optional = FALSE, ...,
                                              what = c("scores", "edges", "blocks")) {
  data.frame(ask(x, "listing", what = match.arg(what)), row.names = row.names)
}
