import pytest

from sohp.dashboard.app import create_app
from tests.harness.visitor import CALLBACK, payload


@pytest.fixture(scope="session")
def client(offline):
    return create_app().server.test_client()


@pytest.fixture
def ask(client):
    def call(query, data="", **more):
        reply = client.post(CALLBACK, json=payload({"ticket": 1, "query": query, "data": data, **more}))
        assert reply.status_code == 200
        return reply.json["response"]["answer"]["data"]

    return call


@pytest.fixture
def read(client):
    def call(text, name="mine.csv", **options):
        return client.post("/_read", query_string={"name": name, **options}, data=text).json

    return call
