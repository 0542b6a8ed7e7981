# A fit's figures, in base graphics.

edge_colours <- c(positive = "#2f72b8", negative = "#c9532a")
most_labels <- 70
most_edges <- 4000

plot.blockggm <- function(x, type = c("blocks", "edges", "network", "traces", "curves", "links"),
                          main = NULL, ...) {
  has_links <- all(c("block_density", "block_correlation") %in% names(x))
  has_groups <- nrow(x$block_graph) > 1 && nrow(x$block_graph) < nrow(x$graph)
  if (missing(type) && has_links && has_groups) type <- "links"
  painter <- switch(match.arg(type),
    blocks = plot_blocks,
    links = plot_links,
    edges = plot_edges,
    network = plot_network,
    traces = plot_traces,
    curves = plot_curves
  )
  caveat <- if (!x$converged) " (NOT converged)" else if (nrow(x$doubts) > 0) " (IN DOUBT)"
  painter(x, function(title) paste0(if (is.null(main)) title else main, caveat))
  invisible(x)
}

shortened <- function(labels) {
  ends <- paste0(substr(labels, 1, 10), "...", substring(labels, nchar(labels) - 10))
  ifelse(nchar(labels) > 24, ends, labels)
}

group_colours <- function(groups) {
  if (groups <= 10) {
    unname(grDevices::palette.colors(10, "Tableau 10"))
  } else {
    grDevices::hcl.colors(groups, "Dark 3")[order(seq_len(groups) %% 4)]
  }
}

# `decorate` draws over the cells, where row i and column j are at (j, i).
heat_map <- function(cells, places, labels, title, decorate, top = 1) {
  size <- nrow(cells)
  kept <- seq(1, length(labels), by = ceiling(length(labels) / most_labels))
  labels <- shortened(labels[kept])
  cex <- min(0.9, 26 / length(labels))
  margin <- min(max(graphics::strwidth(labels, "inches", cex)) + 0.3, min(graphics::par("fin")) / 3)
  old <- graphics::par("mar", "xpd")
  graphics::par(mai = c(margin, margin, 0.6, 0.2), xpd = NA)
  on.exit(graphics::par(old))
  graphics::plot.new()
  graphics::plot.window(0.5 + c(0, 1.2 * size), 0.5 + c(size, 0), xaxs = "i", yaxs = "i", asp = 1)
  ramp <- grDevices::colorRampPalette(c("#f6f8fb", "#c3dcf0", "#74aedb", "#2f72b8", "#15356b"))(101)
  shades <- ramp[1 + round(100 * pmin(cells / top, 1))]
  colours <- matrix(ifelse(is.na(cells), "grey85", shades), size)
  graphics::rasterImage(colours, 0.5, size + 0.5, size + 0.5, 0.5, interpolate = FALSE)
  graphics::rect(0.5, 0.5, size + 0.5, size + 0.5, border = "grey50")
  graphics::text(0.5 - size / 60, places[kept], labels, adj = 1, cex = cex)
  graphics::text(places[kept], 0.5 + size * 61 / 60, labels, adj = 1, srt = 90, cex = cex)
  bar <- 0.5 + size * c(1.05, 0.85, 1.09, 0.15)
  graphics::rasterImage(matrix(rev(ramp)), bar[1], bar[2], bar[3], bar[4])
  graphics::rect(bar[1], bar[2], bar[3], bar[4], border = "grey50")
  graphics::text(bar[3], seq(bar[2], bar[4], length.out = 3), 0:2 * top / 2, pos = 4, cex = 0.8)
  decorate()
  graphics::title(title)
}

# Between the cells, where the last of `ends` is the map's own end.
draw_rules <- function(ends, colour) {
  inner <- ends[-length(ends)]
  if (length(inner) > 0) {
    graphics::segments(inner, 0.5, inner, max(ends), col = colour, lwd = 0.5)
    graphics::segments(0.5, inner, max(ends), inner, col = colour, lwd = 0.5)
  }
}

