# Two populations.

blockggm_compare <- function(a, b, fdr = 0.05) {
  if (!inherits(a, "blockggm") || !inherits(b, "blockggm")) {
    refuse("`a` and `b` must be fits, from blockggm(), blockggm_smooth() or blockggm_load()")
  }
  first <- file_of(a)$image
  options <- list(first_bytes = length(first), fdr = fdr)
  new_result(run_command("compare", options, image = c(first, file_of(b)$image)), list())
}

as.data.frame.blockggm_comparison <- function(x, row.names = NULL, # nolint: object_name_linter.
                                              optional = FALSE, ...,
                                              what = c("edges", "blocks", "nodes")) {
  data.frame(ask(x, "listing", what = match.arg(what)), row.names = row.names)
}
