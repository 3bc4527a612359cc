"""Studies, sweeps and the fit of k_rs."""
