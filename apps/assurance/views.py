from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.assurance import checklist, pack, records, registers, workbooks
from apps.assurance.forms import ScopeForm
from apps.assurance.registers import Register
from apps.core.access import READERS, Request, allow
from apps.core.pages import paginate, search_text


@allow(READERS)
def show_register(request: Request, register: Register, as_workbook: bool = False) -> HttpResponse:
    form = ScopeForm(register, request.GET)
    context = {"form": form, "register": register, "registers": registers.REGISTERS}
    if form.is_valid():
        if as_workbook:
            return workbooks.export(request.user, register, form.scope)
        page = paginate(request, register.ids(form.scope))
        context |= {"page": page, "rows": register.records(request.user, form.scope, page)}
    return render(request, f"assurance/registers/{register.key}.html", context)


@allow(READERS)
def find(request: Request) -> HttpResponse:
    if not (number := search_text(request)):
        return redirect("assurance:index")
    found = registers.find_reports(request.user, number)
    if len(found) == 1 and str(found[0].number).casefold() == number.casefold():
        return redirect("assurance:checklist", found[0].pk)
    context = {"number": number, "found": found, "registers": registers.REGISTERS}
    return render(request, "assurance/find.html", context)


@allow(READERS)
def show_checklist(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(records.issued_reports(request.user), pk=pk)
    context = {"record": report, "checklist": checklist.answer(records.Dossier(report))}
    return render(request, "assurance/checklist.html", context)


@allow(READERS)
def download_pack(request: Request, pk: int) -> HttpResponse:
    return pack.export(request.user, get_object_or_404(records.issued_reports(request.user), pk=pk))


@allow(READERS)
def authorisation(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(registers.load_authorisations(request.user), pk=pk)
    context = {
        "authorisation": found,
        "facts": records.authorisation_facts(found),
        "events": records.authorisation_events(found),
    }
    return render(request, "assurance/authorisation.html", context)
