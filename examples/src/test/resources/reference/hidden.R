source("common.R")
suppressMessages(library(deSolve))
set.seed(1)
solved <- function(start, times, rates, ...) ode(start, times, function(t, y, p) list(rates(t, y)), NULL, rtol = 1e-11, atol = 1e-11, maxsteps = 1e6, ...)
least <- function(cost, start) {
  if (length(start) == 1) return(setNames(optimize(cost, start * c(0.3, 3), tol = 1e-10), c("par", "value")))
  for (round in 1:3) start <- (found <- optim(start, cost, control = list(parscale = abs(start), reltol = 1e-14, maxit = 5000)))$par
  found
}
expect_all <- function(model, names, values, relative) for (j in seq_along(names)) expect(paste0(model, ".", names[j]), values[j], relative)
saved <- function(table, name) { write.csv(table, file.path("..", "data", paste0(name, ".csv")), row.names = FALSE, quote = FALSE, na = ""); table }

# Incidence with negative binomial errors, and the profile of one param.
cases <- data_file("simulated-cases")$cases
city <- function(p) {
  total <- solved(c(99990, 0, 10, 0), 0:70, function(t, y) c(-p[1] * y[1] * y[3] / 1e5, p[1] * y[1] * y[3] / 1e5 - y[2] / 4, y[2] / 4 - y[3] / 5, y[2] / 4))[, 5]
  -sum(dnbinom(cases, mu = p[2] * diff(total), size = p[3], log = TRUE))
}
best <- least(city, c(0.6, 0.4, 10))
expect_all("city", c("coef.beta", "coef.reported", "coef.size", "loglik"), c(best$par, -best$value), 1e-4)
drop <- function(size) least(function(p) city(c(p, size)), best$par[1:2])$value - best$value - qchisq(0.95, 1) / 2
expect("city.lower.size", uniroot(drop, best$par[3] * c(0.3, 1), tol = 1e-6)$root, 2e-3)
expect("city.upper.size", uniroot(drop, best$par[3] * c(1, 3), tol = 1e-6)$root, 2e-3)

# A regressor drives the state, whose start is unknown; two series see it, with gaps.
warmth <- round(15 + 8 * sin(0:40 / 5) + rnorm(41), 1)
warmth_at <- approxfun(0:40, warmth, rule = 2)
pond <- function(p) solved(p[3], 0:40, function(t, y) p[1] * warmth_at(t) * y * (1 - y) - p[2] * y)[, 2]
truth <- pond(c(0.03, 0.2, 0.05))
field <- data.frame(day = 0:40, warmth, tested = 80 + 0:40 %% 7, positive = rbinom(41, 80 + 0:40 %% 7, truth), eggs = rpois(41, 30 * truth), load = round(rlnorm(41, log(truth), 0.3), 4))
field$positive[c(5:9, 30)] <- NA
field$eggs[seq(2, 40, 2)] <- NA
field <- saved(field, "field-survey")
best <- least(function(p) {
  x <- pond(p)
  -sum(dbinom(field$positive, field$tested, x, log = TRUE), dpois(field$eggs, p[4] * x, log = TRUE), dlnorm(field$load, log(x), p[5], log = TRUE), na.rm = TRUE)
}, c(0.03, 0.2, 0.05, 30, 0.3))
expect_all("pond", c("coef.spread", "coef.recovery", "initial.x", "coef.laid", "coef.s", "loglik"), c(best$par, -best$value), 2e-4)

# Doses at given times, samples at uneven ones, and a start before them all.
level <- function(t, ka, ke, V) rowSums(sapply(c(0, 12), function(at) (t > at) * 100 * ka / V / (ka - ke) * (exp(-ke * (t - at)) - exp(-ka * (t - at)))))
blood <- do.call(rbind, lapply(1:4, function(subject) {
  hours <- round(c(0.3, 0.8, 1.7, 3.1, 5.3, 8.2, 11.5, 12.9, 14.4, 19.6, 24.5) + runif(11, -0.1, 0.1), 2)
  data.frame(subject, hours, conc = round(level(hours, 1.2, 0.15, 15 + 3 * subject) + rnorm(11, 0, 0.15), 3))
}))
blood <- saved(blood, "blood-levels")
own <- nls(conc ~ level(hours, ka, ke, V), blood[blood$subject == 2, ], list(ka = 1.2, ke = 0.15, V = 20), control = list(tol = 1e-7))
limits <- suppressMessages(confint(own))
for (p in c("ka", "ke", "V")) expect_all("one", paste0(c("coef.", "se.", "lower.", "upper."), p), c(summary(own)$coefficients[p, 1:2], limits[p, ]), 5e-4)
expect("later.conc.control[30]", predict(own, data.frame(hours = c(30, 31)))[1], 1e-4)
joint <- nls(conc ~ level(hours, ka, ke, V[subject]), blood, list(ka = 1.2, ke = 0.15, V = rep(20, 4)), control = list(tol = 1e-7))
expect_all("together", c("coef.ka", "coef.ke"), coef(joint)[1:2], 1e-4)
# Shared params have the maximum-likelihood variance, with no correction for degrees of freedom.
expect("together.se.ka", sqrt(vcov(joint)[1, 1] * 38 / 44), 1e-3)
expect("mean(together.coef.V, by: [])", mean(coef(joint)[3:6]), 1e-4)

