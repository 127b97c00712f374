# The peer of examples/ussr-growth: three ensembles of 20,000 members in vectorised R, summarised each year.
# It draws no charts and writes no files.
u <- read.csv(commandArgs(TRUE)[1])
rate <- function(x) c(x[2] - x[1], (x[-(1:2)] - head(x, -2)) / 2, diff(tail(x, 2)))
output <- coef(lm(log(Y / L) ~ log(K / L), u))
members <- 20000

ensemble <- function(relative) {
  fit <- lm(cbind(rate(u$K) / if (relative) u$K else 1, rate(u$L) / u$L) ~ K + L, u)
  b <- t(as.vector(coef(fit)) + t(chol(vcov(fit))) %*% matrix(rnorm(6 * members), 6))
  slope <- function(x) {
    cbind((b[, 1] + b[, 2] * x[, 1] + b[, 3] * x[, 2]) * if (relative) x[, 1] else 1,
      (b[, 4] + b[, 5] * x[, 1] + b[, 6] * x[, 2]) * x[, 2])
  }
  x <- cbind(rep(u$K[33], members), u$L[33])
  for (year in 1:30) {
    for (step in 1:4) {
      k1 <- slope(x)
      k2 <- slope(x + k1 / 8)
      k3 <- slope(x + k2 / 8)
      x <- x + (k1 + 2 * k2 + 2 * k3 + slope(x + k3 / 4)) / 24
    }
    all <- cbind(x, exp(output[1]) * x[, 2] * (x[, 1] / x[, 2])^output[2])
    summary <- apply(all, 2, function(v) c(mean(v), sd(v), quantile(v, c(.025, .1, .5, .9, .975), na.rm = TRUE)))
  }
  summary
}
print(lapply(c(TRUE, FALSE, FALSE), ensemble))
