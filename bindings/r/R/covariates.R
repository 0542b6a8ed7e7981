# The user's covariates, in the form that the compiled code reads.

covariate_cells <- function(column, name) {
  words <- foreign_content(column)
  if (!is.null(words)) refuse("the covariate '", name, "' must hold numbers or text, not ", words)
  is_text <- is.factor(column) || is.character(column)
  as.list(if (is_text) as.character(column) else as.double(column))
}

covariate_columns <- function(frame, chosen = TRUE) {
  columns <- frame$cells
  if (is.matrix(columns)) {
    columns <- as.data.frame(unclass(columns[, chosen, drop = FALSE]))
  }
  Map(covariate_cells, columns[chosen], names(columns[chosen]))
}

as_covariates <- function(covariates, data, is_transposed) {
  frame <- as_frame(data, "data")
  if (is.character(covariates) && is.null(dim(covariates))) {
    if (is_transposed) refuse("with `transpose = TRUE`, give `covariates` as a table of their own")
    chosen <- run_command("columns", list(covariates = covariates, names = as_utf8(frame$names)))
    return(list(columns = covariate_columns(frame, frame$names[chosen]), in_data = TRUE))
  }
  own <- as_frame(covariates, "covariates")
  labels <- if (is_transposed) frame$names else frame$labels
  given <- list(columns = covariate_columns(own))
  if (is.null(own$labels)) {
    return(given)
  }
  c(given, list(rows = as.list(own$labels), data_rows = if (!is.null(labels)) as.list(labels)))
}
