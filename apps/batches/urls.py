from django.urls import path

from apps.batches.views import batches, intake, items, sheet

app_name = "batches"
urlpatterns = [
    path("", batches.index, name="list"),
    path("results/xlsx/", batches.results, name="results"),
    path("new/", intake.choose, name="choose"),
    path("new/<int:pk>/", intake.create, name="create"),
    path("mapping/<int:pk>/", intake.mapping, name="mapping"),
    path("template/<int:pk>/", intake.template, name="template"),
    path("<int:pk>/", batches.detail, name="detail"),
    path("<int:pk>/add/", intake.add, name="add"),
    path("<int:pk>/sheet/", sheet.sheet, name="sheet"),
    path("<int:pk>/sheet/live/", sheet.live, name="live"),
    path("<int:pk>/sheet/run/", intake.type_run, name="type_run"),
    path("<int:pk>/calibration/", batches.lines, name="lines"),
    path("<int:pk>/progress/", batches.progress, name="progress"),
    path("<int:pk>/edit/", batches.edit, name="edit"),
    path("<int:pk>/answer/", batches.answer, name="answer"),
    path("<int:pk>/check/", batches.check, name="check"),
    path("<int:pk>/simulate/", batches.simulate, name="simulate"),
    path("<int:pk>/submit/", batches.submit, name="submit"),
    path("<int:pk>/return/", batches.send_back, name="send_back"),
    path("<int:pk>/issue/", batches.issue, name="issue"),
    path("<int:pk>/discard/", batches.discard, name="discard"),
    path("<int:pk>/pdf/", batches.pdfs, name="pdfs"),
    path("<int:pk>/file/<int:file>/", batches.raw_file, name="file"),
    path("<int:pk>/items/<int:item>/", items.detail, name="item"),
    path("<int:pk>/items/<int:item>/edit/", items.edit, name="edit_item"),
    path("<int:pk>/items/<int:item>/remove/", items.remove, name="remove_item"),
    path("<int:pk>/items/<int:item>/result/", items.result, name="result"),
    path("<int:pk>/items/<int:item>/again/", items.measure_again, name="measure_again"),
]
