"""Checks of results against standards. Each gives a `Check` (check.py).

Column loss: damage, scan, reserve_curve, pushdown, sudden, strengthen and ties are the analyses; survival and
loss_checks judge the frame that is left.
Earthquakes: seismic runs one push for each pattern and direction; spectra, curve and target find its displacement;
drifts, rotations, shear and joints check the frame there.
Scans and studies run their cases through spreading and workers.
"""