block_map <- function(x, cells, is_marked, title, top = 1) {
  if (!isTRUE(x$directed)) diag(cells)[tabulate(group_factor(x)) == 1] <- NA
  heat_map(cells, seq_len(nrow(cells)), rownames(cells), title, top = top, function() {
    if (nrow(cells) <= 40) draw_rules(seq_len(nrow(cells)) + 0.5, "white")
    if (nrow(cells) <= 12) {
      graphics::text(col(cells), row(cells), ifelse(is.na(cells), "", sprintf("%.2f", cells)),
        col = ifelse(cells > 0.55 * top, "white", "grey15"), font = 1 + is_marked,
        cex = min(1, 8 / nrow(cells))
      )
    }
  })
}

plot_blocks <- function(x, titled) {
  is_marked <- x$block_graph == 1 & x$block_probability >= 0.5
  block_map(x, x$block_probability, is_marked, titled("Probability of each block"))
}

# Groups are mostly far more closely linked within, so the colours suit the links between them.
plot_links <- function(x, titled) {
  cells <- x[["block_correlation"]]
  if (is.null(cells)) refuse("this fit does not have the sizes of its links", code = "no-array")
  top <- max(ceiling(10 * cells[upper.tri(cells)]), 1) / 10
  block_map(x, cells, x$block_exceedance >= 0.95, titled("Correlation of each link"), top)
}

plot_edges <- function(x, titled) {
  groups <- group_factor(x)
  cells <- x$edge_probability[order(groups), order(groups)]
  if (!isTRUE(x$directed)) diag(cells) <- NA
  p <- nrow(cells)
  ends <- cumsum(tabulate(groups)) + 0.5
  places <- if (p <= most_labels) seq_len(p) else ends - tabulate(groups) / 2
  labels <- if (p <= most_labels) rownames(cells) else levels(groups)
  heat_map(cells, places, labels, titled("Probability of each edge"), function() {
    if (nlevels(groups) < p) draw_rules(ends, "grey50")
  })
}

ring_labels <- function(angles, labels, cex) {
  for (k in seq_along(angles)) {
    is_right <- sin(angles[k]) >= 0
    graphics::text(1.08 * sin(angles[k]), 1.08 * cos(angles[k]), shortened(labels[k]),
      srt = (if (is_right) 90 else -90) - angles[k] * 180 / pi, adj = c(!is_right, 0.5), cex = cex
    )
  }
}

draw_chords <- function(places, pairs, values, chances, are_arrows) {
  crowding <- min(max(sqrt(120 / length(values)), 0.3), 1.3)
  along <- seq(0, 1, length.out = 24)
  weights <- cbind((1 - along)^2, 2 * along * (1 - along), along^2)
  colours <- grDevices::adjustcolor(edge_colours, 0.7)
  for (k in utils::tail(order(abs(values)), most_edges)) {
    ends <- places[pairs[k, ], ]
    bend <- colMeans(ends) * (0.88 - 0.375 * sqrt(sum((ends[1, ] - ends[2, ])^2)))
    path <- weights %*% rbind(ends[1, ], bend, ends[2, ])
    colour <- colours[1 + (values[k] < 0)]
    width <- crowding * (0.7 + 5 * abs(values[k]))
    graphics::lines(path, col = colour, lwd = width, lty = if (chances[k] < 0.5) 3 else 1)
    if (are_arrows) graphics::arrows(path[17, 1], path[17, 2], path[19, 1], path[19, 2], 0.08)
  }
}

