# Without groups: the cost of a given precision, beside an earlier build. Each run is one chain,
# burn-in included, and the lengths give the two builds times of the same order.

earlier <- Sys.getenv("BLOCKGGM_RELEASE")
set <- function(name) c(set_file(name, "scatter"), "--scatter", "--n", 500, "--no-scale", "--theta", 0.5)
cases <- list(
  genes = list(data = real_table("genes"), runs = 4, earlier = c(200, 1000), ours = c(200, 6000)),
  big5 = list(data = real_table("big5"), runs = 2, earlier = c(50, 200), ours = c(100, 2000)),
  stocks = list(data = real_table("stocks"), runs = 2, earlier = c(32, 100), ours = c(100, 1000)),
  cancer = list(data = real_table("cancer"), runs = 8, earlier = c(200, 1000), ours = c(200, 1000)),
  set12 = list(data = set("12"), runs = 8, earlier = c(200, 800), ours = c(200, 1200))
)
if (earlier == "") cat("BLOCKGGM_RELEASE is not set, so there is nothing to compare with.\n")
for (name in if (earlier != "") names(chosen(cases))) {
  case <- cases[[name]]
  cost <- function(build, binary) {
    repeated(paste(name, build), case$runs, apply_to = side_by_side, function(seed) {
      with_edges(blockggm("fit", case$data, "--chains", 1, "--threads", 1, "--max-draws", 0, "--seed", seed,
                          "--burn-in", case[[build]][1], "--iterations", case[[build]][2], binary = binary))
    })$cost
  }
  say("%s: variance x time is %.1f times lower", name, cost("earlier", earlier) / cost("ours", program))
}
