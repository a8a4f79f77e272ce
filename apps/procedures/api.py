from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.api import ModelSerializer
from apps.procedures import services
from apps.procedures.models import ProcedureVersion
from apps.versions.api import VERSION_FIELDS, RevisionSerializer, VersionViewSet


class ProcedureSerializer(ModelSerializer):
    class Meta:
        model = ProcedureVersion
        read_only_fields = VERSION_FIELDS
        fields = [*VERSION_FIELDS, *model.content_fields]


class ProcedureViewSet(VersionViewSet):
    queryset = ProcedureVersion.objects.all()
    serializer_class = ProcedureSerializer

    def create_record(self) -> ProcedureVersion:
        return services.create(self.actor, **self.content())

    def partial_update(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), self.valid(RevisionSerializer)["revision"]
        content = self.content(instance=draft, partial=True)
        return self.answer(services.save(self.actor, draft, revision, **content))


router = SimpleRouter()
router.register("procedures", ProcedureViewSet, "procedure")
urlpatterns = router.urls