plot_network <- function(x, titled) {
  groups <- group_factor(x)
  p <- length(groups)
  gap <- if (nlevels(groups) < p) 0.8 else 0
  slots <- order(order(groups)) + gap * (as.integer(groups) - 1)
  angles <- 2 * pi * (slots - 0.5) / (p + gap * nlevels(groups))
  places <- cbind(sin(angles), cos(angles))
  pairs <- selected_pairs(x)
  colours <- if (gap > 0) group_colours(nlevels(groups)) else rep("grey35", p)

  old <- graphics::par(mar = c(0.5, 0.5, 3, 0.5), xpd = NA)
  on.exit(graphics::par(old))
  graphics::plot.new()
  graphics::plot.window(c(-1.35, 1.9), c(-1.35, 1.35), asp = 1)
  draw_chords(places, pairs, edge_weights(x)[pairs], x$edge_probability[pairs], isTRUE(x$directed))
  graphics::points(places, pch = 19, col = colours[groups], cex = min(1.7, sqrt(60 / p)))
  if (p <= most_labels) {
    ring_labels(angles, names(x$groups), min(0.85, 40 / p))
  } else if (nlevels(groups) <= most_labels) {
    ring_labels(tapply(angles, groups, mean), levels(groups), 0.7)
  }
  keyed <- if (gap > 0 && p <= most_labels && nlevels(groups) <= 20) seq_len(nlevels(groups))
  is_line <- rep(c(1, NA), c(2, length(keyed)))
  graphics::legend("right", c(names(edge_colours), shortened(levels(groups)[keyed])),
    col = c(edge_colours, colours[keyed]), lty = is_line, lwd = 2,
    pch = ifelse(is.na(is_line), 19, NA), bty = "n", cex = 0.75
  )
  share <- if (nrow(pairs) > most_edges) paste("the strongest", most_edges, "of ")
  noun <- if (nrow(pairs) == 1) " edge" else " edges"
  graphics::title(titled(paste0("Selected graph: ", share, nrow(pairs), noun)))
}

plot_traces <- function(x, titled) {
  diagnostics <- x[["trace_diagnostics"]]
  names <- rownames(diagnostics)
  start <- own_path(x, "sample_stats/")
  names <- names[sprintf("%s%s", start, names) %in% blockggm_array(x)]
  if (length(names) == 0) refuse("the result has no traces", code = "no-draws")
  columns <- if (length(names) <= 4) 1 else 2
  old <- graphics::par("mfrow", "cex", "mar", "oma", "las")
  graphics::par(
    mfrow = c(ceiling(length(names) / columns), columns), mar = c(2, 4, 1.6, 1),
    oma = c(1.8, 0, 2, 0), cex = 0.7, las = 1
  )
  on.exit(graphics::par(old))
  for (name in names) {
    traces <- blockggm_array(x, paste0(start, name))
    graphics::matplot(as.numeric(colnames(traces)), t(traces),
      type = "l", lty = 1, lwd = 0.7, xlab = "", ylab = "",
      col = grDevices::adjustcolor(group_colours(nrow(traces)), 0.7)
    )
    rhat <- diagnostics[name, "rhat"]
    label <- paste(name, if (is.finite(rhat)) sprintf("(R-hat %.3f)", rhat))
    graphics::mtext(label, adj = 0, line = 0.2, cex = 0.8)
  }
  graphics::mtext("iteration after burn-in", 1, line = 0.4, outer = TRUE, cex = 0.8)
  graphics::title(titled("Traces"), outer = TRUE)
}

plot_curves <- function(x, titled) {
  if (is.null(x[["mean_curve"]])) {
    refuse("only a result of blockggm_smooth() has curves", code = "bad-setting")
  }
  sorted <- order(as.numeric(names(x$mean_curve)))
  grid <- as.numeric(names(x$mean_curve))[sorted]
  mean <- x$mean_curve[sorted]
  band <- c(x$mean_curve_lower[sorted], rev(x$mean_curve_upper[sorted]))
  curves <- t(utils::head(x$curve_mean, 30)[, sorted, drop = FALSE])
  graphics::matplot(grid, curves,
    type = "l", lty = 1, col = "grey85", ylim = range(curves, band), xlab = "grid point", ylab = "",
    main = titled("Mean curve by group, with its 95% band"), las = 1
  )
  graphics::polygon(c(grid, rev(grid)), band, col = grDevices::gray(0.5, 0.4), border = NA)
  last <- length(grid)
  colours <- group_colours(nrow(x$block_probability))[1 + x$grid_group[sorted]]
  graphics::segments(grid[-last], mean[-last], grid[-1], mean[-1], col = colours, lwd = 2.5)
}
