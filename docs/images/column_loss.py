"""Draw the README's picture: python docs/images/column_loss.py"""

from io import BytesIO
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import frame_fe as fe

here = Path(__file__).parent
loss = fe.load_case(here.parents[1] / "cases" / "column_loss.toml").analyse("loss")

figure = Figure((12.6, 4.6))
margins = {"left": 0.015, "right": 0.985, "bottom": 0.09, "top": 0.85, "wspace": 0.04}
left, right = figure.subplots(1, 2, gridspec_kw=margins)
loss.plot(left, "moments")
loss.plot(right, "mechanism")

png = BytesIO()
figure.savefig(png, dpi=120)
Image.open(png).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(here / "column_loss.png", optimize=True)
