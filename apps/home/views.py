from django.http import HttpResponse
from django.shortcuts import render

from apps.core.access import EVERYONE, Request, allow


@allow(EVERYONE)
def dashboard(request: Request) -> HttpResponse:
    return render(request, "base.html")
