import pytest

from sohp import bhp_filter, hp_filter, ohp_filter, sohp_filter


@pytest.fixture(params=[hp_filter, bhp_filter, ohp_filter, sohp_filter])
def any_filter(request):
    return request.param


@pytest.fixture(params=[bhp_filter, sohp_filter])
def iterated_filter(request):
    return request.param
