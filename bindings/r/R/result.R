# What a result offers besides its arrays and plots.

as_findings <- function(findings) {
  field <- function(name) vapply(findings, `[[`, "", name)
  data.frame(level = field("level"), code = field("code"), message = field("message"))
}

# The result keeps its whole HDF5 file as bytes, so saveRDS() and parallel workers lose nothing.
new_result <- function(image, view, warns = "warnings") {
  facts <- run_command("describe", view, image = image)
  for (findings_of_kind in facts[warns]) lapply(findings_of_kind, warn_of)
  result <- lapply(facts$arrays, as_labelled)
  if (facts$kind == "fit") {
    names(result$variable_group) <- rownames(result$graph)
    result$groups <- result$variable_group
    result$doubts <- as_findings(facts$doubts)
    result$networks <- sapply(facts$networks, simplify = FALSE, function(name) {
      new_result(image, c(view, network = name), warns = NULL)
    })
  }
  if (!is.null(facts[["findings"]])) result$findings <- as_findings(facts[["findings"]])
  others <- c("converged", "verdict", "directed", "best", "best_command", "kind", "settings")
  own <- c(fit = "blockggm", comparison = "blockggm_comparison", assessment = "blockggm_assessment")
  structure(
    c(result, facts[intersect(others, names(facts))]),
    file = c(list(image = image, view = view), facts[c("paths", "brief", "listings")]),
    class = c(unname(own[names(own) == facts$kind]), "blockggm_result")
  )
}

file_of <- function(x) {
  if (!inherits(x, "blockggm_result") || !is.raw(attr(x, "file")$image)) {
    refuse("`x` must be a result of blockggm(), blockggm_smooth() or blockggm_load()")
  }
  attr(x, "file")
}

# Where the file has the draws or the traces of the network that `x` shows.
own_path <- function(x, path) {
  network <- file_of(x)$view[["network"]]
  if (is.null(network)) path else paste("networks", network, path, sep = "/")
}

check_fit <- function(x) {
  file_of(x)
  if (!inherits(x, "blockggm")) refuse("`x` must be one fit, and this result is not")
}

ask <- function(x, command, ...) {
  file <- file_of(x)
  run_command(command, c(file$view, list(...)), image = file$image)
}

print.blockggm_result <- function(x, ...) {
  cat(file_of(x)$brief)
  invisible(x)
}

summary.blockggm_result <- function(object, ...) {
  summary <- list(text = ask(object, "summary"), converged = object[["converged"]])
  if (inherits(object, "blockggm")) {
    summary$blocks <- as.data.frame(object, what = "blocks")
    summary$traces <- object[["trace_diagnostics"]]
  }
  structure(summary, class = "summary.blockggm")
}

print.summary.blockggm <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

as.data.frame.blockggm_result <- function(x, row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ..., what = NULL) {
  what <- match.arg(what, if (x$kind == "fit") file_of(x)$listings else "scores")
  data.frame(ask(x, "listing", what = what), row.names = row.names)
}

edge_weights <- function(x) x[[if (isTRUE(x$directed)) "coefficient" else "partial_correlation"]]

coef.blockggm <- function(object, type = c("partial_correlation", "precision", "covariance"),
                          selected = FALSE, ...) {
  type <- match.arg(type)
  if (selected && type != "partial_correlation") {
    refuse("`selected` goes only with partial correlations", code = "bad-setting")
  }
  switch(type,
    partial_correlation = edge_weights(object) * if (selected) object$graph else 1,
    precision = object$precision_mean,
    covariance = as_labelled(ask(object, "covariance"))
  )
}

blockggm_array <- function(x, path = NULL) {
  if (is.null(path)) file_of(x)$paths else as_labelled(ask(x, "array", path = path))
}

blockggm_save <- function(x, file) {
  ask(x, "save", path = as_path(file))
  invisible(file)
}

blockggm_report <- function(x, file) {
  ask(x, "report", path = as_path(file))
  invisible(file)
}
