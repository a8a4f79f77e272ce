from apps.audit.models import Event


def test_a_locked_out_administrator_gets_in_and_the_trail_says_so(cast, command, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: "another long password")
    command("changepassword", "Admin@lab.example")
    cast.admin.refresh_from_db()
    assert cast.admin.check_password("another long password")
    event = Event.objects.first()
    assert (str(event), event.actor_name) == ("Ada Admin: password set", "labunc")
