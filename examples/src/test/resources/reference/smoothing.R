source("common.R")
suppressMessages(library(forecast))
y <- ts(data_file("air-passengers")$passengers, start = 1949, frequency = 12)
flow <- data_file("nile")$flow
yearly <- data_file("ussr")$K
demand <- floor(data_file("lynx")$trapped / 2500)

# R's ets leaves the constants out of its likelihood.
loglik <- function(fit) with(list(n = length(fit$x)), fit$loglik + n / 2 * (log(n) - log(2 * pi) - 1))
check <- function(name, fit, time, bands = TRUE) {
  f <- forecast(fit, h = 10)
  expect(paste0(name, ".loglik"), loglik(fit), absolute = 0.002)
  expect(sprintf("by_%s.control[%d]", name, time), f$mean[10], 1e-3)
  # R divides by the same number of degrees of freedom only when it estimated the same parameters.
  if (bands) expect(sprintf("(by_%s.hi95[%d] - by_%1$s.median[%2$d]) / %1$s.sigma", name, time), (f$upper[10, 2] - f$mean[10]) / sqrt(fit$sigma2), 3e-3)
}
check("level", ets(flow, "ANN"), 1980)
expect("level.sigma", sqrt(ets(flow, "ANN")$sigma2), 1e-5)
check("relative", ets(flow, "MNN"), 1980)
check("fading", ets(yearly, "AAN", damped = TRUE, alpha = 0.8, beta = 0.3, phi = 0.9), 2000, FALSE)
check("growing", ets(yearly, "MAN", damped = FALSE, alpha = 0.8, beta = 0.3), 2000)
check("compound", ets(yearly, "MMN", damped = FALSE, alpha = 0.8, beta = 0.3), 2000, FALSE)
expect("by_fading.sd[2000] / fading.sigma", sqrt(1 + sum((0.8 + 0.3 * cumsum(0.9^(1:9)))^2)))

# R's simplex search stops short on seasonal models, so its likelihood is a floor.
at_least <- function(name, fit) expected <<- c(expected, sprintf("expect %s.loglik >= %.10g", name, loglik(fit)))
at_least("added", ets(log(y), "AAA", damped = FALSE))
at_least("winters", ets(y, "MAM", damped = FALSE))
at_least("chosen", ets(y))

# Winters's recursion with fixed rates, its starting state found by a general optimiser.
winters <- function(start) {
  level <- start[1] * 100
  slope <- start[2]
  season <- c(start[-(1:2)], 12 - sum(start[-(1:2)]))
  mu <- numeric(144)
  for (t in 1:144) {
    base <- level + slope
    mu[t] <- base * season[1]
    new <- 0.4 * y[t] / season[1] + 0.6 * base
    slope <- 0.1 * (new - level) + 0.9 * slope
    level <- new
    season <- c(season[-1], 0.3 * y[t] / base + 0.7 * season[1])
  }
  list(loglik = -72 * (log(2 * pi * mean((y / mu - 1)^2)) + 1) - sum(log(abs(mu))), ahead = (level + 24 * slope) * season[12], july = season[7])
}
best <- winters(optim(c(1.2, 1, rep(1, 11)), function(x) -winters(x)$loglik, method = "BFGS", control = list(reltol = 1e-14, maxit = 1000))$par)
expect("held.loglik", best$loglik, absolute = 1e-3)
expect('by_held.control["1962-12"]', best$ahead, 1e-4)
expect('held.indices["1961-07"]', best$july, 1e-4)

expect('by_theta.median["1962-07"]', thetaf(y, 24)$mean[19], 1e-3)
expect("by_plain_theta.median[1980]", thetaf(flow, 10)$mean[10], 1e-3)
expect("by_plain_theta.hi95[1980]", thetaf(flow, 10)$upper[10, 2], 1e-3)
expect("by_croston.mean[1935]", croston(demand, 1)$mean[1])

chance <- mean(demand > 0)
size <- demand[demand > 0][1]
for (value in demand) {
  chance <- chance + 0.05 * ((value > 0) - chance)
  if (value > 0) size <- size + 0.2 * (value - size)
}
expect("by_tsb.mean[1935]", chance * size)
expect("probability(by_tsb > 0)[1935]", chance)

t <- 1:33
expect("by_brown.median[1995]", predict(lm(yearly ~ t + I(t^2), weights = 0.7^(33 - t)), data.frame(t = 38)))

# The dynamic Theta model from its definition, with the line refitted at every step.
dynamic <- function(p, h = 0) {
  x <- yearly
  level <- p[3]
  mu <- rep(NA, 33 + h)
  for (t in 1:(33 + h)) {
    if (t > 2) {
      line <- lm.fit(cbind(1, 1:(t - 1)), x[1:(t - 1)])$coefficients
      mu[t] <- level + p[2] * ((1 - p[1])^(t - 1) * line[1] + (1 - (1 - p[1])^t) / p[1] * line[2])
    }
    if (t > 33) x[t] <- mu[t]
    level <- p[1] * x[t] + (1 - p[1]) * level
  }
  mu
}
p <- optim(c(0.5, 0.5, 15), function(p) sum((yearly - dynamic(p))^2, na.rm = TRUE), method = "L-BFGS-B", lower = c(0.1, 0, -Inf), upper = c(0.99, 1, Inf))$par
expect("by_dynamic.median[1995]", dynamic(p, 5)[38], 1e-4)

complex <- function(p, h = 0) {
  state <- 1000 * p[3] * c(1, 1 / p[1])
  mu <- numeric(100 + h)
  for (t in seq_along(mu)) {
    mu[t] <- state[1]
    state <- matrix(c(1, 1, p[2] - 1, 1 - p[1]), 2) %*% state + c(p[1] - p[2], p[1] + p[2]) * if (t <= 100) flow[t] - mu[t] else 0
  }
  mu
}
p <- optim(c(1.3, 1, 1.1), function(p) sum((flow - complex(p))^2), control = list(reltol = 1e-14, maxit = 5000))$par
expect("complex.coef.a0", p[1], 1e-3)
expect("by_complex.median[1975]", complex(p, 5)[105], 1e-4)
finish("smoothing", "forecast")
