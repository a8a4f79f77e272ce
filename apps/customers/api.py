from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import EVERYONE, STAFF
from apps.core.api import CreateMixin, ModelSerializer
from apps.customers import services
from apps.customers.models import Customer


class CustomerSerializer(ModelSerializer):
    class Meta:
        model = Customer
        fields = ["id", "name", "address", "contact"]


class CustomerViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    read_roles, write_roles = EVERYONE, STAFF
    filterset_fields = ["name"]

    def create_record(self) -> Customer:
        return services.create(self.actor, **self.valid(CustomerSerializer))

    def partial_update(self, request: Request, pk: str) -> Response:
        customer = self.get_object()
        details = self.valid(CustomerSerializer, instance=customer, partial=True)
        return self.answer(services.update(self.actor, customer, **details))


router = SimpleRouter()
router.register("customers", CustomerViewSet, "customer")
urlpatterns = router.urls
