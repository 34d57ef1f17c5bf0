import ipaddress
import re
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest


def site_url(request: HttpRequest) -> str:
    """Where links that leave the site point."""
    return settings.PUBLIC_URL or f"{request.scheme}://{request.get_host()}"


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def client_address(request: HttpRequest) -> str | None:
    """X-Forwarded-For is trusted only as far back as there are proxies of our own."""
    hops = [*request.headers.get("X-Forwarded-For", "").split(","), request.META.get("REMOTE_ADDR", "")]
    try:
        hop = hops[-1 - settings.NUM_PROXIES].strip()
        # Some proxies add the port: 192.0.2.1:5678 or [2001:db8::1]:5678.
        with_port = re.fullmatch(r"\[(.*)\](?::\d+)?|([\d.]+):\d+", hop)
        return str(ipaddress.ip_address(with_port[1] or with_port[2] if with_port else hop))
    except (IndexError, ValueError):
        return request.META.get("REMOTE_ADDR") or None
