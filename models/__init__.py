"""The ship as frozen data, its plates and beams, its loads and its mesh."""
