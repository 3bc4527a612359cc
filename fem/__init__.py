"""Shells, beams, their solution and their stresses. SI units; nothing here knows of ships."""
