# The criteria of GMDH, by fitting every subset of four terms. It reads what classes.R writes.
source("common.R")
library(MASS)
d <- data_file("simulated-classes")
n <- 150
y <- log(d$level)
row_at <- function(y, t) c(1, y[t - 1], y[t - 2], d$x[t], y[t - 1] * d$size[t])
rows <- 3:n
X <- t(sapply(rows, row_at, y = y))
Y <- y[rows]
B <- tail(seq_along(rows), round(0.33 * length(rows)))
variance <- function(v) mean((v - mean(v))^2)
fitted_to <- function(s, part) qr.solve(X[part, s, drop = FALSE], Y[part])
predicted <- function(s) drop(X[B, s, drop = FALSE] %*% fitted_to(s, -B))
run <- function(s, b, times) {
  for (t in times) y[t] <- sum(row_at(y, t)[s] * b)
  y[times]
}
residual <- function(s) sum(qr.resid(qr(X[, s, drop = FALSE]), Y)^2) / (length(Y) - length(s)) / variance(Y)

criteria <- list(
  residual = residual,
  correlated = function(s) if (length(s) == 1) 1 else 1 - cor(predicted(s), Y[B]),
  integrated = function(s) mean((run(s, fitted_to(s, -B), rows[B]) - Y[B])^2) / variance(Y),
  balanced = function(s) {
    miss <- (exp(run(s, fitted_to(s, seq_along(Y)), n + 1:2)[2]) - 19)^2 / variance(d$level[1:n])
    sqrt(miss^2 + (mean((predicted(s) - Y[B])^2) / variance(Y))^2)
  },
  # Formula 5 of Yurachkovsky's appendix, with the pseudo-inverse that nested structures need.
  discriminated = function(s) {
    if (length(s) == ncol(X)) return(residual(s))
    S <- qr.Q(qr(X))
    NN <- tcrossprod(Null(X[, s, drop = FALSE]))
    G <- ginv(t(S) %*% NN %*% S)
    drop(Y %*% NN %*% S %*% G %*% G %*% t(S) %*% NN %*% Y) / sum(diag(G)) / variance(Y)
  }
)
subsets <- lapply(0:15, function(bits) c(1, 1 + which(bitwAnd(bits, c(1, 2, 4, 8)) > 0)))
for (name in names(criteria)) {
  values <- sapply(subsets, criteria[[name]])
  expect(paste0(name, ".criterion"), min(values), 1e-7)
  expect(sprintf("count(%s.terms)", name), length(subsets[[which.min(values)]]) - 1, absolute = 0.1)
}
passes <- sapply(subsets, function(s) length(s) == 5 || anova(lm(Y ~ 0 + X[, s]), lm(Y ~ 0 + X))[2, "Pr(>F)"] > 0.05)
expect("count(smallest.terms)", min(lengths(subsets)[passes]) - 1, absolute = 0.1)
finish("criteria", "MASS")
