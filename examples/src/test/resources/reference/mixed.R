# Mixed models by lme4 and nlme, and an epidemic's final size. It also writes theophylline.csv.
source("common.R")
library(lme4)
write.csv(data.frame(subject = as.integer(as.character(Theoph$Subject)), hours = Theoph$Time, dose = Theoph$Dose, level = Theoph$conc),
          "../data/theophylline.csv", row.names = FALSE, quote = FALSE)
fit <- nlme::nlme(conc ~ SSfol(Dose, Time, log_ke, log_ka, log_cl), data = nlme::groupedData(conc ~ Time | Subject, as.data.frame(Theoph)),
                  fixed = log_ke + log_ka + log_cl ~ 1, random = nlme::pdDiag(log_ka + log_cl ~ 1), start = c(-2.4, 0.45, -3.2))
for (name in names(fixef(fit))) expect(paste0("pk.common.", name), fixef(fit)[[name]], absolute = 1e-3)
for (name in c("log_ka", "log_cl")) {
  expect(paste0("pk.spread.", name), as.numeric(nlme::VarCorr(fit)[name, "StdDev"]), absolute = 1e-3)
  expect(sprintf("if(trial.subject == \"1\", pk.coef.%s, %.9g)", name, coef(fit)["1", name]), coef(fit)["1", name], absolute = 1e-3)
}
expect("pk.panel_loglik", as.numeric(logLik(fit)), absolute = 0.01)

fit <- lmer(y ~ x + z + (x | firm), data_file("simulated-firms"), control = lmerControl(optimizer = "bobyqa"))
for (name in c("x", "z")) {
  expect(paste0("mixed.common.", name), fixef(fit)[[name]], absolute = 1e-4)
  expect(paste0("mixed.common_se.", name), sqrt(vcov(fit)[name, name]), absolute = 1e-4)
}
expect("mixed.spread.x", attr(VarCorr(fit)$firm, "stddev")[["x"]], absolute = 1e-3)
expect("mixed.panel_loglik", as.numeric(logLik(fit)), absolute = 1e-4)
expect(sprintf("if(firms.firm == \"a\", mixed.coef.x, %.9g)", coef(fit)$firm["a", "x"]), coef(fit)$firm["a", "x"], absolute = 1e-3)

# Those who escape solve S = S0 exp(-0.2 C (infected / people)).
people <- c(2000, 6000, 2000)
escaped <- 0 * people
for (round in 1:2000) escaped <- c(people * exp(-0.2 * as.matrix(data_file("contacts")[-1]) %*% ((people + c(1, 0, 0) - escaped) / people)))
for (k in 1:3) expect(sprintf("wave.S_%d.control[600]", k), escaped[k], 1e-5)

# Heat on a grid spreads along rows and along columns independently.
parts <- eigen(matrix(c(-1, 1, 0, 1, -2, 1, 0, 1, -1), 3))
along <- (parts$vectors %*% diag(exp(parts$values)) %*% t(parts$vectors))[, 1]
expect("cool.u_2_3.control[1]", 9 * along[2] * along[3], 1e-6)

# An exact observation makes the system an autoregression.
fit <- arima(data_file("nile")$flow, c(1, 0, 0), optim.control = list(reltol = 1e-14))
expect("seen.loglik", fit$loglik, absolute = 1e-3)
expect("seen.coef.phi", coef(fit)[["ar1"]], absolute = 1e-3)

# At the variances that Durbin and Koopman (2012) publish.
level <- KalmanSmooth(as.numeric(data_file("nile")$flow), list(T = matrix(1), Z = 1, h = 15098.5, V = matrix(1469.2), a = 1120, P = matrix(1e9), Pn = matrix(1e9)))
expect("parts.smoothed.level.mean[1899]", level$smooth[29], absolute = 0.2)
expect("parts.smoothed.level.sd[1899]", sqrt(level$var[29]), absolute = 0.1)
finish("mixed", c("lme4", "nlme"))
