# What the sections of run.R share. Our times are those of the whole program, start-up and output
# included; a peer's are those of its sampling function alone.

program <- Sys.getenv("BLOCKGGM", "build/blockggm")
has_bgsl <- requireNamespace("BGSL", quietly = TRUE)
result_file <- function() file.path(tempdir(), paste0(Sys.getpid(), ".h5"))
options(scipen = 10)

say <- function(...) cat(sprintf(...), "\n", sep = "")
read_matrix <- function(path) unname(as.matrix(read.csv(path, header = FALSE)))
set_file <- function(set, kind) file.path(data_dir, "experiment1", paste(set, kind, "csv", sep = "."))
cpu_seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

real_file <- function(name) file.path(data_dir, "real", name)
real_table <- function(name) real_file(paste0(name, ".csv.gz"))
sparse_groups <- function(name) c("--groups", real_file(paste0(name, ".csv")), "--block-prior", "sparse")
f1 <- function(selected, truth) 2 * sum(selected * truth) / (sum(selected) + sum(truth))

# The entries of a named list that $TABLES asks for.
chosen <- function(cases) {
  tables <- strsplit(Sys.getenv("TABLES"), ",")[[1]]
  if (length(tables) == 0) cases else cases[names(cases) %in% tables]
}

# lapply() on two cores, for work that takes one core each.
side_by_side <- function(items, work) {
  results <- parallel::mclapply(items, work, mc.cores = 2, mc.preschedule = FALSE)
  for (result in results) if (inherits(result, "try-error")) stop(result)
  results
}

# Runs the program, and returns its wall and CPU seconds and its largest rank's peak megabytes.
blockggm <- function(..., ranks = 0, output = result_file(), binary = program) {
  log <- tempfile()
  launcher <- if (ranks > 0) {
    c("mpirun", if (Sys.info()[["effective_user"]] == "root") "--allow-run-as-root", "-np", ranks)
  }
  command <- c("-f", "%M", launcher, binary, ..., "--force", "-o", output)
  times <- system.time(status <- system2("/usr/bin/time", shQuote(command), stdout = FALSE, stderr = log))
  if (status != 0) stop(paste(readLines(log), collapse = "\n"))
  list(
    wall = times[["elapsed"]], cpu = sum(times[c("user.child", "sys.child")]),
    megabytes = as.numeric(tail(readLines(log), 1)) / 1000
  )
}

read_result <- function(path, attribute = NULL) {
  file <- hdf5r::H5File$new(result_file(), "r")
  on.exit(file$close_all())
  if (is.null(attribute)) file[[path]]$read() else hdf5r::h5attr(file[[path]], attribute)
}

# One chain on a set of Experiment 1, under the paper's prior.
fit_set <- function(set, burn_in, iterations, ..., threads = 1) {
  blockggm(
    "fit", set_file(set, "scatter"), "--scatter", "--n", 500, "--no-scale", "--theta", 0.5,
    "--chains", 1, "--threads", threads, "--max-draws", 0, "--burn-in", burn_in,
    "--iterations", iterations, ...
  )
}

bdgraph_set_12 <- function(iterations, burn_in, algorithm = "bdmcmc") {
  scatter <- read_matrix(set_file("12", "scatter"))
  seconds <- cpu_seconds(capture.output(fit <- BDgraph::bdgraph(
    scatter, n = 500, iter = iterations, burnin = burn_in, algorithm = algorithm, g.prior = 0.5,
    cores = 1, verbose = FALSE
  )))
  list(cpu = seconds, probability = BDgraph::plinks(fit, round = 10))
}

# BGSL's DRJ sampler on set 12 with pairs, at a G-Wishart tolerance of 1e-8.
bgsl_set_12 <- function(iterations) {
  cpu_seconds(BGSL::GGM_sampling(
    read_matrix(set_file("12", "scatter")), n = 500, niter = iterations, burnin = iterations - 2,
    Param = BGSL::sampler_parameters(threshold = 1e-8), file_name = tempfile(), form = "Block",
    algo = "DRJ", n_groups = 20, seed = 1, print_info = FALSE
  ))
}

# Runs `run(seed)`, which returns CPU seconds and a matrix of edge probabilities, several times.
# The cost is the variance between runs, averaged over edges, times the seconds of a run.
repeated <- function(name, runs, run, apply_to = lapply) {
  results <- apply_to(seq_len(runs), function(seed) {
    set.seed(seed)
    run(seed)
  })
  edges <- sapply(results, function(result) result$probability[upper.tri(result$probability)])
  variance <- mean(apply(edges, 1, var))
  seconds <- mean(sapply(results, `[[`, "cpu"))
  say("%-22s variance %.2e x %.2f s = %.2e", name, variance, seconds, variance * seconds)
  list(cost = variance * seconds, mean = rowMeans(edges), variance = variance / runs)
}

with_edges <- function(run) c(run, list(probability = read_result("summary/edge_probability")))
