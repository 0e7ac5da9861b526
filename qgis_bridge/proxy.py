"""Hands QGIS's proxy to another program, by environment variables, which no list of processes shows."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

from qgis.core import QgsNetworkAccessManager, QgsSettings
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkProxy, QNetworkProxyFactory, QNetworkProxyQuery

_SCHEMES = {
    QNetworkProxy.ProxyType.HttpProxy: "http",
    QNetworkProxy.ProxyType.HttpCachingProxy: "http",
    QNetworkProxy.ProxyType.Socks5Proxy: "socks5h",
}
_OUTSIDE = "https://qgis.org/"
"""Stands for the internet when the system is asked which proxy to use. Nothing is fetched from it."""
_VARIABLES = ("http_proxy", "https_proxy", "all_proxy", "pip_proxy")


@dataclass(frozen=True)
class Proxy:
    """The settings of QGIS's page Network. Without a server, the system's proxy applies, if there is one."""

    server: str = ""
    """Such as `http://127.0.0.1:3128`."""
    user: str = ""
    password: str = field(default_factory=str, repr=False)
    excluded: tuple[str, ...] = ()
    """The beginnings of the URLs that are fetched without it."""

    @classmethod
    def of_qgis(cls) -> Proxy:
        """Call it on the main thread, whose network manager has the latest settings and any stored credentials."""
        settings = QgsSettings()
        if not settings.value("proxy/proxyEnabled", False, type=bool):
            return cls()
        manager = QgsNetworkAccessManager.instance()
        proxy = manager.fallbackProxy()
        return cls(
            "" if manager.useSystemProxy() else _server_of(proxy),
            proxy.user() or settings.value("proxy/proxyUser", "", type=str),
            proxy.password() or settings.value("proxy/proxyPassword", "", type=str),
            (*manager.noProxyList(), *manager.excludeList()),
        )

    def applied_to(self, environment: Mapping[str, str], urls: Sequence[str]) -> dict[str, str]:
        """Returns the environment with this proxy in it. `urls` are those known to be fetched, the main one first.

        A server named in QGIS outranks one in the environment, and that outranks the system's.
        """
        has_its_own = any(value for name, value in environment.items() if name.lower() in _VARIABLES)
        server = self.server or ("" if has_its_own else _system_server(urls[0] if urls else _OUTSIDE))
        if not server:
            return dict(environment)
        if self.user:
            server = server.replace("://", f"://{quote(self.user, safe='')}:{quote(self.password, safe='')}@", 1)
        direct = [value for name, value in environment.items() if name.lower() == "no_proxy" and value]
        others = {name: value for name, value in environment.items() if name.lower() not in (*_VARIABLES, "no_proxy")}
        no_proxy = ",".join(direct + self._excluded_hosts(urls))
        return {**others, "http_proxy": server, "https_proxy": server, "no_proxy": no_proxy}

    def _excluded_hosts(self, urls: Sequence[str]) -> list[str]:
        """QGIS excludes URLs by how they begin, and other programs by their host, without its port."""
        beginnings = tuple(filter(None, map(str.strip, self.excluded)))
        without_users = [re.sub("://[^/]*@", "://", url) for url in urls]
        excluded = [url for url in without_users if url.startswith(beginnings)]
        whole_hosts = [each for each in beginnings if "/" not in _without_scheme(each).rstrip("/")]
        return [re.sub(r"(:\d*)?(/.*)?$", "", _without_scheme(url)) for url in excluded + whole_hosts]

    def without_passwords(self, text: str) -> str:
        """Returns what a program said, with stars for this proxy's password and for any other in a URL."""
        if self.password:
            text = text.replace(quote(self.password, safe=""), "****").replace(self.password, "****")
        return re.sub(r"://[^/\s]*@", "://****@", text)


def _without_scheme(url: str) -> str:
    return url.split("://", 1)[-1]


def _server_of(proxy: QNetworkProxy) -> str:
    """Returns the proxy's URL without credentials, or an empty text if it is none that carries web requests."""
    host = _without_scheme(proxy.hostName()).strip(" /")
    if not host or proxy.type() not in _SCHEMES:
        return ""
    if host.count(":") > 1 and not host.startswith("["):
        host = f"[{host}]"
    return f"{_SCHEMES[proxy.type()]}://{host}" + (f":{proxy.port()}" if proxy.port() else "")


def _system_server(url: str) -> str:
    """Qt follows an office's configuration script, which Python does not. That may take seconds."""
    proxies = QNetworkProxyFactory.systemProxyForQuery(QNetworkProxyQuery(QUrl(url)))
    return _server_of(proxies[0]) if proxies else ""
