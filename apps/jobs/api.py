from django.utils.translation import gettext
from rest_framework import mixins, serializers
from rest_framework.routers import SimpleRouter

from apps.core.access import STAFF
from apps.core.api import ModelSerializer, ViewSet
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
    read_roles = STAFF
    lookup_value_regex = "[0-9a-f-]{36}"


router = SimpleRouter()
router.register("jobs", JobViewSet, "job")
urlpatterns = router.urls
