# A fit for other packages.

need_package <- function(name) {
  if (!requireNamespace(name, quietly = TRUE)) {
    refuse("this needs the package ", name, ", which is not installed", code = "no-package")
  }
}

# The rows and columns of the ones: of those in the upper triangle, unless they are arrows.
selected_pairs <- function(x, graph = x$graph) {
  which(graph == 1 & (isTRUE(x$directed) | upper.tri(graph, diag = TRUE)), arr.ind = TRUE)
}

group_factor <- function(x) factor(x$groups, rownames(x$block_probability))

as_igraph <- function(x, level = c("variables", "groups"), ...) {
  check_fit(x)
  need_package("igraph")
  if (match.arg(level) == "variables") {
    pairs <- selected_pairs(x)
    nodes <- list(name = names(x$groups), group = unname(x$groups))
    edges <- list(
      probability = x$edge_probability[pairs],
      partial_correlation = edge_weights(x)[pairs],
      weight = abs(edge_weights(x)[pairs])
    )
    if (isTRUE(x$directed)) names(edges)[2] <- "coefficient"
  } else {
    pairs <- selected_pairs(x, x$block_graph)
    nodes <- list(name = rownames(x$block_graph), variables = tabulate(group_factor(x)))
    edges <- list(probability = x$block_probability[pairs])
  }
  graph <- igraph::make_empty_graph(0, directed = isTRUE(x$directed))
  graph <- igraph::add_vertices(graph, length(nodes$name), attr = nodes)
  igraph::add_edges(graph, as.vector(t(pairs)), attr = edges)
}

as_qgraph <- function(x, ...) {
  check_fit(x)
  need_package("qgraph")
  groups <- split(seq_along(x$groups), group_factor(x))
  settings <- list(
    input = coef(x, selected = TRUE), labels = names(x$groups), weighted = TRUE, edgelist = FALSE,
    directed = isTRUE(x$directed), layout = "spring", theme = "colorblind", DoNotPlot = TRUE
  )
  if (length(groups) < length(x$groups)) settings$groups <- groups
  given <- list(...)
  settings[names(given)] <- given
  do.call(qgraph::qgraph, settings)
}

# An array (chain, draw, ...) as (draw, chain, variable), with variables such as "precision[a,b]".
flat_draws <- function(values, name) {
  sizes <- dim(values)
  marks <- lapply(dimnames(values)[-(1:2)], function(labels) {
    if (any(grepl("[][,]", labels))) seq_along(labels) else labels
  })
  if (length(marks) > 0) {
    name <- sprintf("%s[%s]", name, do.call(paste, c(unname(expand.grid(marks)), sep = ",")))
  }
  values <- array(as.double(values), c(sizes[1:2], length(name)), list(NULL, NULL, name))
  posterior::as_draws_array(aperm(values, c(2, 1, 3)))
}

as_draws.blockggm <- function(x, # nolint: object_name_linter.
                              what = c("posterior", "traces"), ...) {
  group <- own_path(x, if (match.arg(what) == "posterior") "posterior/" else "sample_stats/")
  paths <- blockggm_array(x)
  names <- setdiff(substring(paths[startsWith(paths, group)], nchar(group) + 1), "iteration")
  if (length(names) == 0) refuse("the result has no stored draws", code = "no-draws")
  arrays <- lapply(names, function(name) flat_draws(blockggm_array(x, paste0(group, name)), name))
  draws <- do.call(posterior::bind_draws, c(arrays[names != "weight"], along = "variable"))
  weights <- unlist(arrays[names == "weight"])
  if (all(weights == 1)) draws else posterior::weight_draws(draws, weights)
}
