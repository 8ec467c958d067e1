bundle = gnome.compile_resources('bundle', 'bundle.gresource.xml',
  c_name: 'brote_bundle')
