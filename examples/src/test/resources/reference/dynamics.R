source("common.R")
suppressMessages({library(systemfit); library(deSolve)})

us <- data_file("klein")
us <- transform(us, K1 = c(NA, head(capital, -1)), X1 = c(NA, head(output, -1)))[-1, ]
equations <- list(c = consumption ~ profits + private_wages, i = investment ~ profits + K1)
instruments <- ~ spending + taxes + K1 + X1
fits <- list(unrelated = systemfit(equations, "SUR", data = us),
             two = systemfit(equations, "2SLS", inst = instruments, data = us),
             three = systemfit(equations, "3SLS", inst = instruments, data = us))
params <- c("c0", "c1", "c2", "i0", "i1", "i2")
for (name in names(fits)) for (j in 1:6) {
  expect(sprintf("%s.coef.%s", name, params[j]), coef(fits[[name]])[j], 1e-7)
  expect(sprintf("%s.se.%s", name, params[j]), sqrt(vcov(fits[[name]])[j, j]), 1e-7)
}
curved <- summary(nls(consumption ~ a * output^b, data_file("klein"), list(a = 2, b = 0.8), control = list(tol = 1e-7)))$coefficients
for (p in c("a", "b")) {
  expect(paste0("curved.coef.", p), curved[p, 1], 1e-6)
  expect(paste0("curved.se.", p), curved[p, 2], 1e-5)
}

solved <- function(start, to, rates) ode(start, c(0, to), function(t, y, p) list(rates(y)), NULL, rtol = 1e-13, atol = 1e-13, maxsteps = 1e6)[2, -1]
expect("swing.u.control[12]", solved(c(2, 0), 12, function(y) c(y[2], 3 * (1 - y[1]^2) * y[2] - y[1]))[1], 1e-6)
at <- function(x, shift) x[(0:5 + shift) %% 6 + 1]
weather <- function(x) (at(x, 1) - at(x, -2)) * at(x, -1) - x + c(8, 9, 10, 9, 8, 7)
start <- c(8, 8.5, 8, 7, 8, 8)
for (i in c(1, 6)) expect(sprintf("flow.x_%d.control[1]", i), solved(start, 1, weather)[i], absolute = 1e-5)
errors <- c(1, 3, 1, 1, 1, 1)
propagator <- sapply(1:6, function(j) (solved(start + 1e-4 * errors * (1:6 == j), 0.3, weather) - solved(start - 1e-4 * errors * (1:6 == j), 0.3, weather)) / 2e-4 / errors)
for (k in 1:3) expect(sprintf("axes.growth[%d]", k), svd(propagator)$d[k], 1e-5)

gained <- function(from, to, mu, b, nu) b * integrate(function(s) s^nu * exp(-2 * mu * (to - s)), from, to, rel.tol = 1e-11)$value
cost <- function(x, mu, b, nu) {
  -sum(dnorm(x, exp(-mu) * c(0, head(x, -1)), sqrt(sapply(seq_along(x), function(t) gained(t - 1, t, mu, b, nu))), log = TRUE))
}
best <- function(start, f) { for (i in 1:4) start <- optim(start, f, control = list(reltol = 1e-14, maxit = 5000, parscale = abs(start)))$par; c(start, -f(start)) }
flow <- data_file("nile")$flow
river <- best(c(1050, -3, 1, 10), function(p) cost(flow - p[1] - p[2] * seq_along(flow), p[3], exp(p[4]), 0))
expect("river.coef.slope", river[2], 1e-4); expect("river.coef.reversion", river[3], 1e-4); expect("river.loglik", river[5], 1e-8)
y <- data_file("air-passengers")$passengers
widening <- best(c(120, 0.01, 0.3, 1, 1.3), function(p) cost(y - p[1] * exp(p[2] * seq_along(y)), p[3], exp(p[4]), p[5]))
expect("widening.coef.rate", widening[2], 1e-3); expect("widening.coef.growth", widening[5], 1e-3); expect("widening.loglik", widening[6], 1e-8)

D <- sapply(1:10, function(h) gained(144, 144 + h, 0.2, 3, 1.5))
half <- -sqrt(D / 2) * log(1 - 0.9)
expect("known_ahead.hi90[\"1961-10\"]", y[144] * exp(-2) + half[10])
expect("reach.fisher[\"1961-03\"]", 2 / D[3])
expect("reach.lead", which(2 * half > 340)[1])
first <- gained(100, 100.25, 0.2, 3, 1.5); second <- gained(100.25, 101, 0.2, 3, 1.5)
precision <- 1 / first + exp(-0.3) / second
expect("inside.mean[1]", (y[100] * exp(-0.05) / first + exp(-0.15) * y[101] / second) / precision)
expect("inside.sd[1]", precision^-0.5)
expect("inside.sd[2]", sqrt(gained(144, 146.5, 0.2, 3, 1.5)))
finish("dynamics", c("systemfit", "deSolve"))
