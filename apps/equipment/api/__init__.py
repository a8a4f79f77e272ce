from rest_framework.routers import SimpleRouter

from apps.equipment.api.items import ItemViewSet
from apps.equipment.api.records import CertificateViewSet, SpecificationViewSet

router = SimpleRouter()
router.register("equipment", ItemViewSet, "equipment")
router.register("equipment-certificates", CertificateViewSet, "equipment-certificate")
router.register("equipment-specifications", SpecificationViewSet, "equipment-specification")
urlpatterns = router.urls
