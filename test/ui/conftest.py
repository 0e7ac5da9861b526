from plugin_fixtures import plugin, project  # noqa: F401
