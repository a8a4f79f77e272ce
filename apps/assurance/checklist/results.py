"""Points 5 to 8: what the report computed and said."""

from collections import Counter

from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.assurance.checklist.answers import Answer, Link
from apps.assurance.records import Dossier
from apps.decisions.models import Agreement
from apps.decisions.templatetags.decisions import percent, risk_label
from apps.decisions.wording.figures import verdict_text
from apps.reports.models import Report


def calculation(dossier: Dossier, agreement: Agreement) -> Answer:
    if not dossier.measured:
        return _without_figures(dossier.report)
    printed = dossier.statement
    answer = Answer(evidence=[_results(dossier.report)])
    used = {table.budget.id for table, _row in dossier.measured if table.budget}
    for budget in dossier.budgets:
        if budget.pk in used:
            fact = _("U comes from the approved budget %(label)s.")
            answer.facts.append(fact % {"label": budget.label})
            answer.evidence.append(Link(str(budget), budget.get_absolute_url()))
    typed = [table.uncertainty_source for table, _row in dossier.measured if not table.budget]
    for source in dict.fromkeys(typed):
        gap = _("U was typed in, and its calculation is not held here. Ask for: %(source)s")
        answer.gaps.append(gap % {"source": source})
    with_risk = sum(bool(row.risk) for _table, row in dossier.judged)
    counts = {"count": with_risk, "total": len(dossier.judged)}
    answer.facts.append(_("Judged results with a computed risk: %(count)s of %(total)s.") % counts)
    if risk := printed.risk:
        kind = risk_label(risk).lower()
        answer.facts.append(f"{_('Specific risk')} ({kind}): {percent(risk)} · {printed.point}")
    return answer


def assumptions(dossier: Dossier, agreement: Agreement) -> Answer:
    """In the agreement's words, which no later version of the software rewrites."""
    if not dossier.measured:
        return _without_figures(dossier.report)
    parts = [p for p in agreement.texts[get_language()] if p["key"] in ("risk", "assumptions")]
    return Answer(
        [" ".join(part["paragraphs"]) for part in parts],
        [
            Link(agreement.code, agreement.get_absolute_url()),
            Link(str(agreement.rule), agreement.rule.get_absolute_url()),
        ],
    )


def statement(dossier: Dossier, agreement: Agreement) -> Answer:
    report, printed = dossier.report, dossier.statement
    is_binary = printed.rule.parameters["statement"] == "binary"
    verdicts = Counter(row.verdict for _table, row in dossier.judged)
    words = printed.verdict_words
    overall = verdict_text(printed.verdict, report.assessed, report.specified, words)
    tally = ", ".join(
        f"{verdict_text(verdict, words=words)} ({n})" for verdict, n in verdicts.items()
    )
    answer = Answer(
        [
            _("The assessment is binary.") if is_binary else _("The assessment is non-binary."),
            f"{_('Verdict as issued')}: {overall}",
            _("Results by verdict: %(counts)s") % {"counts": tally},
        ],
        [_results(dossier.report)],
    )
    if before := printed.verdict_before_adjustment:
        answer.facts.append(f"{_('Before adjustment')}: {verdict_text(before, words=words)}")
    if set(verdicts) == {"no_statement"}:
        answer.applies = False
        answer.facts.append(_("No result could be given a verdict, and the report says so."))
    if names := ", ".join(printed.specification.not_covered):
        note = _("Not assessed, though in the specification: %(names)s.")
        answer.notes.append(note % {"names": names})
    decisions = [row.decision for _table, row in dossier.measured if row.decision]
    warnings = [warning.text(_) for each in decisions for warning in each.warnings]
    answer.notes += dict.fromkeys(warnings)
    return answer


def rule_in_record(dossier: Dossier, agreement: Agreement) -> Answer:
    report, printed = dossier.report, dossier.statement.rule
    assert report.pdf is not None
    fact = _("The report names the rule “%(name)s” (%(label)s), and keeps its parameters.")
    answer = Answer([fact % dict(printed)], [Link(report.pdf.name, report.url("download"))])
    issues = [e for e in dossier.events if e.action == "issued" and e.hash == e.expected_hash()]
    answer.evidence += [
        Link(f"{_('Audit trail')} #{event.pk}", reverse("audit:event", args=[event.pk]))
        for event in issues
    ]
    if report.pdf.is_intact and any(e.after["sha256"] == report.pdf.sha256 for e in issues):
        answer.facts.append(_("The stored PDF matches the SHA-256 that was recorded at issue."))
    else:
        answer.gaps.append(_("The stored PDF does not match a SHA-256 recorded at issue."))
    return answer


def _without_figures(report: Report) -> Answer:
    fact = _("No judged result is a number with an uncertainty, so no risk was computed.")
    return Answer([fact], [_results(report)], applies=False)


def _results(report: Report) -> Link:
    return Link(f"{_('Results')}: {report.number}", report.get_absolute_url())
