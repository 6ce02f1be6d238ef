"""Unit constants. The one system is kN, m, s, tonne and rad: write `30 * MPa`, and `moment / kNm` to read."""

from math import pi

m = 1.0
cm = 1e-2
mm = 1e-3
inch = 0.0254
ft = 12 * inch

m2 = m**2
cm2 = cm**2
mm2 = mm**2

kN = 1.0
N = 1e-3
MN = 1e3
kip = 4.4482216152605
lbf = kip / 1000
kNm = kN * m

kPa = 1.0
Pa = 1e-3
MPa = 1e3
GPa = 1e6
ksi = kip / inch**2
psi = ksi / 1000

s = 1.0
tonne = 1.0
kg = 1e-3
g = 9.80665  # standard gravity

rad = 1.0
deg = pi / 180
percent = 1e-2
