from django import template
from django.utils.translation import gettext

from apps.budgets import figures

register = template.Library()
register.filter(figures.statements)
# The translate tag cannot look up a message that holds a percent sign.
register.filter("translated", gettext)
