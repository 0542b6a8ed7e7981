# The user's covariates, in the form that the compiled code reads.

covariate_cells <- function(column, name) {
  if (is.factor(column)) column <- as.character(column)
  if (NCOL(column) != 1 || !(is.numeric(column) || is.character(column) || is.logical(column))) {
    refuse("the covariate '", name, "' must hold numbers or text, not the class ", class(column)[1])
  }
  as.list(if (is.character(column)) column else as.double(column))
}

covariate_columns <- function(table) Map(covariate_cells, table, names(table))

own_row_names <- function(table) {
  if (is.data.frame(table) && .row_names_info(table) <= 0) NULL else rownames(table)
}

as_covariates <- function(covariates, data, is_transposed) {
  if (is.character(covariates) && is.null(dim(covariates))) {
    if (is_transposed) refuse("with `transpose = TRUE`, give `covariates` as a table of their own")
    unknown <- setdiff(covariates, colnames(data))
    if (length(unknown) > 0) {
      refuse("`covariates`: the table has no column '", unknown[1], "'", code = "bad-covariate")
    }
    columns <- lapply(stats::setNames(nm = covariates), function(name) data[, name, drop = TRUE])
    return(list(columns = covariate_columns(columns), in_data = TRUE))
  }
  if (!is.data.frame(covariates) && !is.matrix(covariates)) {
    refuse("`covariates` must be names of columns, a data frame or a matrix")
  }
  rows <- own_row_names(covariates)
  data_rows <- if (is_transposed) colnames(data) else own_row_names(data)
  given <- list(columns = covariate_columns(as.data.frame(covariates)))
  if (is.null(rows) || is.null(data_rows)) {
    return(given)
  }
  c(given, list(rows = as.list(rows), data_rows = as.list(data_rows)))
}
