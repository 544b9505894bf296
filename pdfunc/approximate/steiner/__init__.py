"""Steiner forests and trees."""
