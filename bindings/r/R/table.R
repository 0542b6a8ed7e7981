# A user's table, of data or of covariates, as columns that the compiled code can read.

with_value_labels <- function(cells, labels) {
  if (!is.numeric(cells) || !is.numeric(labels) || is.null(names(labels))) {
    return(cells)
  }
  labels <- labels[is.finite(labels)]
  structure(cells, value_labels = list(as.double(labels), as_utf8(names(labels))))
}

# The column without what its class adds, and with NA for every kind of gap: the codes that SPSS
# declares as missing, and the level that addNA() makes.
plain_column <- function(column) {
  if (is.factor(column)) {
    return(if (anyNA(levels(column))) factor(column, levels(column)) else column)
  }
  if (inherits(column, "haven_labelled")) {
    cells <- as.vector(unclass(column))
    range <- attr(column, "na_range")
    is_in_range <- if (is.null(range)) FALSE else cells >= range[1] & cells <= range[2]
    cells[cells %in% attr(column, "na_values") | is_in_range] <- NA
    return(with_value_labels(cells, attr(column, "labels", exact = TRUE)))
  }
  if (is.numeric(attr(column, "value.labels"))) { # As foreign::read.spss() leaves them.
    return(with_value_labels(as.vector(column), attr(column, "value.labels")))
  }
  is_number <- is.object(column) && (is.numeric(column) || is.logical(column)) && NCOL(column) == 1
  if (is_number) replace(as.double(column), is.na(column), NA) else column
}

# The `cells` of a matrix stay a matrix, which is read where it lies. Labels may be NULL.
as_frame <- function(table, name) {
  if (is.character(table) && length(table) == 1) {
    refuse("`", name, "` must be the table itself; read a file first, as with read.csv()")
  }
  if (isS4(table) && !is.data.frame(table) && length(dim(table)) == 2) table <- as.matrix(table)
  if (is.data.frame(table)) {
    cells <- lapply(table, plain_column)
    labels <- if (.row_names_info(table) > 0) row.names(table)
  } else if (is.matrix(table)) {
    is_long <- inherits(table, "integer64")
    cells <- if (is_long) array(as.double(table), dim(table), dimnames(table)) else table
    labels <- rownames(table)
  } else {
    refuse("`", name, "` must be a data frame or a matrix, not of the class ", class(table)[1])
  }
  list(rows = nrow(table), cells = cells, names = colnames(table), labels = labels)
}

# A few words on what a plain column holds, or NULL for numbers, text and factors.
foreign_content <- function(column) {
  if (NCOL(column) != 1 || is.list(column)) {
    return("several values in each row")
  }
  is_known <- is.numeric(column) || is.logical(column) || is.character(column) || is.factor(column)
  if (!is_known) paste("values of the class", class(column)[1])
}

# A column that is no variable as it stands becomes a factor with such words as its attribute
# `holds`, for it may yet be answers or labels; or else it becomes just the words.
as_variable <- function(column) {
  # Two levels are in order either way round.
  has_no_order <- is.factor(column) && !is.ordered(column) && nlevels(column) > 2
  words <- c(
    foreign_content(column), if (is.character(column)) "text",
    if (has_no_order) "a factor with no order"
  )
  if (NCOL(column) != 1 || is.list(column)) {
    return(words[1])
  }
  if (is.null(words) && !is.factor(column)) {
    return(column)
  }
  text <- as.character(column)
  labels <- if (is.factor(column)) levels(column) else unique(text[!is.na(text)])
  structure(match(text, labels), levels = as_utf8(labels), holds = words[1], class = "factor")
}

as_table <- function(data, with_row_names = FALSE, name = "data") {
  frame <- as_frame(data, name)
  cells <- if (is.matrix(frame$cells)) frame$cells else lapply(frame$cells, as_variable)
  if (is.matrix(cells) && !is.numeric(cells) && !is.logical(cells)) {
    refuse("`", name, "` must hold numbers, not values of the type ", typeof(cells))
  }
  # The first names are enough to tell whether the rows are variables.
  labels <- if (with_row_names) frame$labels else utils::head(frame$labels, 5000)
  heading <- c(if (is.matrix(data)) names(dimnames(data)), "")[1]
  list(frame$rows, cells, as_utf8(frame$names), as_utf8(labels), as_utf8(heading))
}
