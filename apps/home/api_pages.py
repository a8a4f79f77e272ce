"""The API's schema, and a page to browse and try it."""

from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.views import SpectacularAPIView
from rest_framework.permissions import IsAuthenticated

from apps.core.access import EVERYONE, Request, allow

schema = SpectacularAPIView.as_view(permission_classes=[IsAuthenticated])


@allow(EVERYONE)
def browser(request: Request) -> HttpResponse:
    return render(request, "home/api.html")
