# Whether our birth-death sampler and BDgraph's have the same edge probabilities, on set 12. With
# direct draws ours is the same algorithm; its default replaces them with a Gibbs sweep.

runs <- 4
ours <- function(name, burn_in, iterations, ...) {
  repeated(name, runs, function(seed) with_edges(fit_set("12", burn_in, iterations, "--seed", seed, ...)))
}
birth_death <- c("--sampler", "birth-death", "--start", "empty")
gibbs <- ours("birth-death", 100000, 400000, birth_death)
direct <- ours("birth-death, direct", 10000, 60000, birth_death, "--gwishart", "direct")
exact <- ours("collapsed", 200, 1500)
bdmcmc <- repeated("BDgraph bdmcmc", runs, function(seed) bdgraph_set_12(70000, 10000))

compare <- function(name, a, b) {
  say("%-40s RMS gap %.4f, Monte Carlo error %.4f, mean gap %+.4f", name,
      sqrt(mean((a$mean - b$mean)^2)), sqrt(a$variance + b$variance), mean(a$mean - b$mean))
}
compare("birth-death, direct, against BDgraph", direct, bdmcmc)
compare("birth-death against BDgraph", gibbs, bdmcmc)
compare("birth-death against itself, direct", gibbs, direct)
compare("birth-death against collapsed", gibbs, exact)
compare("BDgraph against collapsed", bdmcmc, exact)
