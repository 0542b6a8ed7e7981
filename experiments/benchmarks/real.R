# Default fits of the real tables on two ranks: whether they converge, and how soon.

copula <- c("--model", "copula")
whole_groups <- function(name) c("--groups", real_file(paste0(name, ".groups.csv")))
cases <- list(
  "bfi" = c(real_table("bfi"), sparse_groups("bfi.groups")),
  "bfi-copula" = c(real_table("bfi"), sparse_groups("bfi.groups"), copula),
  "cancer" = c(real_table("cancer"), sparse_groups("cancer.groups")),
  "funds" = c(real_table("funds"), sparse_groups("funds.groups")),
  "big5-facets" = c(real_table("big5"), sparse_groups("big5.facets")),
  "big5-factors" = c(real_table("big5"), sparse_groups("big5.groups")),
  "big5-hidden" = c(real_table("big5"), sparse_groups("big5.facets"), "--factors", "auto"),
  "genes-hidden" = c(real_table("genes"), "--factors", "auto"),
  "cancer-edges" = real_table("cancer"),
  "genes-edges" = real_table("genes"),
  "cancer-whole" = c(real_table("cancer"), whole_groups("cancer")),
  "bfi-copula-whole" = c(real_table("bfi"), whole_groups("bfi"), copula),
  "big5-facets-whole" = c(real_table("big5"), "--groups", real_file("big5.facets.csv"))
)
for (name in names(chosen(cases))) {
  run <- blockggm("fit", cases[[name]], ranks = 2)
  blocks <- read_result("summary/block_graph")
  say("%-18s converged: %-5s %4.0f s, %6.0f iterations a chain, %d blocks and %d edges selected", name,
      read_result("summary", "converged") == 1, run$wall, as.numeric(read_result("summary", "iterations")) / 4,
      sum(blocks[upper.tri(blocks, diag = TRUE)]), sum(read_result("summary/graph")) / 2)
}
