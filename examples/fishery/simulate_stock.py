"""Writes fishery.csv: a stock with r 0.35, K 500 and q 0.02 that is fished hard, and then less so."""

import math
import random
from pathlib import Path

noise = random.Random(3)
biomass = 500.0
rows = ["year,catch,index"]
for k in range(30):
    catch = round((20 + 2.8 * k if k < 16 else max(30, 62 - 4 * (k - 15))) * math.exp(noise.gauss(0, 0.08)), 1)
    rows.append(f"{1995 + k},{catch},{0.02 * biomass * math.exp(noise.gauss(0, 0.12)):.2f}")
    biomass = (biomass + 0.35 * biomass * (1 - biomass / 500) - catch) * math.exp(noise.gauss(0, 0.04))
Path(__file__).with_name("fishery.csv").write_text("\n".join(rows) + "\n")
print(f"the biomass in 2025 is {biomass:.0f}")
