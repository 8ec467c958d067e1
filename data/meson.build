bundle = gnome.compile_resources('bundle', 'bundle.gresource.xml',
  c_name: 'brote_bundle')

identity = {'APP_ID': app_id, 'APP_PATH': '/' + app_id.replace('.', '/') + '/'}
schema = configure_file(input: 'schema.xml.in', output: app_id + '.gschema.xml', configuration: identity,
  install_dir: schema_dir)
compiled_schema = custom_target(input: schema, output: 'gschemas.compiled', build_by_default: true,
  command: [find_program('glib-compile-schemas'), '--strict', '@OUTDIR@'])
