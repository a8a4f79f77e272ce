"""Posting a form as a browser would."""

from lxml import html


def sent_back(page):
    """What the page's forms send if nothing is touched, as a list of texts for each name."""
    data = {}
    for form in html.fromstring(page.text).findall(".//main//form"):
        for name, text in form.form_values():
            data.setdefault(name, []).append(text)
    return data


def cells(grid, *rows):
    """A grid's inputs, from rows of {column's key: text}."""
    keys = {key for row in rows for key in row}
    return {f"{grid}.{key}": [row.get(key, "") for row in rows] for key in keys}
