# Usage: Rscript peers.R DATA_FOLDER ROWS_FILE REGRESSION_FILE REPETITIONS
# Prints a line for each piece of work: its name, the median seconds, and the answers in the benchmarks' order.

suppressMessages({
  library(survival)
  library(rjags)
})
arguments <- commandArgs(trailingOnly = TRUE)

timed <- function(work, rounds = 1) {
  seconds <- numeric(as.integer(arguments[4]))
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
times <- read.csv(file.path(arguments[1], "turbo-25.csv"))$time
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

regression_estimates <- function(fit) c(1 / fit$scale, exp(coef(fit)[[1]]), coef(fit)[-1])

# The stress counts from the use condition, 130 degrees.
motors <- read.csv(file.path(arguments[1], "motors.csv"))
motors$failed <- as.integer(motors$status == "failed")
motors$x <- (1 / (motors$temp + 273.15) - 1 / (130 + 273.15)) / 8.617333262e-5
run <- timed(function() survreg(Surv(time, failed) ~ x, motors, dist = "weibull"), rounds = 200)
report("motors_fit", run, regression_estimates(run$value))

# Wide uniform priors stand for the flat ones. The chain mixes best with the stress centred on the failures.
motors_model <- "model {
  for (i in 1:length(x)) {
    life[i] ~ dweib(shape, exp(-shape * (centre + energy * x[i])))
    survived[i] ~ dinterval(life[i], end[i])
  }
  centre ~ dunif(-50, 50)
  energy ~ dunif(-50, 50)
  log_shape ~ dunif(-5, 5)
  shape <- exp(log_shape)
}"
middle <- mean(motors$x[motors$failed == 1])
run <- timed(function() {
  failed <- motors$failed == 1
  hours <- motors$time / 1000
  data <- list(x = motors$x - middle, life = ifelse(failed, hours, NA), survived = 1 - motors$failed, end = hours)
  start <- list(centre = 0, energy = 0.5, log_shape = 0, life = ifelse(failed, NA, hours + 1),
                .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  model <- jags.model(textConnection(motors_model), data, start, quiet = TRUE)
  jags.samples(model, c("centre", "energy", "shape"), n.iter = 100000, progress.bar = "none")
})
b10 <- with(run$value, 1000 * exp(c(centre) - c(energy) * middle) * (-log(0.9))^(1 / c(shape)))
shares <- c(0.5, 0.025, 0.975)
report("motors_posterior", run, c(quantile(b10, shares), quantile(c(run$value$energy), shares)))

# The zeros trick sums over which units can fail, and takes the 468 survivors as one term.
weak <- read.csv(file.path(arguments[1], "defective.csv"))
defective_model <- "model {
  for (i in 1:length(time)) { time[i] ~ dweib(shape, rate) }
  zero ~ dpois(-length(time) * log(fraction) - running * log(1 - fraction * pweib(end, shape, rate)))
  rate <- pow(scale, -shape)
  shape ~ dlnorm(0, 1)
  scale ~ dlnorm(4, 1)
  fraction ~ dunif(0, 1)
}"
run <- timed(function() {
  failed <- weak$status == "failed"
  data <- list(time = rep(weak$time[failed], weak$count[failed]), running = weak$count[!failed], end = weak$time[!failed],
               zero = 0)
  start <- list(shape = 1, scale = 100, fraction = 0.1, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  model <- jags.model(textConnection(defective_model), data, start, quiet = TRUE)
  jags.samples(model, c("fraction", "shape", "scale"), n.iter = 100000, progress.bar = "none")
})
set.seed(1)
fifth <- with(run$value, qweibull(pmin(rbeta(100000, 5, 496) / c(fraction), 1), c(shape), c(scale)))
report("defective_posterior", run, c(quantile(c(run$value$fraction), shares), quantile(fifth, shares)))

# Each mode censors the other.
shocks <- read.csv(file.path(arguments[1], "shock-absorbers.csv"))
modes_model <- "model {
  for (m in 1:2) {
    for (i in 1:length(end)) {
      life[i, m] ~ dweib(shape[m], exp(-shape[m] * centre[m]))
      survived[i, m] ~ dinterval(life[i, m], end[i])
    }
    centre[m] ~ dunif(-50, 50)
    log_shape[m] ~ dunif(-5, 5)
    shape[m] <- exp(log_shape[m])
  }
}"
run <- timed(function() {
  failed <- outer(shocks$mode, c("M1", "M2"), "==")
  end <- shocks$time / 10000
  data <- list(life = ifelse(failed, end, NA), survived = 1 - failed, end = end)
  start <- list(centre = c(1, 1), log_shape = c(1, 1), life = ifelse(failed, NA, end + 1),
                .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  model <- jags.model(textConnection(modes_model), data, start, quiet = TRUE)
  jags.samples(model, c("centre", "shape"), n.iter = 100000, progress.bar = "none")
})
shape <- matrix(run$value$shape, nrow = 2)
scale <- 10000 * exp(matrix(run$value$centre, nrow = 2))
lives <- replicate(5, pmin(rweibull(100000, shape[1, ], scale[1, ]), rweibull(100000, shape[2, ], scale[2, ])))
second <- apply(lives, 1, function(own) sort(own)[2])
report("modes_posterior", run, c(quantile(exp(-colSums((10000 / scale)^shape)), shares), quantile(second, shares)))

rows <- as.data.frame(scan(arguments[3], list(time = 0, failed = 0L, a = 0, b = 0, c = 0, d = 0, e = 0), quiet = TRUE))
run <- timed(function() survreg(Surv(time, failed) ~ a + b + c + d + e, rows, dist = "weibull"))
report("covariate_rows/1000000", run, regression_estimates(run$value))
