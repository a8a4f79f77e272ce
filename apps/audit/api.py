from rest_framework import mixins
from rest_framework.routers import SimpleRouter

from apps.audit.models import Event
from apps.core.access import READERS
from apps.core.api import ModelSerializer, ViewSet


class EventSerializer(ModelSerializer):
    class Meta:
        model = Event
        fields = "__all__"


class EventViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    queryset = Event.objects.all()
    serializer_class = EventSerializer
    read_roles = READERS
    filterset_fields = {"subject_type": ["exact"], "subject_id": ["exact"], "at": ["gte", "lt"]}


router = SimpleRouter()
router.register("audit-events", EventViewSet, "audit-event")
urlpatterns = router.urls
