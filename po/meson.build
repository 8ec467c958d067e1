translations = i18n.gettext('brote', preset: 'glib')
