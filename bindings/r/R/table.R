# A user's table as columns that the compiled code reads where they lie.

# A column that is not numeric becomes a few words on what it holds.
as_column <- function(column) {
  if (NCOL(column) != 1 || is.list(column)) {
    return("several values in each row")
  }
  if (is.factor(column)) {
    # Two levels are in order either way round.
    return(if (is.ordered(column) || nlevels(column) <= 2) column else "a factor with no order")
  }
  if (!is.numeric(column) && !is.logical(column)) {
    return(if (is.character(column)) "text" else paste("values of the class", class(column)[1]))
  }
  if (is.object(column)) replace(as.double(column), is.na(column), NA) else column
}

as_table <- function(data, with_row_names = FALSE, name = "data") {
  if (is.data.frame(data)) {
    has_names <- with_row_names && .row_names_info(data) > 0
    rows <- if (has_names) row.names(data)
    return(list(nrow(data), lapply(data, as_column), as_utf8(names(data)), as_utf8(rows)))
  }
  if (is.character(data) && length(data) == 1) {
    refuse("`", name, "` must be the table itself; read a file first, as with read.csv()")
  }
  if (isS4(data) && length(dim(data)) == 2) data <- as.matrix(data)
  if (!is.matrix(data)) {
    refuse("`", name, "` must be a data frame or a matrix, not of the class ", class(data)[1])
  }
  if (!is.numeric(data) && !is.logical(data)) {
    refuse("`", name, "` must hold numbers, not values of the type ", typeof(data))
  }
  cells <- if (inherits(data, "integer64")) matrix(as.double(data), nrow(data)) else data
  list(nrow(data), cells, as_utf8(colnames(data)), as_utf8(if (with_row_names) rownames(data)))
}
