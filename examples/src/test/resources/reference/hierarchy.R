# Reconciliation by the textbook's dense matrices: S (S' W^-1 S)^-1 S' W^-1.
source("common.R")
suppressMessages(library(quadprog))
d <- data_file("stores")
bottom <- unique(d[c("region", "store", "channel")])
sales <- sapply(seq_len(nrow(bottom)), function(i) d$sales[d$store == bottom$store[i] & d$channel == bottom$channel[i]])
over <- function(columns) { keys <- bottom; keys[columns] <- "(all)"; keys }
keys <- unique(rbind(bottom, over("channel"), over("store"), over(c("store", "channel")), over(c("region", "store")), over(names(bottom))))
S <- t(apply(keys, 1, function(key) apply(bottom, 1, function(own) all(key == own | key == "(all)")))) * 1

# Each column's regression on its own lag: the errors, and the next value's mean and sd under Student's t.
fit <- function(Y) {
  n <- nrow(Y)
  each <- lapply(seq_len(ncol(Y)), function(i) {
    model <- lm(y ~ x, data.frame(y = Y[-1, i], x = Y[-n, i]))
    ahead <- predict(model, data.frame(x = Y[n, i]), se.fit = TRUE)
    list(errors = residuals(model), mean = unname(ahead$fit),
         sd = sqrt((ahead$se.fit^2 + ahead$residual.scale^2) * ahead$df / (ahead$df - 2)))
  })
  list(errors = sapply(each, `[[`, "errors"), mean = sapply(each, `[[`, "mean"), sd = sapply(each, `[[`, "sd"))
}

shrinkage <- function(E) {
  n <- nrow(E)
  X <- sweep(E, 2, sqrt(colMeans(E^2)), "/")
  noise <- (crossprod(X^2) - crossprod(X)^2 / n) / (n * (n - 1))
  r <- crossprod(X) / n
  pairs <- row(r) != col(r)
  min(1, max(0, sum(noise[pairs]) / sum(r[pairs]^2)))
}
shrunk <- function(E, without = integer()) {
  kept <- E[setdiff(seq_len(nrow(E)), without), ]
  shrinkage(E) * diag(colMeans(E^2)) + (1 - shrinkage(E)) * crossprod(kept) / nrow(E)
}
projection <- function(W) S %*% solve(t(S) %*% solve(W, S), t(solve(W, S)))

# A column for each past time, whose products are the covariance of the forecasts' errors.
loadings <- function(base) t(sweep(base$errors, 2, base$sd / sqrt(colSums(base$errors^2)), "*"))
lengths_of <- function(L) sqrt(rowSums(L^2))
left_out <- function(base) {
  L <- loadings(base)
  lengths_of(sapply(seq_len(ncol(L)), function(t) projection(shrunk(base$errors, t)) %*% L[, t]))
}

at <- function(series, i, time = "2025-01") {
  sprintf('keep(%s, d.region == "%s" and d.store == "%s" and d.channel == "%s")["%s"]', series, keys[i, 1], keys[i, 2], keys[i, 3], time)
}
some <- c(1, 8, 16, 19, 27, 31, 35, 36)
check <- function(name, mean, sd = NULL) {
  for (i in some) {
    expect(at(paste0(name, ".mean"), i), mean[i], absolute = 1e-6)
    if (!is.null(sd)) expect(at(paste0(name, ".sd"), i), sd[i], 1e-7)
  }
}

base <- fit(sales %*% t(S))
check("mint", projection(shrunk(base$errors)) %*% base$mean, left_out(base))
for (method in list(list("wls", projection(diag(colMeans(base$errors^2)))), list("ols", projection(diag(nrow(S)))),
                    list("bottom_up", cbind(S, matrix(0, nrow(S), nrow(S) - ncol(S)))))) {
  check(method[[1]], method[[2]] %*% base$mean, lengths_of(method[[2]] %*% loadings(base)))
}
check("top_down", S %*% colSums(sales[-1, ]) / sum(sales[-1, ]) * base$mean[nrow(S)])

late <- (sales[61:72, ] - 110) %*% t(S)
short <- fit(late)
W <- shrunk(short$errors)
check("short", projection(W) %*% short$mean, left_out(short))
expect("brief.shrinkage", shrinkage(short$errors))
for (i in some) expect(at("brief.fitted", i, "2024-12"), (projection(W) %*% (late[12, ] - short$errors[11, ]))[i], absolute = 1e-6)
nearest <- solve.QP(t(S) %*% solve(W, S), t(S) %*% solve(W, short$mean), diag(ncol(S)), rep(0, ncol(S)))$solution
stopifnot(any(nearest < 1e-9), any(nearest > 1))
check("floored", S %*% nearest)

for (region in unique(bottom$region)) {
  own <- which(bottom$region == region)
  one <- function(field) sprintf('keep(added.%s, d.region == "%s")["2025-01"]', field, region)
  expect(one("mean"), sum(base$mean[own]))
  # The sd of a sum comes from simulated paths.
  expect(one("sd"), sqrt(sum(colSums(loadings(base)[own, ])^2)), 0.02)
}
finish("hierarchy", "quadprog")
