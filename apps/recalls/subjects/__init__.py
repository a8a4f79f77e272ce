"""What can be recalled."""

from apps.recalls.subjects.base import Subject
from apps.recalls.subjects.materials import Material
from apps.recalls.subjects.standards import Standard

SUBJECTS: dict[str, type[Material] | type[Standard]] = {
    subject.supplier: subject for subject in (Standard, Material)
}

__all__ = ["SUBJECTS", "Material", "Standard", "Subject"]
