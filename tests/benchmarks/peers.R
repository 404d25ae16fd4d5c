# Usage: Rscript peers.R TURBO_CSV ROWS_FILE REPETITIONS
# Prints a line for each piece of work: its name, the median seconds, and the answers in the benchmarks' order.

suppressMessages({
  library(survival)
  library(rjags)
})
arguments <- commandArgs(trailingOnly = TRUE)

timed <- function(work, rounds = 1) {
  seconds <- numeric(as.integer(arguments[3]))
  for (i in seq_along(seconds)) {
    seconds[i] <- system.time(for (round in seq_len(rounds)) value <- work())[["elapsed"]] / rounds
  }
  list(seconds = median(seconds), value = value)
}

report <- function(name, run, answers) cat(name, sprintf("%.17g", c(run$seconds, answers)), "\n")

weibull_estimates <- function(time, failed) {
  fit <- survreg(Surv(time, failed) ~ 1, dist = "weibull")
  c(shape = 1 / fit$scale, scale = exp(coef(fit)[[1]]))
}

# The odds of a Kies life are Weibull.
times <- read.csv(arguments[1])$time
odds <- times / (1 - times)
running <- 40 - length(odds)

all_odds <- c(odds, rep(max(odds), running))
failed <- rep(1:0, c(length(odds), running))
run <- timed(function() weibull_estimates(all_odds, failed), rounds = 200)
report("kies_fit", run, c(run$value[["scale"]]^-run$value[["shape"]], run$value[["shape"]]))

kies_model <- "model {
  for (i in 1:length(odds)) { odds[i] ~ dweib(shape, rate) }
  for (j in 1:length(survived)) {
    later[j] ~ dweib(shape, rate)
    survived[j] ~ dinterval(later[j], end)
  }
  rate ~ dgamma(2, 1)
  shape ~ dgamma(1, 1)
}"
run <- timed(function() {
  data <- list(odds = odds, survived = rep(1, running), end = max(odds))
  start <- list(rate = 1, shape = 1, later = rep(max(odds) + 1, running),
                .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  model <- jags.model(textConnection(kies_model), data, start, quiet = TRUE)
  jags.samples(model, c("rate", "shape", "later"), n.iter = 100000, progress.bar = "none")
})
mean_and_interval <- function(draws) c(mean(draws), quantile(draws, c(0.025, 0.975)))
parameters <- c(mean_and_interval(c(run$value$rate)), mean_and_interval(c(run$value$shape)))
later <- matrix(run$value$later, nrow = running)
later <- matrix(later[order(col(later), later)], nrow = running)
report("kies_posterior", run, parameters)
report("kies_predictions", run, c(parameters, apply(later / (1 + later), 1, mean_and_interval)))

rows <- scan(arguments[2], list(time = 0, failed = 0L), quiet = TRUE)
run <- timed(function() weibull_estimates(rows$time, rows$failed))
report("weibull_rows/1000000", run, run$value)

run <- timed(function() survreg(Surv(rows$time, rows$failed) ~ 1, dist = "lognormal"))
report("lognormal_rows/1000000", run, c(coef(run$value)[[1]], run$value$scale))
