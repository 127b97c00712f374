"""Writes the example's files: three years of a small grocer's weekly sales, of which the last week comes in an export of its own."""

import csv
import math
import random
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from pathlib import Path

HERE = Path(__file__).parent
WEEKS = [date(2022, 1, 3) + timedelta(weeks=n) for n in range(3 * 52 + 9)]
RATES = {"apples": 120, "pears": 80, "lemons": 30, "coffee": 200, "cocoa": 40, "old-tea": 90, "new-tea": 90}
SWITCH = len(WEEKS) - 6
draws = random.Random(7)


def poisson(mean: float) -> int:
    count, waited = 0, draws.expovariate(1)
    while waited < mean:
        count, waited = count + 1, waited + draws.expovariate(1)
    return count


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    (HERE / name).parent.mkdir(exist_ok=True)
    with (HERE / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


sales = []
for sku, rate in RATES.items():
    for n, week in enumerate(WEEKS):
        if (sku == "old-tea" and n >= SWITCH) or (sku == "new-tea" and n < SWITCH):
            continue
        winter = 0.2 * math.cos(2 * math.pi * week.timetuple().tm_yday / 365)
        demand = poisson(rate * (1 + winter) * (0.4 if sku == "pears" and week == WEEKS[-1] else 1))
        stock = 245 if sku == "coffee" else 10_000
        sales.append((sku, week, min(demand, stock), int(demand >= stock)))

COLUMNS = "sku,week,units,sold_out"
write("exports/history.csv", COLUMNS, (row for row in sales if row[1] < WEEKS[-2]))
write("exports/week-07.csv", COLUMNS, (row for row in sales if row[1] == WEEKS[-2]))
write("next-export.csv", COLUMNS, (row for row in sales if row[1] >= WEEKS[-2]))
