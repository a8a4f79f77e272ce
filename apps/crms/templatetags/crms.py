from django import template

from apps.crms import wording

register = template.Library()
register.filter("certified_quantity", wording.quantity)
register.filter("certified_coverage", wording.coverage)
register.filter("certified_derivation", wording.derivation)
register.filter("certified_summary", wording.summary)
