# Writes economy.csv: 160 quarters of an invented economy. Run it in this folder with Rscript.
set.seed(1)
burn <- 40
n <- burn + 160
output <- rep(log(100), n)
spending <- output + log(0.65)
rate <- rep(4, n)
for (t in 3:n) {
  growth <- output[t - 1] - output[t - 2] - 0.005
  gap <- spending[t - 1] - output[t - 1] - log(0.65)
  shock <- rnorm(3) * c(0.005, 0.004, 0.35)
  # A dearer rate slows output; spending returns to 65% of output; the bank leans against growth.
  output[t] <- output[t - 1] + 0.005 + 0.3 * growth - 0.002 * (rate[t - 1] - 4) + shock[1]
  spending[t] <- spending[t - 1] + 0.005 - 0.3 * gap + 0.5 * shock[1] + shock[2]
  rate[t] <- 4 + 0.7 * (rate[t - 1] - 4) + 25 * growth + shock[3]
}
kept <- (burn + 1):n
economy <- data.frame(
  quarter = paste0(rep(1985:2024, each = 4), "-Q", 1:4),
  output = round(exp(output[kept]), 2),
  spending = round(exp(spending[kept]), 2),
  rate = round(rate[kept], 2)
)
write.csv(economy, "economy.csv", row.names = FALSE, quote = FALSE)
