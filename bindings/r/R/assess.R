# Whether the model fits.

blockggm_assess <- function(data, groups = NULL, ..., seed = NULL) {
  run_on_rows("assess", data, list(groups = groups, ...), seed)
}

as.data.frame.blockggm_assessment <- function(x, row.names = NULL, # nolint: object_name_linter.
                                              optional = FALSE, ...,
                                              what = c("scores", "edges", "blocks")) {
  data.frame(ask(x, "listing", what = match.arg(what)), row.names = row.names)
}
