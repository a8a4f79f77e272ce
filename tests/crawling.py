"""Follow the links of the pages, without a browser."""

import re

import lxml.html


def kind_of(url):
    return re.sub(r"\d+|(?<=/verify/).*|\?.*", "", url)


def crawl(client, of_each_kind=1):
    """(url, response) for a few pages and downloads of each kind that the client can reach."""
    waiting, seen = ["/"], {"/": ["/"]}
    while waiting:
        yield (url := waiting.pop(0)), (response := client.get(url, follow=True))
        if response["Content-Type"].startswith("text/html"):
            for link in lxml.html.fromstring(response.text).xpath(
                "//a[starts-with(@href, '/')]/@href"
            ):
                alike = seen.setdefault(kind_of(link := link.partition("#")[0]), [])
                if link not in alike and len(alike) < of_each_kind:
                    alike.append(link)
                    waiting.append(link)
