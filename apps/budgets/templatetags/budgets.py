from django import template

from apps.budgets import figures

register = template.Library()
register.filter(figures.statements)
