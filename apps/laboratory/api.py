from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import MANAGERS, READERS
from apps.core.api import CreateMixin, ModelSerializer
from apps.laboratory import services
from apps.laboratory.models import ScopeItem


class ScopeItemSerializer(ModelSerializer):
    class Meta:
        model = ScopeItem
        fields = ["id", "name", "unit", "cmc_unit", "ranges", "is_accredited"]


class ScopeViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = ScopeItem.objects.all()
    serializer_class = ScopeItemSerializer
    read_roles, write_roles = READERS, MANAGERS
    filterset_fields = ["name", "is_accredited"]

    def create_record(self) -> ScopeItem:
        return services.save_scope_item(self.actor, None, **self.valid(ScopeItemSerializer))

    def partial_update(self, request: Request, pk: str) -> Response:
        item, fields = self.get_object(), self.valid(ScopeItemSerializer, partial=True)
        return self.answer(services.save_scope_item(self.actor, item, **fields))


router = SimpleRouter()
router.register("scope", ScopeViewSet, "scope-item")
urlpatterns = router.urls
