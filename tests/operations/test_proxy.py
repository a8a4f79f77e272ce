import pytest
from django.core.management import CommandError
from django.test import Client

from apps.operations.proxy import BehindProxies

TRUSTED = ["127.0.0.1", " 10.1.0.0/16"]


@pytest.mark.parametrize(
    ("peer", "forwarded", "client", "scheme"),
    [
        ("127.0.0.1", "192.0.2.7", "192.0.2.7", "https"),
        ("127.0.0.1", "198.51.100.1, 192.0.2.7", "192.0.2.7", "https"),
        ("127.0.0.1", "10.1.0.9, 2001:db8::7, 10.1.2.3", "2001:db8::7", "https"),
        ("127.0.0.1", "192.0.2.7, unknown", "127.0.0.1", "https"),
        ("127.0.0.1", "", "127.0.0.1", "https"),
        ("192.0.2.7", "198.51.100.1", "192.0.2.7", "http"),
    ],
)
def test_the_client_is_the_first_address_beyond_our_proxies(peer, forwarded, client, scheme):
    environ = {"REMOTE_ADDR": peer, "wsgi.url_scheme": "http"}
    environ |= {"HTTP_X_FORWARDED_FOR": forwarded, "HTTP_X_FORWARDED_PROTO": "https"}
    seen = BehindProxies(lambda environ, _start: environ, TRUSTED)(environ, None)
    assert seen == {"REMOTE_ADDR": client, "wsgi.url_scheme": scheme}


def test_a_mistyped_address_is_explained():
    with pytest.raises(CommandError, match="LABUNC_TRUSTED_PROXY: 'proxy'"):
        BehindProxies(None, ["proxy"])


@pytest.mark.parametrize(("trusted", "is_shared"), [(TRUSTED, False), ([], True)])
def test_the_sign_in_throttle_counts_each_client_behind_a_trusted_proxy(cast, trusted, is_shared):
    client = Client()
    handle = client.handler
    proxied = BehindProxies(lambda environ, _start: handle(environ), trusted)
    client.handler = lambda environ: proxied(environ, None)

    def is_throttled(attempt, address):
        wrong = {"login": f"person{attempt}@lab.example", "password": "mistyped"}
        return "Too many" in client.post("/sign-in/", wrong, HTTP_X_FORWARDED_FOR=address).text

    assert [is_throttled(n, "192.0.2.7") for n in range(11)] == [False] * 10 + [True]
    assert is_throttled(11, "192.0.2.8") == is_shared
