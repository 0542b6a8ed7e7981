# CPU seconds until default fits pass their verdict or reach their cap, beside the earlier build that
# $BLOCKGGM_RELEASE names. $SEEDS, such as "1", replaces the three seeds.

builds <- c(earlier = Sys.getenv("BLOCKGGM_RELEASE"), ours = program)
seeds <- strsplit(Sys.getenv("SEEDS", "1,2,3"), ",")[[1]]
sparse <- function(name, groups = paste0(name, ".groups")) c(real_table(name), sparse_groups(groups))
copula <- c("--model", "copula")
cases <- list(
  "bfi" = sparse("bfi"),
  "cancer" = sparse("cancer"),
  "funds" = sparse("funds"),
  "brca" = sparse("brca", "rppa.groups"),
  "big5" = sparse("big5", "big5.facets"),
  "cancer-edges" = real_table("cancer"),
  "genes-edges" = real_table("genes"),
  "bfi-copula" = c(sparse("bfi"), copula),
  "esm_one-copula" = c(sparse("esm_one"), copula, "--drop", "day,beep")
)
geometric_mean <- function(values) exp(mean(log(values)))

seconds <- function(name, build) {
  geometric_mean(sapply(seeds, function(seed) {
    run <- blockggm("fit", cases[[name]], "--seed", seed, "--threads", 1, binary = builds[[build]])
    say("%-15s %-8s seed %s: %6.1f s, %6.0f iterations a chain, converged: %s", name, build, seed, run$cpu,
        as.numeric(read_result("summary", "iterations")) / 4, read_result("summary", "converged") == 1)
    run$cpu
  }))
}

if (builds[["earlier"]] == "") {
  cat("BLOCKGGM_RELEASE is not set, so there is nothing to compare with.\n")
} else {
  gains <- sapply(names(chosen(cases)), function(name) seconds(name, "earlier") / seconds(name, "ours"))
  for (name in names(gains)) say("%-15s %.2f times sooner", name, gains[[name]])
  say("the geometric mean is %.2f times sooner", geometric_mean(gains))
}
