"""Believe what a proxy says about the client, if it is one of ours."""

from collections.abc import Iterable
from ipaddress import ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.management import CommandError


class BehindProxies:
    """Waitress has this for one address only; a proxy in a container has a network."""

    def __init__(self, application: WSGIApplication, trusted: Iterable[str]) -> None:
        self._application = application
        try:
            self._networks = [ip_network(text.strip()) for text in trusted]
        except ValueError as error:
            raise CommandError(f"LABUNC_TRUSTED_PROXY: {error}.") from None

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        hops = environ.pop("HTTP_X_FORWARDED_FOR", "").split(",")
        scheme = environ.pop("HTTP_X_FORWARDED_PROTO", "")
        if scheme in ("http", "https") and self._trusts(environ["REMOTE_ADDR"]):
            environ["wsgi.url_scheme"] = scheme
        # Each proxy appends whom it heard from. What lies beyond ours, the client may have typed.
        while hops and self._trusts(environ["REMOTE_ADDR"]):
            try:
                environ["REMOTE_ADDR"] = str(ip_address(hops.pop().strip()))
            except ValueError:
                break
        return self._application(environ, start)

    def _trusts(self, address: str) -> bool:
        return any(ip_address(address) in network for network in self._networks)