# Filters, against the joint normal distribution of all the observations.
normal_cost <- function(y, mean, covariance) (length(y) * log(2 * pi) + c(determinant(covariance)$modulus) + sum((y - mean) * solve(covariance, y - mean))) / 2
y <- log(data_file("simulated-census")$N)
among <- function(p, n) p[3]^2 / (1 - p[2]^2) * p[2]^abs(outer(1:n, 1:n, "-"))
best <- least(function(p) if (abs(p[2]) < 1) normal_cost(y, p[1] / (1 - p[2]), among(p, 60) + diag(p[4]^2, 60)) else Inf, c(1, 0.7, 0.2, 0.2))
p <- best$par
expect_all("gompertz", c("coef.a", "coef.b", "sigma.x", "sigma.N", "loglik"), c(p, -best$value), 2e-3)
ahead <- p[1] / (1 - p[2]) + sum(among(p, 61)[61, 1:60] * solve(among(p, 60) + diag(p[4]^2, 60), y - p[1] / (1 - p[2])))
expect("census_ahead.N.control[2021]", exp(ahead), 1e-3)
expect("census_ahead.x.sd[2021]", sqrt(among(p, 1) - sum(among(p, 61)[61, 1:60] * solve(among(p, 60) + diag(p[4]^2, 60), among(p, 61)[61, 1:60]))), 0.04)
expect("sampled.coef.b", p[2], absolute = 0.06)

changes <- diff(data_file("nile")$flow)
best <- least(function(p) normal_cost(changes, 0, toeplitz(c(p[1]^2 + 2 * p[2]^2, -p[2]^2, rep(0, 97)))), c(40, 120))
expect_all("river", c("sigma.level", "sigma.flow", "loglik"), c(best$par, -best$value), 1e-3)

at <- round(cumsum(rexp(60, 1.5) + 0.05), 2)
wander <- function(p) p[3]^2 / (2 * p[1]) * exp(-p[1] * abs(outer(at, at, "-"))) + diag(0.04, 60)
probe <- saved(data.frame(at, depth = round(5 + c(t(chol(wander(c(0.5, 5, 1)))) %*% rnorm(60)), 3)), "uneven-probe")
best <- least(function(p) if (p[1] > 0) normal_cost(probe$depth, p[2], wander(p)) else Inf, c(0.5, 5, 1))
expect_all("tide", c("coef.pull", "coef.rest", "sigma.x"), best$par, 5e-3)

# A delay that is a param.
flies <- function(p) dede(100, 0:60, function(t, y, q) { z <- if (t < p[2]) 100 else lagvalue(t - p[2]); list(p[1] * z * exp(-z / 600) - 0.175 * y) }, NULL, rtol = 1e-10, atol = 1e-8)[, 2]
cage <- saved(data.frame(day = seq(0, 60, 2), flies = rpois(31, flies(c(8, 14.8))[seq(1, 61, 2)])), "fly-counts")
expect_all("cage", c("coef.eggs", "coef.delay"), least(function(p) -sum(dpois(cage$flies, flies(p)[seq(1, 61, 2)], log = TRUE)), c(8, 14.8))$par, 1e-4)

# Limits, priors and tests in systems without hidden states.
us <- data_file("klein")
free <- lm(consumption ~ profits + private_wages, us)
held <- coef(lm(I(consumption - private_wages) ~ I(profits - private_wages), us))
expect_all("limited", c("coef.a", "coef.b", "coef.c"), c(held, 1 - held[2]), 1e-6)
precision <- solve(vcov(free)) + diag(c(0, 100, 0))
mixed <- solve(precision, solve(vcov(free), coef(free)) + c(0, 100 * 0.5, 0))
expect_all("believed", c("coef.a", "coef.b", "coef.c", "se.b"), c(mixed, sqrt(solve(precision)[2, 2])), 1e-6)
expect("curved.coef.a", with(us, sum(consumption * output^0.9) / sum(output^1.8)), 1e-6)
test <- anova(lm(consumption ~ offset(private_wages), us), free)
expect_all("both", c("f", "p"), c(test$F[2], test$`Pr(>F)`[2]), 1e-6)
t <- (coef(free)[3] - 1) / sqrt(vcov(free)[3, 3])
expect_all("above", c("p_opposite", "confidence"), c(pt(-t, free$df.residual), pf(t^2 / 3, 3, free$df.residual)), 1e-6)
expect("below.p", pt(-t, free$df.residual), 1e-6)

# Stiff equations.
expect("relaxing.u.control[2000]", solved(c(2, 0), c(0, 2000), function(t, y) c(y[2], 1000 * (1 - y[1]^2) * y[2] - y[1]), method = "radau")[2, 2], 1e-5)
expect("reaction.a.control[400000]", ode(c(1, 0, 0), c(0, 4e5), function(t, y, p) list(c(-0.04 * y[1] + 1e4 * y[2] * y[3], 0.04 * y[1] - 1e4 * y[2] * y[3] - 3e7 * y[2]^2, 3e7 * y[2]^2)), NULL, rtol = 1e-11, atol = 1e-16, maxsteps = 1e6)[2, 2], 1e-6)

# Breeding by Pichugin's equations 1a and 2, in units of the errors.
lorenz <- function(t, y) c(10 * (y[2] - y[1]), y[1] * (28 - y[3]) - y[2], y[1] * y[2] - 8 / 3 * y[3])
vectors <- diag(c(1, -1, 1))
for (cycle in 1:200) {
  parts <- qr(apply(vectors, 2, function(v) solved(c(1, 1, 20) + 0.01 * sqrt(3) * v, c(0, 0.2), lorenz)[2, -1] - c(1, 1, 20)) / (0.01 * sqrt(3)), tol = 0)
  vectors <- qr.Q(parts) %*% diag(sign(diag(qr.R(parts))))
}
# Later vectors have several fixed points, and the first guess decides between them.
for (k in 1:2) expect(sprintf("bred.growth[%d]", k), abs(diag(qr.R(parts)))[k], c(1e-6, 1e-4)[k])
finish("hidden", "deSolve")
