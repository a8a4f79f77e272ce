from labunc.formats.en.formats import *  # noqa: F403
