# Groups of one on set 12: the cost of a given precision.

runs <- 3
ours <- repeated("collapsed", runs, function(seed) with_edges(fit_set("12", 200, 1500, "--seed", seed)))
bdmcmc <- repeated("BDgraph bdmcmc", runs, function(seed) bdgraph_set_12(8000, 2000))
rjmcmc <- repeated("BDgraph rjmcmc", runs, function(seed) bdgraph_set_12(8000, 2000, "rjmcmc"))
say("variance x time is %.0f times lower than that of BDgraph's best", min(bdmcmc$cost, rjmcmc$cost) / ours$cost)

invisible(repeated("birth-death", runs, function(seed) {
  with_edges(fit_set("12", 20000, 60000, "--sampler", "birth-death", "--start", "empty", "--seed", seed))
}))
