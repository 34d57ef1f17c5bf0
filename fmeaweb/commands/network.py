"""This computer on the local network."""

import ipaddress
import re
import socket

import psutil

_VIRTUAL = re.compile(r"(?i)docker|veth|br-|virbr|vmnet|vmware|virtualbox|vbox|wsl|tun|tap|tailscale|zt|bridge")


def local_addresses() -> list[str]:
    """The likeliest first: a real interface on a home or office network."""
    states = psutil.net_if_stats()
    found = [
        (name, ipaddress.IPv4Address(own.address))
        for name, addresses in psutil.net_if_addrs().items()
        for own in addresses
        if own.family == socket.AF_INET and (name not in states or states[name].isup)
    ]
    usable = [(name, address) for name, address in found if not (address.is_loopback or address.is_link_local)]
    usable.sort(key=lambda own: (bool(_VIRTUAL.search(own[0])), not own[1].is_private, own[1].packed[0] != 192))
    return [str(address) for _, address in usable]


def own_names() -> list[str]:
    name = socket.gethostname()
    return [name, f"{name.split('.')[0]}.local", socket.getfqdn(), "0.0.0.0", *local_addresses()]
