from hypothesis import given
from hypothesis import strategies as st

from santei.model.splice import difference, revised

POOL = [object() for _number in range(6)]
tuples = st.lists(st.sampled_from(POOL), max_size=8).map(tuple)


@given(tuples, tuples)
def test_a_difference_leads_from_one_tuple_to_the_other_and_back(old, new):
    splice = difference(old, new)
    assert splice.apply(old) == new
    assert splice.inverse().apply(new) == old
    gone, come = splice.changes()
    assert sorted(map(id, (*old, *come))) == sorted(map(id, (*new, *gone)))


def test_rows_between_two_distant_changes_are_not_taken_as_changed():
    old, extra = tuple(POOL), object()
    without = old[1:-1]
    assert difference(old, without).changes() == ([old[0], old[-1]], [])
    assert difference(without, old).changes() == ([], [old[0], old[-1]])
    new = revised(old, {0: extra, 5: extra})
    assert difference(old, new).changes() == ([old[0], old[5]], [extra, extra])
