from django.urls import path, reverse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import STAFF
from apps.core.api import ModelSerializer, ViewSet
from apps.jobs import calculations, services
from apps.jobs.models import Job
from labunc.notices import Notice


class JobSerializer(ModelSerializer):
    errors = serializers.SerializerMethodField()  # type: ignore[assignment]

    class Meta:
        model = Job
        fields = ["id", "kind", "state", "progress", "attempts", "result", "errors"]

    def get_errors(self, job: Job) -> list[dict[str, str]]:
        return [Notice.from_warning(error).as_error(gettext) for error in job.errors]


class JobViewSet(mixins.RetrieveModelMixin, ViewSet):
    queryset = Job.objects.all()
    serializer_class = JobSerializer
    read_roles = write_roles = STAFF
    lookup_value_regex = "[0-9a-f-]{36}"

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        return self.answer(services.cancel_own(self.actor, self.get_object()))


class CalculateViewSet(ViewSet):
    write_roles = STAFF

    @extend_schema(
        request=OpenApiTypes.OBJECT, responses={200: OpenApiTypes.OBJECT, 202: JobSerializer}
    )
    def create(self, request: Request) -> Response:
        found = calculations.answer(self.actor, request.data)
        if not isinstance(found, Job):
            return Response(found)
        location = reverse("api:job-detail", args=[found.pk])
        return Response(JobSerializer(found).data, 202, headers={"Location": location})


router = SimpleRouter()
router.register("jobs", JobViewSet, "job")
urlpatterns = [
    *router.urls,
    path("calculate/", CalculateViewSet.as_view({"post": "create"}), name="calculate"),
]
