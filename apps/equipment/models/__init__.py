from apps.equipment.models.items import DUE_WARNING_DAYS, EntryKind, Item, LogEntry, Status
from apps.equipment.models.records import Certificate, ItemRecord, MakersSpecification

__all__ = [
    "DUE_WARNING_DAYS",
    "Certificate",
    "EntryKind",
    "Item",
    "ItemRecord",
    "LogEntry",
    "MakersSpecification",
    "Status",
]
