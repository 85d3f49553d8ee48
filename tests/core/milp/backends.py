"""Runs a test on every back end. Its models must fit Gurobi's size-limited licence."""

import pytest

from core.solving import Backend

on_every_backend = pytest.mark.parametrize("backend", [Backend.HIGHS, Backend.GUROBI])
