# Groups of one on set 12: the cost of a given precision, and our birth-death against BDgraph's.

runs <- 3
ours <- repeated("collapsed", runs, function(seed) with_edges(fit_set("12", 200, 1500, "--seed", seed)))
bdmcmc <- repeated("BDgraph bdmcmc", runs, function(seed) bdgraph_set_12(8000, 2000))
rjmcmc <- repeated("BDgraph rjmcmc", runs, function(seed) bdgraph_set_12(8000, 2000, "rjmcmc"))
say("variance x time is %.0f times lower than that of BDgraph's best", min(bdmcmc$cost, rjmcmc$cost) / ours$cost)

birth_death <- repeated("birth-death", runs, function(seed) {
  with_edges(fit_set("12", 20000, 60000, "--sampler", "birth-death", "--start", "empty", "--seed", seed))
})
compare <- function(name, a, b) {
  say("%s: RMS gap %.3f, Monte Carlo error %.3f, mean gap %+.4f", name,
      sqrt(mean((a$mean - b$mean)^2)), sqrt(a$variance + b$variance), mean(a$mean - b$mean))
}
compare("birth-death against BDgraph bdmcmc", birth_death, bdmcmc)
compare("birth-death against collapsed", birth_death, ours)
