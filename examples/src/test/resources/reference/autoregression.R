source("common.R")
y <- log(data_file("lynx")[[2]]); n <- length(y)
common <- embed(y, 13)
aicc <- sapply(1:12, function(p) { k <- p + 2; AIC(lm(common[, 1] ~ common[, 1 + 1:p])) + 2 * k * (k + 1) / (nrow(common) - k - 1) })
expect("chosen.order", which.min(aicc))

# The paper's matrix form: k steps take a state Z to power(k) Z + drift(k).
power <- function(k) Reduce(`%*%`, rep(list(A), k), diag(nrow(A)))
drift <- function(k) Reduce(function(z, i) A %*% z + G, seq_len(k), 0 * G)
carry <- function(z, k) power(k) %*% z + drift(k)
nearest <- function(rows, steps) qr.solve(do.call(rbind, lapply(steps, power)), unlist(lapply(steps, function(k) rows[k + 1, ] - drift(k))))

Y <- embed(y, 3); b <- coef(lm(embed(y, 4)[, 1] ~ embed(y, 4)[, -1]))
A <- rbind(b[-1], cbind(diag(2), 0)); G <- matrix(c(b[1], 0, 0))
design <- rbind(diag(3)[3:1, ], t(sapply(1:(n - 3), function(k) power(k)[1, ])))
offset <- c(0, 0, 0, sapply(1:(n - 3), function(k) drift(k)[1]))
z <- qr.solve(design, y - offset)
control <- carry(z, n + 1)[1]
expect("optimal.control[1938]", control)
deviations <- y - offset - design %*% z
bars <- hist(deviations, seq(min(deviations), max(deviations), length.out = 6), plot = FALSE)
expect("optimal.mean[1938]", control + sum(bars$mids * bars$counts) / n)
expect("optimal.hi80[1938]", control + approx(c(0, cumsum(bars$counts)) / n, bars$breaks, 0.9)$y)
expect("stacked.control[1938]", carry(nearest(Y, 1:(n - 3)), n + 1)[1])
expect("quasi.control[1938]", carry(rowMeans(sapply(1:(n - 3), function(k) carry(Y[n - 2 - k, ], k))), 4)[1])
expect("last.control[1938]", carry(Y[n - 2, ], 4)[1])

X <- as.matrix(data_file("ussr")[c("K", "L")]); n <- nrow(X)
b <- coef(lm(X[-1, ] ~ X[-n, ])); A <- t(b[-1, ]); G <- matrix(b[1, ])
expect("both.coef.L.ar1_K", A[2, 1], 1e-8)
expect("both.largest_root", max(Mod(eigen(A)$values)))
expect("vector.L.control[1994]", carry(nearest(X, 0:(n - 1)), n + 3)[2], 1e-8)
finish("autoregression")
