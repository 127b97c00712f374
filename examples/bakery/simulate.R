# Writes sales.csv: invented daily sales of four shops, as a till exports them. Run it in this folder.
set.seed(7)
days <- seq(as.Date("2023-09-01"), as.Date("2024-11-24"), by = "day")
shops <- data.frame(
  region = c("East", "East", "West", "West"),
  shop = c("Albany", "Boston", "Denver", "Reno"),
  size = c(120, 260, 180, 90)
)
week <- c(0.85, 0.85, 0.9, 0.95, 1.1, 1.35, 1)[as.integer(format(days, "%u"))]
# Sales rise by 40% on these holidays, and on the two days before each.
feasts <- as.Date(c("2023-09-04", "2023-11-23", "2023-12-25", "2024-05-27", "2024-07-04", "2024-09-02"))
rush <- ifelse(days %in% c(feasts, feasts - 1, feasts - 2), 1.4, 1)
shared <- exp(0.0003 * seq_along(days) + rnorm(length(days), sd = 0.05))
rows <- do.call(rbind, lapply(seq_len(nrow(shops)), function(i) {
  data.frame(date = days, region = shops$region[i], shop = shops$shop[i],
             loaves = rpois(length(days), shops$size[i] * week * rush * shared))
}))
write.csv(rows[order(rows$date), ], "sales.csv", row.names = FALSE, quote = FALSE)
