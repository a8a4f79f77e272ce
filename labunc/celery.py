"""The Celery application: on Redis where one is set, otherwise in this process's memory."""

from celery import Celery
from django.conf import settings

# For one try to send. A consumer goes on trying for ever.
_REDIS = {"socket_connect_timeout": 2, "socket_timeout": 2, "max_retries": 0}


def create_app() -> Celery:
    app = Celery(
        "labunc",
        broker=settings.REDIS_URL or "memory://localhost/",
        set_as_current=False,
        fixups=[],
    )
    app.conf.update(
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options=_REDIS if settings.REDIS_URL else {"polling_interval": 0.05},
        # The job's row is the truth and a lost message is sent again, so the broker needs to
        # keep no result, to redeliver nothing, and to hold up no request while it is away.
        task_ignore_result=True,
        task_publish_retry=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_prefetch_multiplier=0,
    )
    return app


app = create_app()
