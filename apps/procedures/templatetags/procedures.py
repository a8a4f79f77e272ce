from django import template

from apps.procedures.needs import outdated_among

register = template.Library()
register.filter("outdated", outdated_among)
