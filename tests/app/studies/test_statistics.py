import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.studies.statistics import anova, honest_difference, performance_profile, tukey_groups, welch

SEEDS = st.integers(0, 10**6)


def drawn(seed, *shape):
    random = np.random.default_rng(seed)
    return random.normal(size=shape) + random.normal(size=(*shape[:2], 1))


def unexplained(values, *factors):
    """The residual sum of squares of a regression on indicator columns."""
    columns = [np.ones(values.size), *((f.ravel() == level) for f in factors for level in np.unique(f))]
    design = np.column_stack(columns).astype(float)
    fitted = design @ np.linalg.lstsq(design, values.ravel())[0]
    return ((values.ravel() - fitted) ** 2).sum()


@given(SEEDS, st.integers(2, 5), st.integers(2, 4), st.integers(2, 3))
def test_two_way_anova_agrees_with_nested_regressions(seed, instances, methods, seeds):
    values = drawn(seed, instances, methods, seeds)
    instance, method, _ = np.indices(values.shape)
    models = (), (instance,), (instance, method), (instance * methods + method,)
    left = [unexplained(values, *factors) for factors in models]
    effects = anova(values)
    assert [each.squares for each in effects] == pytest.approx([*-np.diff(left), left[-1]], abs=1e-9)
    assert sum(each.freedom for each in effects) == values.size - 1


@pytest.mark.parametrize("seed", range(4))
def test_on_one_instance_the_tests_are_scipys(seed):
    values = drawn(seed, 1, 5, 6)
    method, residual = anova(values)
    assert (method.f, method.p) == pytest.approx(tuple(stats.f_oneway(*values[0])))
    samples = values[0][values[0].mean(axis=1).argsort()]
    groups = tukey_groups(samples.mean(axis=1).tolist(), honest_difference(values, residual, 0.95))
    alike = [[bool(set(one) & set(other)) for other in groups] for one in groups]
    assert alike == (stats.tukey_hsd(*samples).pvalue > 0.05).tolist()


def test_seeds_that_change_nothing_add_no_certainty():
    once = drawn(1, 8, 2, 1)
    repeated = np.repeat(once, 5, axis=2)
    assert anova(repeated) == anova(once)
    assert anova(once)[1].p == pytest.approx(stats.ttest_rel(*once[:, :, 0].T).pvalue)
    residual = anova(once)[-1]
    assert honest_difference(repeated, residual, 0.9) == honest_difference(once, residual, 0.9)


def test_designs_without_variation_or_a_residual():
    assert [each.p for each in anova(np.full((3, 2, 2), 0.1))] == [1, 1, None]
    assert anova(np.ones((1, 3, 1))) == anova(np.ones((4, 1, 2))) == anova(np.ones((0, 2, 2))) == []
    assert tukey_groups([0.1, 0.1, 0.3], 0) == ["a", "a", "b"]


def test_welch_by_hand_with_holms_correction():
    samples = [np.array([1.0, 2, 3]), np.array([2.0, 4, 6, 8]), np.array([9.0, 9])]
    first, *others = found = welch(samples)
    assert (first.mean, first.t, first.freedom) == pytest.approx((-3, -3 / 2**0.5, 4 / (1 / 18 + 25 / 27)))
    assert [each.adjusted for each in found] == pytest.approx(
        [2 * others[1].p, 3 * others[0].p, 2 * others[1].p]
    )
    assert welch([np.ones(3), np.ones(3), np.arange(1.0)]) == []


def test_a_profile_counts_the_cases_within_each_ratio():
    curves = performance_profile(np.array([[1, 2], [4, 1], [1, np.inf], [np.inf, np.inf]]))
    assert curves == [[(1, 50), (4, 75)], [(1, 25), (2, 50), (4, 50)]]
