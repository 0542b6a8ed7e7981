# An iteration of the functional model with BDRJ on the purees, on one core.

spectra <- file.path(data_dir, "purees", "spectra.csv")
ours <- blockggm(
  "smooth", spectra, "--config", file.path(here, "..", "purees.ini"), "--sampler", "bdrj",
  "--sigma-g", 1, "--chains", 1, "--threads", 1, "--burn-in", 5000, "--iterations", 25000
)$cpu / 30000
say("iteration %.0f us, so 500,000 take %.0f s", 1e6 * ours, 500000 * ours)

if (has_bgsl) {
  iterations <- 1000
  groups <- unname(split(0:39, rep(1:9, c(4, 2, 3, 4, 5, 4, 6, 5, 7))))
  grid <- read.csv(file.path(data_dir, "purees", "wavelengths.csv"))[[1]]
  basis <- BGSL::Generate_Basis(40, range(grid), length(grid), grid, order = 3)$BaseMat
  theirs <- cpu_seconds(BGSL::FGM_sampling(
    40, t(as.matrix(read.csv(spectra, row.names = 1))), niter = iterations, burnin = iterations - 2,
    Param = BGSL::sampler_parameters(BaseMat = basis, threshold = 1e-8),
    HyParam = BGSL::GM_hyperparameters(40, sigmaG = 1, Gprior = 0.25), file_name = tempfile(),
    form = "Block", prior = "Bernoulli", algo = "DRJ", seed = 1, print_info = FALSE,
    groups = groups, Init = BGSL::GM_init(40, 351, form = "Block", groups = groups)
  )) / iterations
  say("BGSL's takes %.0f us: %.0f times as long", 1e6 * theirs, theirs / ours)
}
