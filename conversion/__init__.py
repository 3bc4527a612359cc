"""Conversions: assessing a hull, lengthening it and strapping it."""
