"""Small steps on XML that work whatever prefix or dialect (strict or not) a workbook uses."""

import re
from collections.abc import Iterator, Mapping, Sequence

from lxml import etree

Element = etree._Element

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_STRICT_NAMESPACES = {
    "http://schemas.openxmlformats.org/spreadsheetml/2006/": "http://purl.oclc.org/ooxml/spreadsheetml/",
    "http://schemas.openxmlformats.org/drawingml/2006/": "http://purl.oclc.org/ooxml/drawingml/",
    RELATIONSHIPS: STRICT_RELATIONSHIPS,
}
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")


def parse(xml: bytes) -> Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, huge_tree=True))


def serialise(root: Element) -> bytes:
    return etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True, standalone=True)


def to_strict(xml: bytes) -> bytes:
    for usual, strict in _STRICT_NAMESPACES.items():
        xml = xml.replace(f'="{usual}'.encode(), f'="{strict}'.encode())
    return xml


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def children(parent: Element | None, name: str = "*") -> Iterator[Element]:
    return iter(()) if parent is None else parent.iterchildren(f"{{*}}{name}")


def child(parent: Element | None, name: str) -> Element | None:
    return next(children(parent, name), None)


def add(parent: Element, name: str, attributes: Mapping[str, str] | None = None) -> Element:
    """A new last child, in its parent's namespace."""
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{name}", dict(attributes or {}))


def section(parent: Element, name: str, after: Sequence[str]) -> Element:
    """The child of that name. A new one follows those in `after`, since Excel insists on the order."""
    found = child(parent, name)
    if found is None:
        earlier = [place for place, other in enumerate(parent) if local_name(other) in after]
        found = add(parent, name)
        parent.insert(max(earlier, default=-1) + 1, found)
    return found


def drop(element: Element) -> None:
    parent = element.getparent()
    assert parent is not None
    parent.remove(element)


def is_on(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in {"1", "true"}


def stored_text(item: Element) -> str:
    """A shared or inline string as it is stored, without its formatting and phonetic hints."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return item[0].text or ""
    return "".join(text.text or "" for text in (*item.findall("{*}t"), *item.findall("{*}r/{*}t")))


def unescape(text: str) -> str:
    """Excel stores a carriage return, for example, as _x000D_."""
    if "_x" not in text:
        return text
    halves = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
