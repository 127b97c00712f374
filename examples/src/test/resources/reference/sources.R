source("common.R")
y <- log(data_file("lynx")[[2]])
for (name in c("chosen", "second")) {
  order <- if (name == "second") 2
  expect(paste0(name, ".lags"), if (is.null(order)) ar(y)$order else order)
  s <- spec.ar(y, n.freq = 100001, order = order, plot = FALSE)
  for (j in c(1, 20001, 70001)) expect(sprintf("%s[%g]", name, s$freq[j]), s$spec[j])
  expect(paste0(name, ".peak_frequency"), s$freq[which.max(s$spec)], absolute = 5e-6)
}
expect("scatter.n", length(y) - 2)
expect("scatter.correlation", cor(head(y, -2), tail(y, -2)))

# Equation 8 of Prasolov and Khovanov, and their inverse of the companion matrix.
y <- data_file("air-passengers")[[2]][1:48]
b <- coef(lm(embed(y, 13)[, 1] ~ embed(y, 13)[, -1])); A <- rbind(b[-1], cbind(diag(11), 0)); G <- c(b[1], rep(0, 11))
carry <- function(z, k) Reduce(function(z, i) A %*% z + G, seq_len(k), z)
z <- rowMeans(sapply(1:36, function(k) carry(embed(y, 12)[37 - k, ], k)))
centre <- carry(z, 6)[1]; trend <- rev(z)
for (i in 1:36) { z <- solve(A, z - G); trend <- c(z[12], trend) }
expect('binned.fitted["1949-01"]', trend[1], 1e-7)
for (edge in c(-10, 0, 10)) expect(sprintf('probability(ahead < %.12f)["1953-06"]', centre + edge), mean((y - trend)[-(1:20)] < edge), absolute = 1e-7)

# The data follow the equations themselves, in 200 of Euler's steps a period.
set.seed(1)
path <- function(pull, b) { x <- 0; sapply(1:600, function(i) { for (e in rnorm(200, 0, sqrt(b / 200))) x <<- x - pull(x) / 200 + e; x }) }
wells <- data.frame(step = 1:600, two = round(10 + path(function(x) -0.2 * x + 0.2 * x^3, 0.1), 4), one = round(10 + path(function(x) 0.6 * x / sqrt(1 + 4 * x^2), 0.25), 4))
write.csv(wells, "../data/simulated-wells.csv", row.names = FALSE, quote = FALSE)
# The moments' equations by Runge and Kutta, and the likelihood by a general search.
fit <- function(name, y, pull, slope, start) {
  mean_of <- function(f, s, p) { r <- sqrt(3 * pmax(s[, 2], 0)); (f(s[, 1] - r, p) + 4 * f(s[, 1], p) + f(s[, 1] + r, p)) / 6 }
  cost <- function(p) {
    rate <- function(s) cbind(-mean_of(pull, s, p), p[3] - 2 * s[, 2] * mean_of(slope, s, p))
    s <- cbind(c(0, head(y, -1) - p[1]), 0); h <- 1 / 10
    for (i in 1:10) { a <- rate(s); b <- rate(s + h / 2 * a); c <- rate(s + h / 2 * b); s <- s + h / 6 * (a + 2 * b + 2 * c + rate(s + h * c)) }
    -sum(dnorm(y - p[1], s[, 1], sqrt(s[, 2]), log = TRUE))
  }
  best <- suppressWarnings(optim(start, cost, control = list(reltol = 1e-13, maxit = 5000), hessian = TRUE))
  se <- sqrt(diag(solve(best$hessian)))
  names <- c("level", "reversion", "diffusion", "bend")
  for (j in 1:4) expect(sprintf("%s.coef.%s", name, names[j]), best$par[j], absolute = 0.02 * se[j])
  expect(paste0(name, ".se.diffusion"), se[3], 0.1)
  expect(paste0(name, ".loglik"), -best$value, absolute = 0.02)
}
fit("cubic", wells$two, function(x, p) p[2] * x + p[4] * x^3, function(x, p) p[2] + 3 * p[4] * x^2, c(10, -0.2, 0.1, 0.2))
fit("saturating", wells$one, function(x, p) p[2] * x / sqrt(1 + p[4] * x^2), function(x, p) p[2] / (1 + p[4] * x^2)^1.5, c(10, 0.6, 0.25, 4))

# The stationary density of Fokker and Planck's equation.
density <- function(x) exp(-2 * (0.05 * x^2 / 2 + 0.1 * x^4 / 4) / 0.2)
expect("settled.sd[640]", sqrt(integrate(function(x) x^2 * density(x), -Inf, Inf)$value / integrate(density, -Inf, Inf)$value), 0.03)
finish("sources")
