"""Writes a tiny Chronos-2 with random weights, some data, and what chronos-forecasting 3.0.0 makes of them on PyTorch."""

from pathlib import Path

import numpy as np
import torch
from chronos.chronos2 import Chronos2Model, Chronos2Pipeline
from chronos.chronos2.config import Chronos2CoreConfig

HERE = Path(__file__).parent
LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95]
HORIZON = 9

torch.manual_seed(1)
own = dict(context_length=64, input_patch_size=4, input_patch_stride=4, output_patch_size=4, max_output_patches=8, quantiles=LEVELS)
own |= dict(use_reg_token=True, use_arcsinh=True, time_encoding_scale=64)
config = Chronos2CoreConfig(d_model=14, d_kv=6, d_ff=25, num_layers=2, num_heads=3, chronos_config=own, architectures=["Chronos2Model"])
model = Chronos2Model(config).eval()
with torch.no_grad():
    for name, values in model.named_parameters():
        values.copy_(torch.randn_like(values) * 0.22 + ("layer_norm" in name))
model.save_pretrained(HERE)
pipeline = Chronos2Pipeline(model)

random = np.random.default_rng(1)
lengths = {"a": 70, "b": 23, "c": 41}
y = {key: random.normal(0, 3, n).round(2) for key, n in lengths.items()}
x = {key: random.normal(5, 1, n + HORIZON).round(2) for key, n in lengths.items()}
y["c"][9:18] = np.nan
with open(HERE / "d.csv", "w") as file:
    file.write("k,t,y,x\n")
    for key, n in lengths.items():
        for t in range(n + HORIZON):
            file.write(f"{key},{t + 1},{y[key][t] if t < n and not np.isnan(y[key][t]) else ''},{x[key][t]}\n")

plain = [y[key] for key in lengths]
told = [dict(target=y[key], past_covariates=dict(x=x[key][:n]), future_covariates=dict(x=x[key][n:])) for key, n in lengths.items()]
with open(HERE / "expected.csv", "w") as file:
    file.write("forecast,k,lo90,lo50,median,hi50,hi90\n")
    for name, inputs, pooled in [("alone", plain, False), ("together", plain, True), ("told", told, False), ("told_together", told, True)]:
        for key, quantiles in zip(lengths, pipeline.predict(inputs, HORIZON, cross_learning=pooled, unrolled_quantiles=LEVELS), strict=True):
            for step in quantiles[0].T.sort().values:
                file.write(f"{name},{key}," + ",".join(f"{value:.6f}" for value in step) + "\n")
