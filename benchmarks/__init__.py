"""Speed, memory and accuracy, measured in one run. `make benchmark` runs them all."""
