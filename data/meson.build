bundle = gnome.compile_resources('bundle', 'bundle.gresource.xml', c_name: 'brote_bundle')

datadir = get_option('datadir')
screenshots = get_option('screenshots_url')
homepage = get_option('homepage_url')
identity = {
  'APP_ID': app_id,
  'APP_PATH': '/' + app_id.replace('.', '/') + '/',
  'VERSION': meson.project_version(),
  # AppStream wants addresses on the web. Until they are given, those parts are left out.
  'SCREENSHOTS': screenshots,
  'SCREENSHOTS_BEGIN': screenshots == '' ? '<!--' : '',
  'SCREENSHOTS_END': screenshots == '' ? '-->' : '',
  'HOMEPAGE': homepage == '' ? '' : '<url type="homepage">@0@</url>'.format(homepage),
}

schema = configure_file(input: 'schema.xml.in', output: app_id + '.gschema.xml', configuration: identity,
  install_dir: schema_dir)
compiled_schema = custom_target(input: schema, output: 'gschemas.compiled', build_by_default: true,
  command: [find_program('glib-compile-schemas'), '--strict', '@OUTDIR@'])

i18n.merge_file(type: 'desktop', po_dir: '../po', output: app_id + '.desktop',
  input: configure_file(input: 'brote.desktop.in', output: 'brote.desktop.in', configuration: identity),
  install: true, install_dir: datadir / 'applications')
i18n.merge_file(po_dir: '../po', output: app_id + '.metainfo.xml',
  input: configure_file(input: 'brote.metainfo.xml.in', output: 'brote.metainfo.xml.in', configuration: identity),
  install: true, install_dir: datadir / 'metainfo')

install_data('brote.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('icons/brote.svg', rename: app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('icons/brote-symbolic.svg', rename: app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps')
install_man('brote.1', 'brote-cli.1')
install_subdir('../docs', strip_directory: true, install_dir: datadir / 'doc/brote')
gnome.post_install(glib_compile_schemas: true, gtk_update_icon_cache: true,
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: true)
