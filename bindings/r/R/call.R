# The way into the compiled code, whose commands are listed in bindings/common/commands.hpp.

condition_of <- function(finding, kind) {
  own <- if (identical(finding$code, "not-converged")) "blockggm_convergence_warning"
  structure(
    c(finding[c("message", "code", "variables")], list(call = NULL)),
    class = c(own, paste0("blockggm_", kind), kind, "condition")
  )
}

warn_of <- function(finding) warning(condition_of(finding, "warning"))

refuse <- function(..., code = "bad-type") {
  stop(condition_of(list(message = paste0(...), code = code, variables = character()), "error"))
}

as_utf8 <- function(text) {
  text <- as.character(text)
  text[is.na(text)] <- ""
  is_unmarked <- Encoding(text) %in% c("unknown", "bytes") & validUTF8(text)
  if (any(is_unmarked)) Encoding(text[is_unmarked]) <- "UTF-8"
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

as_scalar <- function(value, name) {
  if (is.na(value)) {
    return(NaN)
  }
  if (is.character(value)) {
    return(as_utf8(value))
  }
  if (is.logical(value)) {
    return(as.logical(value))
  }
  if (!is.numeric(value)) refuse("`", name, "` cannot be of the class ", class(value)[1])
  as.double(value)
}

# In one of the forms that src/glue.cpp reads.
as_argument <- function(value, name) {
  if (is.null(value)) {
    return(NULL)
  }
  keys <- c(variable = "variable", group = "group")
  if (is.data.frame(value) && all(keys %in% tolower(names(value)))) {
    value <- lapply(keys, function(key) {
      as.list(as.vector(value[[match(key, tolower(names(value)))]]))
    })
  }
  if (length(dim(value)) == 2) {
    value <- as.matrix(value)
    if (!is.numeric(value) && !is.logical(value)) {
      refuse("`", name, "`: a table must hold numbers, or the columns 'variable' and 'group'")
    }
    cells <- matrix(as.double(t(value)), ncol(value), nrow(value))
    return(list(cells, as_utf8(rownames(value)), as_utf8(colnames(value))))
  }
  if (is.factor(value)) value <- stats::setNames(as.character(value), names(value))
  if (!is.atomic(value) && !identical(typeof(value), "list")) {
    refuse("`", name, "` cannot be of the class ", class(value)[1])
  }
  has_key <- !is.null(names(value)) && name %in% c("groups", "group_intervals", "na")
  if (is.atomic(value) && length(value) == 1 && !has_key) {
    return(as_scalar(value, name))
  }
  items <- if (is.atomic(value)) as.list(unname(value)) else unclass(value)
  list(lapply(items, as_argument, name), as_utf8(names(value)))
}

run_command <- function(command, options, table = NULL, image = NULL) {
  names <- if (is.null(names(options))) rep("", length(options)) else names(options)
  arguments <- list(Map(as_argument, options, names), as_utf8(names))
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  show_progress <- function(share) {
    if (is.null(bar)) bar <<- utils::txtProgressBar(style = 3, file = stderr())
    utils::setTxtProgressBar(bar, share)
  }
  outcome <- .Call(blockggm_run, command, arguments, table, image, show_progress, warn_of)
  if (!is.null(outcome$error)) stop(condition_of(outcome$error, "error"))
  outcome$answer
}

# A scalar, a named vector or an array with dimnames.
as_labelled <- function(array) {
  marks <- lapply(array$axes, as.character)
  if (length(marks) < 2) {
    return(stats::setNames(array$values, unlist(marks, use.names = FALSE)))
  }
  values <- aperm(array(array$values, rev(unname(lengths(marks)))))
  is_square <- length(marks) == 2 && endsWith(names(marks)[2], "_2")
  dimnames(values) <- if (is_square) unname(marks) else marks
  values
}

as_path <- function(file) {
  if (!is.character(file) || length(file) != 1 || is.na(file)) refuse("`file` must be a path")
  path.expand(file)
}

# With set.seed() deciding the seed unless one is given.
with_seed <- function(options, seed) {
  if (is.character(options[["output"]])) options$output <- path.expand(options$output)
  c(options, list(seed = if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed))
}

# For the help pages, so that they list the options that the compiled code has.
options_rd <- function(command) {
  help <- unlist(run_command("options", list(command = command)))
  items <- sprintf("\\item{\\code{%s}}{%s}", names(help), gsub("([%{}])", "\\\\\\1", help))
  paste(c("\\describe{", items, "}"), collapse = "\n")
}
