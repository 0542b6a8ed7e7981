# The cost of an iteration, a proposal and a draw, on one core, on set 12 of Experiment 1.

peer <- bdgraph_set_12(2500, 0)$cpu / 2500
say("BDgraph bdmcmc iteration  %8.1f us", 1e6 * peer)
beside_peer <- function(name, seconds) {
  say("%-25s %8.1f us   1/%.0f of BDgraph's iteration", name, 1e6 * seconds, peer / seconds)
}

bdrj <- fit_set("12", 20000, 40000, "--group-size", 2, "--sampler", "bdrj")$cpu / 60000
beside_peer("bdrj iteration", bdrj)
direct <- fit_set("12", 0, 4000, "--group-size", 2, "--sampler", "bdrj", "--gwishart", "direct")
beside_peer("  with direct draws", direct$cpu / 4000)
beside_peer("birth-death iteration", fit_set("12", 0, 60000, "--sampler", "birth-death")$cpu / 60000)
beside_peer("collapsed proposal", fit_set("12", 200, 3000, "--group-size", 2)$cpu / 3200 / 210)
if (has_bgsl) {
  bgsl <- bgsl_set_12(4000) / 4000
  say("BGSL iteration            %8.1f us   %.0f times bdrj's, %.1f times direct bdrj's",
      1e6 * bgsl, bgsl / bdrj, bgsl / (direct$cpu / 4000))
}

# Both stop when the mean change in the covariance is under 1e-8.
graph <- set_file("12", "graph")
theirs <- cpu_seconds(BDgraph::rgwish(1000, read_matrix(graph), b = 3, threshold = 1e-8)) / 1000
ours <- blockggm("gwishart", "--graph", graph, "--draws", 5000, "--gwishart", "direct", "--threads", 1)$cpu / 5000
say("direct G-Wishart draw     %8.1f us   %.1f times as fast as rgwish (%.0f us)",
    1e6 * ours, theirs / ours, 1e6 * theirs)
