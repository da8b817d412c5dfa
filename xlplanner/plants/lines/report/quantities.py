"""Production, Stock and Expired: products down, periods across."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.plants.lines.audit.findings import Findings
from xlplanner.plants.lines.audit.ledger import below_target
from xlplanner.plants.lines.audit.storage import overflows_of
from xlplanner.plants.lines.data import Store
from xlplanner.report import look
from xlplanner.report.by_product import by_product
from xlplanner.report.listing import Heading, aligned
from xlplanner.report.sheet import Sheet


def production_sheet(found: Findings, labels: look.Labels) -> Sheet:
    plant, nothing = found.plant, [0.0] * len(found.plant.periods)
    making = {(plant.site_of(line), product) for line, product in plant.rates}
    made = {key: found.made.get(key, nothing) for key in plant.stores if key in making}
    columns = [*(period.name for period in plant.periods), "Total"]
    amounts = {key: [*own, sum(own)] for key, own in made.items()}
    if any(lot.yield_loss for lot in found.lots):
        columns.append("Yield loss")
        amounts = {key: [*own, 0.0] for key, own in amounts.items()}
        for lot in found.lots:
            amounts[plant.site_of(lot.run.line), lot.run.product][-1] += lot.yield_loss
    return by_product("Production", "Site", columns, amounts, labels)


def stock_sheet(found: Findings, labels: look.Labels) -> Sheet:
    stores = [store for store in found.ledgers if store.holds_stock]
    closing = ["Closing target", "Below target"] * any(store.closing_target for store in stores)
    stock = {
        (store.place, store.product.product): [
            store.opening_stock,
            *(ledger.stock for ledger in found.ledgers[store]),
            *((store.closing_target, below_target(store, found.ledgers[store])) if closing else ()),
        ]
        for store in stores
    }
    columns = ["Opening", *(period.name for period in found.plant.periods), *closing]
    sheet = by_product("Stock", "Location", columns, stock, labels)
    first = len(sheet.widths) - len(columns) + 1
    below = _put_overflows(sheet, len(stores) + 2, first, found, labels)
    low = [(row, first + at) for row, store in enumerate(stores, 1) for at in _too_low(found, store)]
    for place in low:
        sheet.restyle(*place, fill=look.DOUBTFUL, italic=True)
    if low:
        levels = "the safety stock" + " or the closing target" * bool(closing)
        sheet.put(below + 1, 0, f"Shaded: below {levels}.", look.ASIDE)
    return sheet


def _too_low(found: Findings, store: Store) -> Iterator[int]:
    """By period, and then the column Below target."""
    ledgers = found.ledgers[store]
    for period, (ledger, terms) in enumerate(zip(ledgers, store.terms, strict=True)):
        if terms.safety_stock - ledger.stock > 1e-6 * max(terms.safety_stock, 1):
            yield period
    if below_target(store, ledgers):
        yield len(ledgers) + 1


def overflows(found: Findings) -> dict[str, list[float]]:
    """By place and period, where the storage is exceeded."""
    excess = {
        place: overflows_of(storage, [own for store, own in found.ledgers.items() if store.place == place])
        for place, storage in found.plant.storage.items()
    }
    return {place: own for place, own in excess.items() if any(own)}


def _put_overflows(sheet: Sheet, row: int, first: int, found: Findings, labels: look.Labels) -> int:
    """Under the total. It gives the first row below."""
    for place, excess in overflows(found).items():
        label = f"Above storage{found.at(place)}"
        sheet.put(row, 0, label, look.BODY)
        sheet.widths[0] = max(sheet.widths[0], 1.1 * len(label) + 2)
        style = aligned(look.BODY, Heading("", labels.quantity(excess)))
        for column, quantity in enumerate(excess, first):
            sheet.put(row, column, quantity, replace(style, fill=look.DOUBTFUL) if quantity else style)
        row += 1
    return row


def expired_sheet(found: Findings, labels: look.Labels) -> Sheet:
    expired = {
        (s.place, s.product.product): [ledger.expired for ledger in own] for s, own in found.ledgers.items()
    }
    expired = {key: [*own, sum(own)] for key, own in expired.items() if any(own)}
    columns = [*(period.name for period in found.plant.periods), "Total"]
    return by_product("Expired", "Location", columns, expired, labels, named=len(found.plant.places) > 1)
