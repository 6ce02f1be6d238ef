"""Studies: one function evaluated over lists and distributions of its inputs, and the statistics of the outcome."""
